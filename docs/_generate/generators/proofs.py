"""A summary of the rows of `tornpaper verify --json`."""

from collections import Counter
from typing import Any

from .markup import code, document, fence, table, text

STATUSES = ("proved", "refuted", "unknown")

Row = dict[str, Any]


def page(rows: list[Row]) -> str:
    """One line for each claim, and a counterexample where there is one."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault((row["lemma"], row.get("claim", ""), row["expected"]), []).append(row)
    claims = [group for group in groups.values() if group[0]["expected"] == "proved"]
    faults = [group for group in groups.values() if group[0]["expected"] != "proved"]
    counts = Counter(row["status"] for row in rows)
    surprises = sum(row["status"] != row["expected"] for row in rows)
    return document(
        "# Proofs",
        f"`tornpaper verify` took on {len(rows):,} obligations when this site was built: "
        f"{', '.join(f'{counts[status]:,} {status}' for status in STATUSES)}. "
        f"{surprises or 'None'} ended otherwise than expected.",
        "A proof holds for the parameters of its obligation and no others. The tables give each "
        "parameter's values, but not every combination occurs: `tornpaper verify --json` lists "
        "those that do. [From paper to code](../paper.md) explains the lemmas.",
        "## Expected to hold",
        _table(claims),
        "## Expected to fail",
        "These claims are false, which shows a misprint, a needed condition or a tight bound.",
        _table(faults),
        "## Counterexamples",
        *(_counterexample(group) for group in groups.values()),
    )


def _table(groups: list[list[Row]]) -> str:
    lines = []
    for group in groups:
        counts = Counter((row["status"], row.get("method", "z3")) for row in group)
        outcomes = (f"{count:,} {status} ({text(by)})" for (status, by), count in counts.items())
        lemma = f"{code(group[0]['lemma'])}<br>{text(group[0].get('claim', ''))}"
        lines.append([lemma, _grid(group), "<br>".join(outcomes)])
    return table(["Claim", "Parameters", "Outcome"], lines)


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
    width = max(map(len, row["counterexample"]))
    found = (f"{key:{width}}  {value}" for key, value in row["counterexample"].items())
    against = f" against “{text(row['claim'])}”" if "claim" in row else ""
    title, lead = f"### {text(row['lemma'])}", f"The first{against}, at {setting}:"
    return document(title, lead, fence("\n".join(found), "text"))
