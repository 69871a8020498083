"""A codeword being pieced together."""

from dataclasses import dataclass

import numpy as np

from .._bits import Bits, Integers, Mask
from .._errors import DecodeError, PluginError
from .._fragments import Fragments
from .._interfaces.aligner import Aligner, Frame, Knowledge


@dataclass(frozen=True)
class Group:
    """The lanes whose data bits, end to end, are one erasure codeword; mostly just one.

    Attributes:
        lanes: Their numbers.
        sizes: How many data bits each holds.
        k: The codeword's dimension, once it is chosen.
    """

    lanes: tuple[int, ...]
    sizes: tuple[int, ...]
    k: int

    @property
    def length(self) -> int:
        """The codeword's length."""
        return sum(self.sizes)

    def __str__(self) -> str:
        others = len(self.lanes) - 1
        return f"lane {self.lanes[0]}" + (f" (with {others} more)" if others else "")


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
            starts if starts.dtype == np.int64 and starts.flags.carray else starts.astype(np.int64),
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

    def data(self, group: Group) -> tuple[Bits, Mask]:
        """A group's data bits, from under the constraint code, and which of them are known."""
        parts = [self.frame.constraint.decode(*self.lane(lane)) for lane in group.lanes]
        if [(len(bits), len(known)) for bits, known in parts] != [(s, s) for s in group.sizes]:
            raise PluginError(f"{self.frame.constraint}: decode() must return data_length() bits")
        if len(parts) == 1:
            return parts[0]
        bits, known = zip(*parts, strict=True)
        return np.concatenate(bits), np.concatenate(known)
