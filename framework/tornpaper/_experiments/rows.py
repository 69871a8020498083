"""One row for each point, as tables and figures take them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from .. import _spec, _summary
from .._bits import as_length
from .._errors import InputError, excerpt, nearest
from .._simulate import Result
from .records import Point
from .results import Paths, Results, read_results
from .tally import Tally

Row = dict[str, Any]
Texts = str | Iterable[str] | None
Lengths = int | str | Iterable[int | str] | None

_COPIED = ("alpha", "p", "capacity", "limit", "tornpaper", "numpy")
_ADDED = ("point", "channel_spec", "design_channel", "order", "versions")


def rows_of(results: Results, points: Iterable[str]) -> list[Row]:
    """Rows by channel, length and scheme, whatever the order in which they were run."""
    rows = [_row(results.points[key], results.tallies[key]) for key in points]
    places = {spec: natural(spec) for spec in {row["channel_spec"] for row in rows}}
    rest = ("n", "order", "scheme", "target", "seed", "point")
    return sorted(rows, key=lambda row: (places[row["channel_spec"]], *map(row.get, rest)))


def read_rows(
    paths: Paths, schemes: Texts, channels: Texts, n: Lengths, kept: int | None = 0
) -> list[Row]:
    """The rows of results files that pass the filters, with `kept` failed seeds each."""
    results = read_results(paths, kept)
    rows = every = rows_of(results, results.points)
    if not every:
        raise InputError("the results hold no point yet")
    for key, wanted in (("scheme", schemes), ("channel", channels), ("n", n)):
        given = [wanted] if isinstance(wanted, str | int) else [] if wanted is None else wanted
        if texts := [str(as_length(each) if key == "n" else each) for each in given]:
            present = {name for row in every for name in _names(row, key)}
            for text in texts:
                if text not in present:
                    hint = nearest(text, present) if key != "n" else nearest("", present)
                    raise InputError(f"no point has the {key} {excerpt(text)}; {hint}")
            rows = [row for row in rows if not _names(row, key).isdisjoint(texts)]
    if not rows:
        raise InputError("no point passes all of the filters")
    return rows


def labels(rows: Sequence[Row]) -> list[str]:
    """Each row's scheme as typed, with whatever else sets its points apart from the others'."""
    varied = [key for key in ("target", "seed") if len({row[key] for row in rows}) > 1]
    mixed = len({row["design_channel"] for row in rows}) > 1
    seen = defaultdict(set)
    for row in rows:
        for part, version in row["versions"].items():
            seen[part].add(version)
    names = []
    for row in rows:
        notes = [f"{key} {row[key]}" for key in varied]
        notes += [f"{part} v{v}" for part, v in row["versions"].items() if len(seen[part]) > 1]
        if mixed and row["design_channel"]:
            notes.append(f"for {row['design_channel']}")
        names.append(row["scheme"] + (f" ({', '.join(notes)})" if notes else ""))
    # What still coincides differs in its code alone, as after a change that raised no version.
    places = [(name, r["channel_spec"], r["n"]) for name, r in zip(names, rows, strict=True)]
    count: defaultdict[object, int] = defaultdict(int)
    for index, place in enumerate(places):
        count[place] += 1
        names[index] += f" #{count[place]}" if count[place] > 1 else ""
    return names


def in_order(rows: Sequence[Row], names: Sequence[str]) -> list[str]:
    """The distinct labels, in the experiment's order of schemes."""
    pairs = sorted((row["order"], name) for row, name in zip(rows, names, strict=True))
    return list(dict.fromkeys(name for _, name in pairs))


def family(row: Row) -> str:
    """The row's channel without its rate of tearing."""
    name, parameters = _spec.parse(row["channel_spec"])
    rest = ",".join(f"{k}={v}" for k, v in parameters.items() if k not in ("alpha", "p"))
    return f"{name}:{rest}" if rest else name


def misses_target(row: Row) -> bool:
    """Whether the whole interval of the block error lies above the target."""
    return bool(row["trials"] and row["interval"][0] > row["target"])


def natural(text: str) -> list[Any]:
    """A key that sorts the numbers within text by their values."""
    pieces = re.split(r"([0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?)", text)
    return [float(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def _names(row: Row, key: str) -> set[str]:
    if key == "channel":
        return {row["channel"], row["channel_spec"], family(row)}
    return {str(row[key])}


def _row(point: Point, tally: Tally) -> Row:
    row = _summary.setting(point.scheme, point.channel, point.n, point.target, point.seed)
    row |= {key: getattr(point, key) for key in (*_COPIED, *_ADDED)}
    if point.error is not None or point.code is None:
        return row | {"error": point.error}
    code = point.code
    row |= {"resolved": code["scheme"], "k": code["k"], "rate": code["k"] / point.n}
    row |= {"estimated_error": code["estimated_error"], "trials": 0, "failures": 0, "wrong": 0}
    if tally.trials:
        counts = (tally.trials, tally.failures, tally.wrong)
        row |= _summary.counted(Result(*counts, tuple(tally.seeds), tally.decode_seconds))
        row["numpy"] = " ".join(sorted(tally.numpy))
    return row
