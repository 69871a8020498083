"""Results as figures: which points go where. `drawing` puts them on paper."""

import io
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .. import _io
from .._errors import InputError, excerpt, nearest
from .results import Paths, as_paths
from .rows import Lengths, Row, Texts, family, in_order, labels, natural, read_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("rate-alpha", "rate-n", "error-alpha")
MAX_PANELS = 24
MAX_SERIES = 24

# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


def plot(
    results: Paths,
    output: _io.PathLike | None = None,
    *,
    kind: str | None = None,
    schemes: Texts = None,
    channels: Texts = None,
    n: Lengths = None,
) -> "Figure":
    """Draw the points of results files, and return the matplotlib figure.

    Args:
        results: A results file, or several.
        output: A file to write, ending in `.svg`, `.pdf` or `.png`; `-` is SVG on stdout.
        kind: `rate-alpha`, `rate-n` or `error-alpha`. By default the last for codes held fixed,
            the first for several channels, and else `rate-n`.
        schemes: Only these, as the experiment has them.
        channels: Only these; a spec without `alpha` or `p` stands for all their values.
        n: Only these lengths.
    """
    if kind is not None and kind not in KINDS:
        raise InputError(f"there is no figure {excerpt(kind)}; {nearest(str(kind), KINDS)}")
    paths = as_paths(results)
    form = None if output is None else _format(output, paths)
    rows = [row for row in read_rows(paths, schemes, channels, n) if row["trials"]]
    if not rows:
        raise InputError("there is nothing to draw: no point has a code and trials")
    kind = kind or _usual_kind(rows)
    if kind != "rate-n":
        rows = _with_alpha(rows)
    names = labels(rows)
    panels: dict[tuple[str, int], dict[str, list[Row]]] = {}
    for row, name in zip(rows, names, strict=True):
        place = (row["channel_spec"], 0) if kind == "rate-n" else (family(row), row["n"])
        panels.setdefault(place, {}).setdefault(name, []).append(row)
    if len(panels) > MAX_PANELS or len(set(names)) > MAX_SERIES:
        raise InputError(
            f"{len(panels)} panels and {len(set(names))} curves are too many to read (the limits "
            f"are {MAX_PANELS} and {MAX_SERIES}); choose some by scheme, channel or n"
        )
    import matplotlib

    from . import drawing

    places = sorted(panels, key=lambda place: (natural(place[0]), place[1]))
    with matplotlib.rc_context(drawing.STYLE):
        figure = drawing.draw(kind, [panels[place] for place in places], in_order(rows, names))
        if output is not None and form is not None:
            data = io.BytesIO()
            figure.savefig(data, format=form, dpi=300, metadata=_METADATA[form])
            _io.write_whole(output, data.getvalue())
    return figure


def _format(output: _io.PathLike, inputs: Sequence[_io.PathLike]) -> str:
    form = "svg" if output == "-" else Path(output).suffix.lower().removeprefix(".")
    if form not in _METADATA:
        raise InputError(f"a figure's name must end in .svg, .pdf or .png, unlike {output}")
    if output != "-" and os.path.realpath(output) in map(os.path.realpath, inputs):
        raise InputError(f"the figure would replace the results in {output}")
    _io.check_writable(output)
    return form


def _usual_kind(rows: Sequence[Row]) -> str:
    if all(row["alpha"] is None for row in rows):
        return "rate-n"
    if all(row["design_channel"] for row in rows):
        return "error-alpha"
    several = len({row["channel_spec"] for row in rows}) > 1
    return "rate-alpha" if several or len({row["n"] for row in rows}) == 1 else "rate-n"


def _with_alpha(rows: Sequence[Row]) -> list[Row]:
    kept = [row for row in rows if row["alpha"] is not None]
    without = ", ".join(sorted({row["channel"] for row in rows if row["alpha"] is None}))
    if not kept:
        raise InputError(f"there is no alpha to draw against for {without}; try the kind rate-n")
    if without:
        warnings.warn(f"left out, for want of an alpha: {without}", stacklevel=3)
    return kept
