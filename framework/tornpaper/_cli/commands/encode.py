"""`tornpaper encode`."""

import os
from typing import Annotated

from typer import Argument, Option

from ... import _codefile, _io, _registry, _summary
from ..._bits import MAX_LENGTH, as_seed, as_target
from ..._code import AbsentChannel, Code
from ..._errors import InputError
from ..._progress import progress
from ..._storage import guards, message, sizing, text
from .. import options
from ..files import Force, report
from ..output import say

_MOST_BYTES = MAX_LENGTH // 8


def command(
    file: Annotated[str, Argument(metavar="FILE", help="The file to store; - is stdin.")],
    output: options.Output,
    code_file: Annotated[
        str | None, Option("--code", metavar="FILE", help="Use this code.json.")
    ] = None,
    channel: Annotated[
        str | None,
        Option(metavar="SPEC", help="Design a code for this channel, such as torn-paper:p=0.005."),
    ] = None,
    save_code: Annotated[
        str | None, Option(metavar="FILE", help="Where to save that code; decode needs it.")
    ] = None,
    scheme: Annotated[
        str | None, Option(metavar="SPEC", help=f"Its scheme; by default {sizing.DEFAULT_SCHEME}.")
    ] = None,
    target: Annotated[
        float | None,
        Option(metavar="E", help=f"Its block error; by default {sizing.DEFAULT_TARGET:g}."),
    ] = None,
    seed: Annotated[int | None, Option(metavar="S", help="Its seed; by default 0.")] = None,
    force: Force = False,
) -> None:
    """Store a file in a strand of bits."""
    outputs = [output] if save_code is None else [save_code, output]
    _check_flags(
        code_file, channel=channel, save_code=save_code, scheme=scheme, target=target, seed=seed
    )
    guards.check_paths([file] if code_file is None else [file, code_file], outputs)
    if not force:
        guards.keep_code(output)
    contents: dict[_io.PathLike, bytes] = {}
    if code_file is not None:
        size, data = _read(file)
        with progress("Loading the code"):
            code = _codefile.load(code_file)
        message.check_fits(size, code)
    else:
        assert channel is not None
        assert save_code is not None
        medium = _registry.channel(channel)
        chosen = _registry.make("scheme", sizing.DEFAULT_SCHEME if scheme is None else scheme)
        target = as_target(sizing.DEFAULT_TARGET if target is None else target)
        seed = as_seed(seed or 0)
        size, data = _read(file)
        if not force:
            known = {"seed": seed, "target": target, "channel": medium.spec}
            guards.check_code_slot(save_code, known, message.bits_for(size))
        code = sizing.design_for_bytes(size, medium, scheme=chosen, target=target, seed=seed)
        with progress("Building the code"):
            document = _codefile.to_document(code)
        if not force:
            guards.check_same_code(save_code, document)
        contents[save_code] = _codefile.as_bytes(document)
    assert data is not None  # no code holds a file that was too large to read
    with progress("Encoding"):
        contents[output] = text.strand_text(message.encode_bytes(data, code))
    summary = _describe(size, code)
    _io.write_together(contents)
    report(summary, *outputs)
    if (code.estimated_error or 0.0) > code.target:
        say("warning: this code was given its k, and does not meet its target")


def _check_flags(code_file: str | None, **for_design: object) -> None:
    given = [f"--{key.replace('_', '-')}" for key, value in for_design.items() if value is not None]
    if code_file is not None and given:
        raise InputError(f"--code uses a finished code, so {given[0]} has no effect; drop one")
    if code_file is None and "--channel" not in given:
        raise InputError("give --code code.json, or --channel SPEC with --save-code code.json")
    if code_file is None and "--save-code" not in given:
        raise InputError("add --save-code code.json: the strand cannot be decoded without its code")


def _read(file: str) -> tuple[int, bytes | None]:
    """The size and the bytes. A file too large for any code is only measured, for the refusal."""
    if file != "-" and os.path.isfile(file) and (size := os.path.getsize(file)) > _MOST_BYTES:
        return size, None
    data = _io.read_bytes(file, _MOST_BYTES, "a strand of n = 2^26 bits")
    return len(data), data


def _describe(size: int, code: Code) -> str:
    medium, estimate = code._channel, code.estimated_error
    if isinstance(medium, AbsentChannel):
        where = f"{medium.spec} at n = {code.n}"
    else:
        where = _summary.channel_line(medium, code.n)
    return (
        f"stored {message.amount(size)} with {code.scheme.name}, "
        f"in a code that holds {code.k // 8 - message.HEADER:,}\n"
        f"for {where}\nk = {code.k}, rate {code.rate:.4f}, target {code.target:g}"
        + ("" if estimate is None else f", estimated block error {estimate:.2g}")
    )
