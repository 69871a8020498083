"""The paper's rate table and figure, from `tornpaper rates --json`."""

import io
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from .markup import code, document, table
from .themes import THEMES, Theme

# Closer together near 0, where the curves are steep.
ALPHAS = [round(1.5 * (step / 60) ** 2, 4) for step in range(3, 61)]
PAPER = ("shomorony-vahid", "local-alignment")
OTHERS = (
    "These limits are not the paper's. Each scheme states its own, and "
    "[its page](../components/index.md#scheme) says on what grounds."
)

Row = dict[str, Any]


def page(rows: list[Row]) -> str:
    """The paper's table and figure, then any other scheme that states a limit."""
    stated = dict.fromkeys(k for row in rows for k, v in row.items() if isinstance(v, dict))
    others = [name for name in stated if name not in PAPER]
    images = "\n".join(
        f"![The capacity and both rates against α](rates-{theme.name}.svg#only-{theme.name})"
        for theme in THEMES
    )
    return document(
        "# Asymptotic rates",
        "The figure and table of Liu and Raviv, computed from the formulas by `tornpaper rates` "
        r"when this site was built. They are limits for $n \to \infty$ with $\alpha = p\log_2 n$ "
        "fixed, and are **not** what a code of practical length reaches: there the two schemes "
        "change places. See the [measured results](../results.md) and the [theory](../theory.md).",
        images,
        "## The paper's table",
        "Each rate is at the best number of lanes $m$.",
        _table(rows, list(PAPER)),
        *(["## Other schemes", OTHERS, _table(rows, others)] if others else []),
    )


def figure(rows: list[Row], theme: Theme) -> str:
    """The capacity and the paper's two rates against α, as SVG."""
    inked = ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color")
    style: Any = {**dict.fromkeys(inked, theme.ink), "font.size": 12, "svg.hashsalt": "rates"}
    alphas, svg = [row["alpha"] for row in rows], io.StringIO()
    with rc_context(style):
        axes = (drawing := Figure(figsize=(6.4, 4), layout="constrained")).subplots()
        capacities = [row["capacity"] for row in rows]
        axes.plot(alphas, capacities, ":", color=theme.ink, lw=2, label=r"capacity $e^{-\alpha}$")
        for name, colour, dashes in zip(PAPER[::-1], theme.curves, ("-", "--"), strict=True):
            rates = [row[name]["rate"] for row in rows]
            axes.plot(alphas, rates, dashes, color=colour, lw=2, label=name)
        axes.set(xlim=(0, max(alphas)), ylim=(0, 1), xlabel=r"$\alpha = p\,\log_2 n$")
        axes.set_ylabel(r"rate as $n \to \infty$")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color=theme.faint, alpha=0.25)
        axes.legend(frameon=False)
        drawing.savefig(svg, format="svg", transparent=True, metadata={"Date": None})
    return svg.getvalue()


def _table(rows: list[Row], names: list[str]) -> str:
    header, cells = [r"$\alpha$"], [[f"{row['alpha']:.1f}"] for row in rows]
    for name in names:
        entries = [row.get(name) or {} for row in rows]
        lanes = any("m" in entry for entry in entries)
        header += [code(name), *(["$m$"] if lanes else [])]
        for line, entry in zip(cells, entries, strict=True):
            line.append(f"{entry['rate']:.3f}" if entry else "–")
            line += [str(entry.get("m", "–"))] if lanes else []
    for line, row in zip(cells, rows, strict=True):
        line.append(f"{row['capacity']:.3f}")
    return table([*header, r"Capacity $e^{-\alpha}$"], cells, ">" * (len(header) + 1))
