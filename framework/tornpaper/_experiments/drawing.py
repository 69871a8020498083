"""Drawing panels of rates and block errors. Importing this loads matplotlib."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator

from .curves import curve
from .rows import Row, family, misses_target

Panel = Mapping[str, Sequence[Row]]
Style = dict[str, Any]

STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "legend.frameon": False,
    "text.usetex": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "tornpaper",
}

# Okabe and Ito's colours; the markers tell the curves apart in grey.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b")
_MARKERS = "osD^PX*<>"
_CAPACITY: Style = {"color": "black", "linewidth": 1.2}
_LIMIT: Style = {"linestyle": (0, (4, 4)), "linewidth": 0.9}
_TARGET: Style = {"color": "black", "linestyle": ":", "linewidth": 0.8}
_KEYS: dict[str, Style] = {
    "capacity (n → ∞)": _CAPACITY,
    "scheme's limit (n → ∞)": {"color": "0.4", **_LIMIT},
    "block error above target": {"color": "0.4", "marker": "o", "mfc": "white", "ls": ""},
    "target": _TARGET,
    "no errors: upper end of 95% interval": {"color": "0.4", "marker": "v", "mfc": "w", "ls": ""},
}
_CAPACITY_KEY, _LIMIT_KEY, _MISS_KEY, _TARGET_KEY, _BOUND_KEY = _KEYS


def draw(kind: str, panels: Sequence[Panel], names: Sequence[str]) -> Figure:
    """Panels with shared axes and one legend; one panel fits a column, and more fit a page."""
    columns = len(panels) if len(panels) < 4 else 2 if len(panels) == 4 else 3
    lines = -(-len(panels) // columns)
    width, height = (4.4, 3.2) if columns == 1 else (7.1, 0.2 + lines * (3.4 - 0.35 * columns))
    figure = Figure(figsize=(width, height), layout="constrained")
    styles = {
        name: {"color": _COLOURS[i % len(_COLOURS)], "marker": _MARKERS[i % len(_MARKERS)]}
        for i, name in enumerate(names)
    }
    every = [row for panel in panels for rows in panel.values() for row in rows]
    keys: set[str] = set()
    first, room = None, 100 // max(2, columns)
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(lines, columns, index + 1, sharex=first, sharey=first)
        first = first or axes
        sample = next(iter(panel.values()))[0]
        if kind == "rate-n":
            keys |= _rate_against_n(axes, panel, styles, every)
            title = textwrap.fill(sample["channel"], room) + _p_range(panel)
        else:
            against = _rate_against_alpha if kind == "rate-alpha" else _error_against_alpha
            keys |= against(axes, panel, styles, every)
            _show_p(axes, sample["n"])
            title = textwrap.fill(f"{family(sample)}, n = {_power(sample['n'])}", room)
        axes.set_title(title, parse_math=False)
        if index % columns:
            axes.tick_params(labelleft=False)
        else:
            axes.set_ylabel("block error" if kind == "error-alpha" else "rate $k/n$")
    _legend(figure, [*styles.items(), *((key, _KEYS[key]) for key in _KEYS if key in keys)])
    return figure


def _rate_against_alpha(
    axes: Axes, panel: Panel, styles: Mapping[str, Style], every: Sequence[Row]
) -> set[str]:
    last, keys = 1.05 * max(row["alpha"] for row in every), set()
    capacity = curve([row for rows in panel.values() for row in rows], "capacity", last)
    if capacity[0]:
        axes.plot(*capacity, **_CAPACITY, marker="_" if len(capacity[0]) == 1 else "")
        keys.add(_CAPACITY_KEY)
    drawn: list[float] = []
    for name, rows in panel.items():
        if not rows[0]["design_channel"] and (limit := curve(rows, "limit", last))[0]:
            axes.plot(*limit, **_dashes(styles[name], limit[1][-1], drawn))
            keys.add(_LIMIT_KEY)
        keys |= _rates(axes, rows, "alpha", styles[name])
    axes.set(xlim=(0, last), ylim=(0, 1), xlabel=r"$\alpha = p\,\log_2 n$")
    return keys


def _rate_against_n(
    axes: Axes, panel: Panel, styles: Mapping[str, Style], every: Sequence[Row]
) -> set[str]:
    keys = set()
    if _level(axes, [row for rows in panel.values() for row in rows], "capacity", _CAPACITY):
        keys.add(_CAPACITY_KEY)
    drawn: list[float] = []
    for name, rows in panel.items():
        if _level(axes, rows, "limit", _dashes(styles[name], rows[-1]["limit"] or 0.0, drawn)):
            keys.add(_LIMIT_KEY)
        keys |= _rates(axes, rows, "n", styles[name])
    axes.set_xscale("log", base=2)
    lengths = sorted({row["n"] for row in every})
    if len(lengths) < 7 and all(n.bit_count() == 1 for n in lengths):
        axes.set_xticks(lengths)
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set(xlim=(lengths[0] / 1.4, lengths[-1] * 1.4), ylim=(0, 1), xlabel="length $n$")
    return keys


def _error_against_alpha(
    axes: Axes, panel: Panel, styles: Mapping[str, Style], every: Sequence[Row]
) -> set[str]:
    keys = {_TARGET_KEY}
    for target in {row["target"] for rows in panel.values() for row in rows}:
        axes.axhline(target, **_TARGET)
    for place, (name, unsorted) in enumerate(panel.items()):
        rows, colour = sorted(unsorted, key=lambda row: row["alpha"]), styles[name]["color"]
        alphas = [row["alpha"] for row in rows]
        # No line runs through a point without errors: its block error is not known.
        errors = [row["block_error"] or math.nan for row in rows]
        low, high = ([row["interval"][end] for row in rows] for end in (0, 1))
        bars = [[abs(end - e) for end, e in zip(ends, errors, strict=True)] for ends in (low, high)]
        axes.errorbar(alphas, errors, bars, capsize=2, elinewidth=0.7, **styles[name])
        if clean := [(row["alpha"], row["interval"][1]) for row in rows if not row["block_error"]]:
            # Equal numbers of trials give equal bounds, so the triangles nest.
            look = {"color": colour, "mfc": "none", "markersize": 4 + 3 * (place % 4)}
            axes.plot(*zip(*clean, strict=True), **_KEYS[_BOUND_KEY] | look)
            keys.add(_BOUND_KEY)
    least = min(min(row["target"], row["interval"][0] or row["interval"][1]) for row in every)
    axes.set(yscale="log", ylim=(least / 2, 1.4), xlabel=r"$\alpha = p\,\log_2 n$")
    return keys


def _rates(axes: Axes, rows: Sequence[Row], x: str, style: Style) -> set[str]:
    style = {**style, "clip_on": False}  # a rate may lie on the axis
    axes.plot(*zip(*sorted((row[x], row["rate"]) for row in rows), strict=True), **style, zorder=3)
    if missed := [(row[x], row["rate"]) for row in rows if misses_target(row)]:
        axes.plot(*zip(*missed, strict=True), **{**_KEYS[_MISS_KEY], **style}, zorder=4)
    return {_MISS_KEY} if missed else set()


def _dashes(style: Style, end: float, drawn: list[float]) -> Style:
    """The style of a limit. One that ends where another does takes the gaps in that one."""
    phase = 4 * sum(math.isclose(end, other) for other in drawn)
    drawn.append(end)
    return {**_LIMIT, "color": style["color"], "linestyle": (phase, (4, 4))}


def _level(axes: Axes, rows: Sequence[Row], figure: str, style: Style) -> bool:
    """A figure for n → ∞, if known. It is level unless the channel's α changes with n."""
    points = sorted({(row["n"], row[figure]) for row in rows if row[figure] is not None})
    if len({value for _, value in points}) == 1:
        axes.axhline(points[0][1], **style)
    elif points:
        axes.plot(*zip(*points, strict=True), **style)
    return bool(points)


