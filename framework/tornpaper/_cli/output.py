"""Results go to stdout, and all else to stderr."""

import json
import shutil
import sys
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from .._io import WriteError


def say(message: str) -> None:
    """A message for the user."""
    print(message, file=sys.stderr, flush=True)


def emit(text: str) -> None:
    """A result."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        raise  # the reader has what it wanted, as with `head`; typer ends quietly
    except OSError as error:
        sys.stdout = None  # or Python reports the same failure again as it exits
        raise WriteError(f"cannot write to standard output: {error.strerror}") from error


def emit_json(value: object) -> None:
    """A result as one JSON value."""
    emit(json.dumps(value, indent=2, allow_nan=False))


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


def duration(seconds: float) -> str:
    """A time with a fitting unit."""
    if seconds < 0.9995:
        return f"{1000 * seconds:.3g} ms" if seconds >= 0.01 else f"{1000 * seconds:.1f} ms"
    return f"{seconds:.1f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
