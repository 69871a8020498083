"""A codeword being pieced together."""

import numpy as np

from .._bits import Bits, Integers, Mask
from .._errors import DecodeError, PluginError
from .._fragments import Fragments
from .._interfaces.aligner import Aligner, Frame, Knowledge


class Board:
    """The bits placed so far, packed, so that reading a lane stays in cache."""

    def __init__(self, frame: Frame, fragments: int = 0) -> None:
        from . import kernels

        self._kernels, self.frame = kernels, frame
        self._values = np.zeros(frame.n // 64 + 1, np.uint64)
        self._covered = np.zeros(frame.n // 64 + 1, np.uint64)
        self.starts: Integers = np.full(fragments, -1, np.int64)

    def align(self, aligner: Aligner, fragments: Fragments, known: Knowledge) -> None:
        """Place whatever the aligner finds a position for."""
        starts = np.asarray(aligner.align(fragments, known))
        if starts.shape != self.starts.shape or (starts.size and starts.dtype.kind != "i"):
            raise PluginError(f"{aligner.name}: align() must return one integer for each fragment")
        misfit = self._kernels.place(
            self._values,
            self._covered,
            self.frame.n,
            fragments.bits,
            fragments.offsets,
            np.require(starts, np.int64, ["C", "W"]),
            self.starts,
        )
        if misfit >= 0:
            raise DecodeError(
                f"conflicting placements near bit {starts[misfit]}: "
                "a fragment is damaged or belongs to another codeword"
            )

    def cover(self, starts: Integers, lengths: Integers) -> None:
        """Mark intervals as known, for a calibration that needs no values."""
        self._kernels.cover(self._covered, starts, lengths)

    def lane(self, lane: int) -> tuple[Bits, Mask]:
        """A lane's bits, and which of them are known."""
        length = self.frame.lane_length(lane)
        return self._kernels.read_lane(self._values, self._covered, lane, self.frame.m, length)
