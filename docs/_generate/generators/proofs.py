"""A summary of the rows of `tornpaper verify --json`."""

from collections import Counter
from typing import Any

from .markup import code, document, table, text

STATUSES = ("proved", "refuted", "unknown")

Row = dict[str, Any]


def page(rows: list[Row]) -> str:
    """One line for each lemma and expected outcome, and a counterexample where there is one."""
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault((row["lemma"], row["expected"]), []).append(row)
    claims = [group for (_, expected), group in groups.items() if expected == "proved"]
    faults = [group for (_, expected), group in groups.items() if expected != "proved"]
    counts = Counter(row["status"] for row in rows)
    surprises = sum(row["status"] != row["expected"] for row in rows)
    return document(
        "# Proofs",
        f"`tornpaper verify` ran z3 on {len(rows):,} obligations when this site was built: "
        f"{', '.join(f'{counts[status]:,} {status}' for status in STATUSES)}. "
        f"{surprises or 'None'} ended otherwise than expected.",
        "A proof holds for the parameters of its obligation and no others. The tables give the "
        "values that occur, not all of whose combinations do; `tornpaper verify --json` lists "
        "each one. [From paper to code](../paper.md) explains the lemmas.",
        "## Expected to hold",
        _table(claims),
        "## Expected to fail",
        _table(faults),
        "## Counterexamples",
        *(_counterexample(group) for group in groups.values()),
    )


def _table(groups: list[list[Row]]) -> str:
    lines = []
    for group in groups:
        counts = Counter(row["status"] for row in group)
        figures = (f"{counts[status]:,}" for status in STATUSES)
        lines.append([text(group[0]["lemma"]), _grid(group), *figures])
    return table(["Lemma", "Parameters", *map(str.capitalize, STATUSES)], lines, "<<>>>")


def _grid(group: list[Row]) -> str:
    seen: dict[str, list[object]] = {}
    for row in group:
        for key, value in row["parameters"].items():
            if value not in seen.setdefault(key, []):
                seen[key].append(value)
    return "<br>".join(f"{code(key)} {text(_values(values))}" for key, values in seen.items())


def _values(values: list[Any]) -> str:
    """A range is written as one only if it has no gaps."""
    if not all(type(value) is int for value in values):
        return ", ".join(map(str, values))
    low, high = min(values), max(values)
    if len(values) > 2 and len(values) == high - low + 1:
        return f"{low} to {high}"
    if len(values) > 6:
        return f"{len(values)} values from {low} to {high}"
    return ", ".join(map(str, sorted(values)))


def _counterexample(group: list[Row]) -> str:
    row = next((row for row in group if row.get("counterexample")), None)
    if row is None:
        return ""
    setting = ", ".join(code(f"{key}={value}") for key, value in row["parameters"].items())
    found = [[text(key), code(value)] for key, value in row["counterexample"].items()]
    return (
        f"### {text(row['lemma'])}\n\nThe first, at {setting}:\n\n{table(['Of', 'Value'], found)}"
    )
