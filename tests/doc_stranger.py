"""Someone else's plugin, whose texts are full of what means something to Markdown."""

from typing import Literal

import numpy as np
from pydantic import Field

import tornpaper as tp


class Guillotine(tp.Channel):
    r"""Cuts at <width> bits | costs $5 or $10, and $|x| < \|y\|$ holds.

    Keeps a[i][j], 2*a*b, __all__, &amp; and <script>alert(1)</script> as typed, and
    ![this](missing.png) too. A lone $ is fine, as is `a | b < $c$` and so is $\nosuchmacro$.

    $$\sum_i x_i < n$$

    - one <item>
    - two

    >>> 1 < 2 | 4
    True
    """

    name = "guillotine"
    example = "width=8"

    width: int = Field(ge=2, le=64, description="Either <a> | <b>, in $ or $|w|$.")
    edge: Literal["left", "right"] = "left"
    slip: float = Field(0.25, gt=0, lt=1)

    def cuts(self, n, rng):
        return np.arange(self.width, n, self.width)


class Index(tp.Pilot):
    def sequence(self, length, stream):
        return stream.bits(length)


@tp.hookimpl
def tornpaper_components():
    return [Guillotine, Index]


def install(folder):
    """Make this module an installed plugin for whoever has `folder` on the path."""
    info = folder / "paper_cutters-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: paper-cutters\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[tornpaper]\ncutters = {__name__}\n")
