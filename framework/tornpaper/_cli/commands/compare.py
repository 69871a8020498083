"""`tornpaper compare`."""

from typing import Annotated, Any

from typer import Option

from ... import _registry, _summary
from ..._bits import as_integer, as_length, as_seed, as_target
from ..._columns import errors_cell, interval_cell, table
from ..._design import design
from ..._errors import DesignError
from ..._simulate import as_workers, simulate
from .. import options
from ..output import duration, emit, emit_json

HEADER = ("scheme", "k", "rate", "limit", "errors", "95% interval", "decode", "chosen")
LEGEND = (
    "rate = k/n, all overhead counted. limit and capacity are computed for n -> infinity;\n"
    "errors are simulated on seeds that the design never saw; decode is the median time."
)


def command(
    schemes: Annotated[
        list[str] | None,
        Option(
            "--scheme",
            metavar="SPEC",
            help="A scheme; repeat it for each. [default: the main ones]",
        ),
    ] = None,
    channel: options.ChannelSpec = "torn-paper:alpha=0.1",
    n: options.Length = "2^16",
    target: options.Target = 0.01,
    trials: options.Trials = 200,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    as_json: options.Json = False,
) -> None:
    """Design several schemes for one channel, and simulate each."""
    # Everything is read before any work starts, so that a typing slip costs no time.
    medium, length = _registry.channel(channel), as_length(n)
    given = [(text, _registry.make("scheme", text)) for text in schemes or _default_schemes()]
    target, seed, workers = as_target(target), as_seed(seed), as_workers(workers)
    trials = as_integer(trials, "the number of trials", least=1)
    title = _summary.channel_line(medium, length)
    rows, cells = [], []
    for text, scheme in given:
        row = _summary.setting(text, channel, length, target, seed)
        row |= _summary.computed(scheme, medium, length)
        try:
            code = design(scheme, medium, length, target, seed)
        except DesignError as error:
            row["error"] = str(error)
            cells.append([text, f"no code: {error}"])
        else:
            row |= _summary.measured(code, simulate(code, medium, trials, seed, workers=workers))
            cells.append([*_cells(row), _summary.chosen(code.scheme, scheme)])
        rows.append(row)
    if as_json:
        emit_json(rows)
        return
    capacity = medium.capacity(length)
    known = "not known" if capacity is None else f"{capacity:.4f}"
    emit(f"{title}\ncapacity {known}, target block error {target:g}\n")
    emit(f"{table(HEADER, cells, '<>>>>>><')}\n\n{LEGEND}")


def _default_schemes() -> list[str]:
    classes = (entry.cls for entry in _registry.entries() if entry.cls.kind == "scheme")
    return [spec for cls in classes for spec in vars(cls).get("compared", ())]


def _cells(row: dict[str, Any]) -> list[str]:
    return [
        row["scheme"],
        str(row["k"]),
        f"{row['rate']:.4f}",
        "-" if row["limit"] is None else f"{row['limit']:.4f}",
        errors_cell(row),
        interval_cell(row),
        duration(row["decode_seconds"]),
    ]
