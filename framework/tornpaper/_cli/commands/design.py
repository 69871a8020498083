"""`tornpaper design`."""

from ... import _codefile, _io, _registry, _summary
from ..._bits import as_length, as_seed, as_target
from ..._design import design
from ..._storage import guards
from .. import options
from ..files import Force, report
from ..output import say


def command(
    scheme: options.SchemeSpec,
    channel: options.ChannelSpec,
    n: options.Length,
    output: options.Output,
    target: options.Target = 0.01,
    seed: options.Seed = 0,
    force: Force = False,
) -> None:
    """Design a code and save it as code.json."""
    given, medium = _registry.make("scheme", scheme), _registry.channel(channel)
    length, target, seed = as_length(n), as_target(target), as_seed(seed)
    _io.check_writable(output)
    if not force:
        known = {"n": length, "seed": seed, "target": target, "channel": medium.spec}
        guards.check_code_slot(output, known)
    code = design(given, medium, length, target, seed)
    document = _codefile.to_document(code)
    if not force:
        guards.check_same_code(output, document)
    _io.write_whole(output, _codefile.as_bytes(document))
    estimate = code.estimated_error
    report(
        f"{given.name} {_summary.chosen(code.scheme, given)}".rstrip()
        + f"\nfor {_summary.channel_line(medium, code.n)}\nk = {code.k}, rate {code.rate:.4f}"
        + ("" if estimate is None else f", estimated block error {estimate:.2g}"),
        output,
    )
    if (estimate or 0.0) > target:
        say("warning: the parameters given fix the rate, and this code does not meet the target")
