"""Tables in plain text."""

import shutil
import sys
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """Plain columns; `align` has `<` or `>` for each.

    A row with fewer cells lets its last run on. On a terminal, last cells wrap in their column.
    """
    every = [header, *rows]
    widths = [
        max(len(row[c]) for row in every if c < len(row) - (len(row) < len(header)))
        for c in range(len(header))
    ]
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    lines = []
    for row in every:
        cells = [f"{cell:{align[c]}{widths[c]}}" for c, cell in enumerate(row)]
        start, last = "".join(f"{cell}  " for cell in cells[:-1]), cells[-1].rstrip()
        if len(start) + len(last) <= columns:
            lines.append((start + last).rstrip())
            continue
        if columns - len(start) < 24:
            lines.append(start.rstrip())
            start = "    "
        wrapped = textwrap.wrap(last, max(24, columns - len(start)), break_on_hyphens=False)
        lines += [(" " * len(start) if i else start) + part for i, part in enumerate(wrapped)]
    return "\n".join(lines)


def errors_cell(row: Mapping[str, Any]) -> str:
    """Block errors over trials, and the wrong messages among them if there were any."""
    wrong = f" ({row['wrong']} wrong)" if row["wrong"] else ""
    return f"{row['failures'] + row['wrong']}/{row['trials']}{wrong}"


def interval_cell(row: Mapping[str, Any]) -> str:
    """The 95% interval of the block error."""
    low, high = row["interval"]
    return f"[{low:.2g}, {high:.2g}]"
