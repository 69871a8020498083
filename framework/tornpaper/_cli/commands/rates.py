"""`tornpaper rates`."""

import math
from typing import Annotated, Any

from typer import Option

from ..._columns import table
from ..._progress import progress
from .. import options
from ..output import emit, emit_json

PAPER_ALPHAS = [tenths / 10 for tenths in range(1, 16)]
LIMITS = "Computed limits for n -> infinity; the best number of lanes m is in brackets."
FINITE = (
    "Estimated rates at length n for a block error of {target:g}, with an ideal erasure code.\n"
    "There is no estimate (-) under 10 fragments, or off the plain torn-paper channel."
)
GAPS = (
    "Theorem 2: local alignment with m lanes, when all fragments under m log2 n bits\n"
    "are lost too. Computed limits; with geometric lengths, gap <= bound = exp(-alpha m)/m."
)

Row = dict[str, Any]


def command(
    alphas: Annotated[
        list[float] | None,
        Option("--alpha", metavar="A", help="p log2 n; repeat it for each. [default: 0.1 to 1.5]"),
    ] = None,
    channels: Annotated[
        list[str] | None,
        Option("--channel", metavar="SPEC", help="Any channel, as with lost pieces; repeatable."),
    ] = None,
    schemes: Annotated[
        list[str] | None,
        Option("--scheme", metavar="SPEC", help="A scheme; repeatable. [default: all with a rate]"),
    ] = None,
    lengths: Annotated[
        list[str] | None,
        Option("-n", metavar="N", help="Add the rate at this length, up to 2^256; repeatable."),
    ] = None,
    target: options.Target = 0.01,
    gap: Annotated[bool, Option("--gap", help="Add Theorem 2's gap as m grows.")] = False,
    as_json: options.Json = False,
) -> None:
    """Compute the capacity and each scheme's rate from formulas."""
    from ...theory import _table

    media: list[float | str] = [*(alphas or ()), *(channels or ())] or [*PAPER_ALPHAS]
    sizes: list[int | None] = [_table.as_any_length(n) for n in lengths or ()]
    for medium in media:
        _table.as_channel(medium)
    cases = [(medium, n) for medium in media for n in sizes or [None]]
    rows = []
    with progress("Computing rates", len(cases)) as advance:
        for medium, n in cases:
            row = _table.rates(medium, n, target=target, schemes=schemes or None)
            if gap:
                row["gaps"] = [_bounded(each, row) for each in _table.threshold_gaps(medium, n)]
            rows.append(row)
            advance(1)
    if as_json:
        emit_json(rows)
        return
    names = list(dict.fromkeys(k for row in rows for k, v in row.items() if isinstance(v, dict)))
    parts = [_by_channel(rows, names) if channels else _by_alpha(rows, names), LIMITS]
    if lengths:
        parts += [_finite(rows, names), FINITE.format(target=target)]
    if gap:
        parts += [*dict.fromkeys(_gaps(row) for row in rows), GAPS]
    emit("\n\n".join(parts))


def _bounded(entry: Row, row: Row) -> Row:
    alpha, m = row["alpha"], entry["m"]
    return {**entry, "bound": None if alpha is None else math.exp(-alpha * m) / m}


def _by_alpha(rows: list[Row], names: list[str]) -> str:
    cells = dict.fromkeys(
        (f"{row['alpha']:g}", _number(row["capacity"]), *(_rate(row.get(name)) for name in names))
        for row in rows
    )
    return table(["alpha", "capacity", *names], list(cells), "<" * (2 + len(names)))


def _by_channel(rows: list[Row], names: list[str]) -> str:
    blocks = []
    for row in rows:
        cells = [[n, _rate(row[n], 5), _number(row[n]["gap"], 5)] for n in names if n in row]
        capacity = "not known" if row["capacity"] is None else _number(row["capacity"], 5)
        body = table(["scheme", "rate", "gap"], cells, "<<<") if cells else "no rate is known"
        blocks.append(f"{_title(row)}\ncapacity {capacity}\n{body}")
    return "\n\n".join(dict.fromkeys(blocks))


def _finite(rows: list[Row], names: list[str]) -> str:
    names = [name for name in names if any(row.get(name, {}).get("finite") for row in rows)]
    cells = []
    for row in rows:
        found = {name: row.get(name, {}).get("finite") for name in names}
        positive = [name for name in names if found[name] and found[name]["rate"] > 0]
        ahead = max(positive, key=lambda name: found[name]["rate"], default="-")
        setting = [_setting(row.get("alpha")), _length(row["n"]), _setting(row.get("p"))]
        cells.append([*setting, *map(_rate, found.values()), ahead])
    return table(["alpha", "n", "p", *names, "ahead"], cells, "<" * (4 + len(names)))


def _gaps(row: Row) -> str:
    keys = ["capacity", "rate", "gap", "bound"]
    cells = [[str(each["m"]), *(_number(each[key], 5) for key in keys)] for each in row["gaps"]]
    return f"{_title(row)}\n{table(['m', *keys], cells, '><<<<')}"


def _title(row: Row) -> str:
    if "channel" not in row:
        return f"alpha = {row['alpha']:g}"
    from ...theory._table import USUAL_LENGTH

    figures = ", ".join(f"{k} = {_setting(row[k])}" for k in ("alpha", "p") if row.get(k))
    where = f" ({figures} at n = {_length(row.get('n', USUAL_LENGTH))})" if figures else ""
    return f"{row['channel']}{where}"


def _rate(entry: Row | None, digits: int = 3) -> str:
    if entry is None:
        return "-"
    return _number(entry["rate"], digits) + (f" ({entry['m']})" if "m" in entry else "")


def _number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return "-"
    return f"{value:.1e}" if 0 < abs(value) < 10**-digits else f"{value:.{digits}f}"


def _setting(value: float | None) -> str:
    return "-" if value is None else f"{value:.4g}"


def _length(n: int) -> str:
    return f"2^{n.bit_length() - 1}" if n.bit_count() == 1 else str(n)