def _p_range(panel: Panel) -> str:
    values = sorted({(row["n"], row["p"]) for rows in panel.values() for row in rows if row["p"]})
    if not values or values[0][1] == values[-1][1]:
        return f"\np = {values[0][1]:.2g}" if values else ""
    return f"\np = {values[0][1]:.2g} to {values[-1][1]:.2g}"


def _show_p(axes: Axes, n: int) -> None:
    scale = math.log2(n)
    top = axes.secondary_xaxis("top", functions=(lambda a: a / scale, lambda p: p * scale))  # type: ignore[operator]
    top.xaxis.set_major_locator(MaxNLocator(4))
    top.tick_params(labelsize=6.5, colors="0.35", pad=1)
    top.set_xlabel("$p$", fontsize=7, color="0.35", labelpad=2)


def _legend(figure: Figure, entries: Sequence[tuple[str, Style]]) -> None:
    width, height = figure.get_size_inches()
    texts = [textwrap.fill(name, 64) for name, _ in entries]
    longest = max(len(line) for text in texts for line in text.split("\n"))
    columns = max(1, min(4, int(width / (0.45 + 0.048 * longest))))
    handles = [Line2D([], [], **style) for _, style in entries]
    legend = figure.legend(handles, texts, loc="outside lower center", ncols=columns, fontsize=7.5)
    for text in legend.get_texts():
        text.set_parse_math(False)
    lines = sum(text.count("\n") + 1 for text in texts)
    figure.set_size_inches(width, height + 0.16 * math.ceil(lines / columns))


def _power(n: int) -> str:
    if n.bit_count() > 1 or n < 1024:
        return str(n)
    return "2" + str(n.bit_length() - 1).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
