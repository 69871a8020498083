"""The baseline's aligner."""

import math
from typing import Any

import numpy as np
from pydantic import Field

import tornpaper as tp


class LongWindow(tp.Aligner):
    r"""Places fragments so long that only the pilot's lane matches the pilot.

    Shomorony and Vahid use fragments of at least $m\lceil(2+\delta)\log_2 n\rceil$ bits, where a
    shifted data lane agrees with the pilot anywhere only with vanishing probability. Their
    expurgation of codewords is not constructive, so here a fragment that matches in two places
    is dropped.
    """

    name = "long-window"

    delta: float = Field(0, ge=0, le=100, description="δ in the window of (2+δ)·log2 n bits.")

    def threshold(self, frame: tp.Frame) -> int | None:
        # Markers and framing bits repeat, so in such a pilot even long windows can match twice.
        return None if isinstance(frame.pilot, tp.MarkerPilot) else self._shortest(frame)

    def limit(self, pilot: tp.Pilot) -> float:
        return 2 + self.delta

    def index(self, frame: tp.Frame, pilot: tp.Bits) -> Any:
        from ._window_kernels import list_windows

        width = min(self._shortest(frame) // frame.m, 36)
        return width, np.sort(list_windows(pilot, width))

    def align(self, fragments: tp.Fragments, known: tp.Knowledge) -> tp.Integers:
        from ._window_kernels import match_lanes

        frame, (width, windows) = known.frame, known.index
        sizes = frame.n, frame.m, self._shortest(frame), width
        return match_lanes(fragments.bits, fragments.offsets, known.lanes[0], windows, *sizes)

    def _shortest(self, frame: tp.Frame) -> int:
        return frame.m * math.ceil((2 + self.delta) * math.log2(frame.n))
