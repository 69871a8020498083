"""Results as tables."""

import csv
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .._columns import errors_cell, interval_cell, table
from .._errors import InputError, excerpt, nearest
from .results import Paths
from .rows import Lengths, Row, Texts, in_order, labels, misses_target, read_rows

FORMATS = ("table", "csv", "json", "latex", "markdown")

_CSV = (
    *("scheme", "channel", "n", "alpha", "p", "k", "rate", "limit", "capacity", "target"),
    *("trials", "failures", "wrong", "block_error", "interval_low", "interval_high"),
    *("estimated_error", "decode_seconds", "design_channel", "seed", "point", "resolved", "error"),
)
_LATEX = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*`"},  # after \\ or in a ligature they would be read as markup
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "α": r"$\alpha$",
}
_MISSED = "* the whole 95% interval of the block error lies above the target"


@dataclass(frozen=True)
class _Grid:
    """Cells as plain text. A row with fewer cells lets its last run on."""

    header: list[str]
    cells: list[list[str]]
    align: str
    notes: list[str]


def report(
    results: Paths,
    format: str = "table",
    *,
    schemes: Texts = None,
    channels: Texts = None,
    n: Lengths = None,
    wide: bool = False,
) -> str:
    """The points of results files as text. A trial that is in several files counts once.

    Args:
        results: A results file, or several.
        format: `table`, `csv`, `json`, `latex` (for booktabs) or `markdown`.
        schemes: Only these, as the experiment has them.
        channels: Only these; a spec without `alpha` or `p` stands for all their values.
        n: Only these lengths.
        wide: Give each scheme a column, with its rates and block errors.
    """
    if format not in FORMATS:
        raise InputError(f"there is no format {excerpt(format)}; {nearest(str(format), FORMATS)}")
    if wide and format in ("csv", "json"):
        raise InputError(f"{format} has a row for each point; wide is for the other formats")
    rows = read_rows(results, schemes, channels, n, None if format == "json" else 0)
    return render(rows, format, wide)


def render(rows: Sequence[Row], format: str = "table", wide: bool = False) -> str:
    """Rows in one of `FORMATS`, with no final newline."""
    if format == "json":
        return json.dumps(rows, indent=2, allow_nan=False)
    if format == "csv":
        return _csv(rows)
    grid = _wide(rows) if wide else _long(rows, working=format == "table")
    if format == "table":
        notes = "\n".join(map(_printable, grid.notes))
        cells = [[_printable(cell) for cell in row] for row in (grid.header, *grid.cells)]
        return f"{table(cells[0], cells[1:], grid.align)}\n\n{notes}".rstrip()
    return _latex(grid) if format == "latex" else _markdown(grid)


def _long(rows: Sequence[Row], working: bool) -> _Grid:
    """A row for each point. A working table adds ids and reasons, which a paper has no use for."""
    header = ["scheme", "channel", "n", "p", "k", "rate", "errors", "95% interval"]
    cells = []
    for row, label in zip(rows, labels(rows), strict=True):
        line = [label, row["channel"], str(row["n"]), _p(row)]
        if "error" in row:
            line.append(f"no code: {row['error']}" if working else "no code")
        else:
            line += [str(row["k"]), f"{row['rate']:.4f}", _errors(row)]
            line += [interval_cell(row) if row["trials"] else "-", *[row["point"][:8]] * working]
        cells.append(line)
    return _Grid(header + ["point"] * working, cells, "<<>>>>>>" + "<" * working, _notes(rows))


def _wide(rows: Sequence[Row]) -> _Grid:
    names = labels(rows)
    columns = in_order(rows, names)
    lines: dict[tuple[str, int], dict[str, Row]] = {}
    for row, name in zip(rows, names, strict=True):
        lines.setdefault((row["channel_spec"], row["n"]), {})[name] = row
    cells = []
    for line in lines.values():
        first = next(iter(line.values()))
        capacity = "-" if first["capacity"] is None else f"{first['capacity']:.3f}"
        entries = [_entry(line.get(name)) for name in columns]
        cells.append([first["channel"], str(first["n"]), _p(first), capacity, *entries])
    header = ["channel", "n", "p", "capacity", *columns]
    notes = ["Each entry is the rate k/n, with block errors/trials; - means no code."]
    return _Grid(header, cells, "<" + ">" * (len(header) - 1), notes + _notes(rows))


def _entry(row: Row | None) -> str:
    if row is None:
        return ""
    return "-" if "error" in row else f"{row['rate']:.3f} ({_errors(row)})"


def _errors(row: Row) -> str:
    return errors_cell(row) + "*" * (misses_target(row) and not row["design_channel"])


def _p(row: Row) -> str:
    return "-" if row["p"] is None else f"{row['p']:.3g}"


def _notes(rows: Sequence[Row]) -> list[str]:
    held = sorted({row["design_channel"] for row in rows if row["design_channel"]})
    notes = [f"Codes held fixed were designed for {' or '.join(held)}."] if held else []
    if any(misses_target(row) and not row["design_channel"] for row in rows):
        notes.append(_MISSED)
    return notes


def _csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_CSV)
    for row in rows:
        low, high = row["interval"] or (None, None)
        values = map((row | {"interval_low": low, "interval_high": high}).get, _CSV)
        writer.writerow(_inert(value) if isinstance(value, str) else value for value in values)
    return text.getvalue().removesuffix("\n")


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    text = _printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _latex(grid: _Grid) -> str:
    def escape(cell: str) -> str:
        return "--" if cell == "-" else _for_latex(cell)

    def line(cells: Sequence[str]) -> str:
        texts = [f"${cell}$" if cells is grid.header and cell in "nkp" else "" for cell in cells]
        texts = [text or escape(cell) for text, cell in zip(texts, cells, strict=True)]
        if span := len(grid.header) - len(cells):
            texts[-1] = rf"\multicolumn{{{span + 1}}}{{c}}{{{texts[-1]}}}"
        return " & ".join(texts) + r" \\"

    width = len(grid.header)
    return "\n".join(
        [
            r"% needs \usepackage{booktabs}",
            rf"\begin{{tabular}}{{{grid.align.replace('<', 'l').replace('>', 'r')}}}",
            *(r"\toprule", line(grid.header), r"\midrule", *map(line, grid.cells), r"\bottomrule"),
            *(rf"\multicolumn{{{width}}}{{l}}{{\footnotesize {escape(n)}}} \\" for n in grid.notes),
            r"\end{tabular}",
        ]
    )


def _for_latex(text: str) -> str:
    # pdflatex stops at most characters beyond Latin-1.
    known = (_LATEX.get(c, c if ord(c) < 256 else f"U+{ord(c):04X}") for c in _printable(text))
    return re.sub("-(?=-)", "-{}", "".join(known))


def _markdown(grid: _Grid) -> str:
    def escape(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&$~{}]", lambda c: f"&#{ord(c[0])};", _printable(text))

    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join([*cells, *[''] * (len(grid.header) - len(cells))])} |"

    rule = line(["---" if side == "<" else "---:" for side in grid.align])
    head, *body = (line([escape(cell) for cell in row]) for row in (grid.header, *grid.cells))
    return "\n\n".join(["\n".join([head, rule, *body]), *map(escape, grid.notes)])


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
