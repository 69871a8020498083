"""`tornpaper inspect`."""

from typing import Annotated

from typer import Option

from ... import _codefile
from ..._code import Code
from ..._errors import InputError
from .. import options
from ..files import report
from ..output import say


def command(
    code_file: Annotated[
        str | None, Option("--code", metavar="FILE", help="The code.json to use.")
    ] = None,
    results: Annotated[
        str | None,
        Option("--results", metavar="FILE", help="Or a sweep's results."),
    ] = None,
    point: Annotated[
        str | None,
        Option("--point", metavar="ID", help="Which point, as report shows it."),
    ] = None,
    channel: options.OtherChannel = None,
    seed: Annotated[
        int | None,
        Option("--seed", metavar="S", help="The trial's seed; else 0, or the first failure."),
    ] = None,
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf to draw."),
    ] = None,
) -> None:
    """Replay one trial, say why it failed, and draw it."""
    from ..._inspection import inspect
    from ..._storage.guards import check_paths

    if code_file is not None and results is None and point is None:
        code, source = _codefile.load(code_file), code_file
    elif results is not None and code_file is None:
        (code, simulated, seed), source = _from_results(results, point, seed), results
        channel = channel or simulated
    else:
        raise InputError("give either --code, or --results and perhaps --point")
    pictures = [] if output is None else [output]
    check_paths([source], pictures)
    report(inspect(code, channel, seed or 0, output), *pictures)


def _from_results(path: str, point: str | None, seed: int | None) -> tuple[Code, str, int]:
    """The code, channel and seed of the trial that is meant."""
    from ..._experiments import failed_trials

    points = [each for each in failed_trials(path) if each.point.startswith(point or "")]
    if point is not None and len(points) != 1:
        raise InputError(
            f"{len(points)} points with a code in {path} have an id that starts with {point!r}; "
            "tornpaper report lists the ids"
        )
    if point is None or seed is None:
        points = [each for each in points if (each.seeds if seed is None else seed in each.seeds)]
    if not points:
        which = "no failed trial" + ("" if seed is None else f" with the seed {seed}")
        raise InputError(f"{path} has {which} to replay; give --point and --seed for any trial")
    chosen = points[0]
    if seed is None:
        seed = chosen.seeds[0]
        say(f"the first of {len(chosen.seeds)} failed trials at the point {chosen.point[:8]}")
    return _codefile.from_document(chosen.code), chosen.channel_spec, seed
