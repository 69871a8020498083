"""The picture of a trial."""

import io
import textwrap
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .. import _io
from .._errors import InputError
from .replay import FATES, Trial

COLOURS = ("#8fc1e3", "#e69f00", "#444444", "#d5005e", "#9fd3b8")
FAILED = "#c1272d"
_ROWS, _COLUMNS = 32, 2048


def format_of(path: _io.PathLike) -> str:
    """The picture format that a file's name asks for; standard output gets PNG."""
    kind = "png" if str(path) == "-" else Path(path).suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"cannot tell the format of {path}: end it in .png, .svg or .pdf")
    _io.check_writable(path)
    return kind


def save(trial: Trial, path: _io.PathLike, kind: str) -> None:
    """Draw the codeword, the fragments' lengths and, where there are lanes, their loads."""
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    axes = figure.subplot_mosaic("AA;BC" if trial.lanes else "A;B", height_ratios=(3, 2))
    heading = f"{trial.title}\n{textwrap.fill(trial.outcome, 125)}"
    figure.suptitle(heading, x=0.01, ha="left", fontsize=10, parse_math=False)
    _codeword(axes["A"], trial)
    _lengths(axes["B"], trial)
    if trial.lanes:
        _lanes(axes["C"], trial)
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=150)
    _io.write_whole(path, picture.getvalue())


def _codeword(axes: Axes, trial: Trial) -> None:
    """The codeword in rows, like text. A pixel that spans many bits shows their mean colour."""
    n, lengths = int(trial.edges[-1]), np.diff(trial.edges)
    width = -(-n // min(_ROWS, max(1, round(n**0.5 / 4))))
    rows, columns = -(-n // width), min(width, _COLUMNS)
    borders = np.arange(rows * columns + 1) * (width / columns)
    palette = np.array([to_rgb(colour) for colour in COLOURS])
    ink = np.cumsum(np.vstack(([0, 0, 0], (1 - palette[trial.fates]) * lengths[:, None])), axis=0)
    totals = np.column_stack([np.interp(borders, trial.edges, channel) for channel in ink.T])
    image = np.clip(1 - np.diff(totals, axis=0) * (columns / width), 0, 1).reshape(rows, columns, 3)
    axes.imshow(image, aspect="auto", extent=(0, width, rows, 0), interpolation="nearest")
    cuts = trial.edges[1:-1]
    visible = len(cuts) <= 150 * rows
    if visible:
        axes.vlines(cuts % width, cuts // width, cuts // width + 1, color="black", linewidth=0.5)
    axes.hlines(np.arange(1, rows), 0, width, color="white", linewidth=2)
    marked = range(0, rows, -(-rows // 8))
    axes.set_yticks([row + 0.5 for row in marked], [f"{row * width:,}" for row in marked])
    note = "lines are cuts" if visible else "too many cuts to draw"
    axes.set(xlabel=f"position in the row ({note})", ylabel="first bit of the row")
    handles = [Patch(color=COLOURS[fate], label=FATES[fate]) for fate in np.unique(trial.fates)]
    axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=5, frameon=False)


def _lengths(axes: Axes, trial: Trial) -> None:
    lengths, present = np.diff(trial.edges), np.unique(trial.fates)
    axes.hist(
        [lengths[trial.fates == fate] for fate in present],
        bins=list(np.geomspace(1, lengths.max() + 1, 31)),
        color=[COLOURS[fate] for fate in present],
        stacked=True,
    )
    axes.set(xscale="log", xlabel="fragment length in bits", ylabel="fragments")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def _lanes(axes: Axes, trial: Trial) -> None:
    turns = np.arange(1, len(trial.lanes) + 1)
    axes.bar(
        turns,
        [lane.load for lane in trial.lanes],
        color=[COLOURS[1] if lane.decoded else FAILED for lane in trial.lanes],
    )
    bears = [lane.redundancy for lane in trial.lanes]
    line = axes.hlines(bears, turns - 0.5, turns + 0.5, color="black", label="what it can bear")
    handles = [line, Patch(color=COLOURS[1], label="erased")]
    if not trial.lanes[-1].decoded:
        handles.append(Patch(color=FAILED, label="failed"))
    axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)
    if max(bears) > 10 * max(1, min(bears)):
        axes.set_yscale("symlog", linthresh=10)
    step = -(-len(turns) // 12)
    axes.set_xticks(turns[::step], [str(lane.group.lanes[0]) for lane in trial.lanes[::step]])
    grouped = any(len(lane.group.lanes) > 1 for lane in trial.lanes)
    what = "first lane of each group" if grouped else "lane"
    axes.set(xlabel=f"{what}, in decoding order", ylabel="bits")
