"""Guessing a design's k at any length, from the channel's fragments and a few other designs."""

import math
from collections.abc import Sequence

import numpy as np

from .._bits import MAX_LENGTH, Integers
from .._code import Code
from .._errors import DesignError
from .._interfaces import Channel
from .._stream import Stream

# Lengths to choose from: multiples of 8, under 1% apart from 1024 on.
LENGTHS: list[int] = sorted(
    {-(-(i << shift) // 16) * 8 for shift in range(20) for i in range(128, 257)}
)
assert LENGTHS[-1] == MAX_LENGTH

_FEWEST_FRAGMENTS, _MOST_FRAGMENTS, _MOST_RUNS = 20_000, 2**21, 200
_MARGINS = 11.0  # a good scheme gives up about this many √n bits to meet its target
_TRUSTED_GAIN = 0.85
_SAFETY = 0.99


class Estimate:
    """k ≈ n · `usable(n)` · efficiency, where the efficiency is `a − c/√n`.

    It only steers the search: every code that is used comes from a real design.
    """

    def __init__(self, channel: Channel, stream: Stream) -> None:
        self._channel, self._stream = channel, stream
        self._usable: dict[int, float] = {}
        self._crowded: tuple[int, Integers] | None = None

    def ceiling(self, n: int) -> float:
        """About the k of an ideal scheme."""
        return n * self.usable(n)

    def usable(self, n: int) -> float:
        """The share of bits that arrive, less log n for each fragment to say where it lies."""
        order = n.bit_length() - 1
        part = math.log2(n) - order
        below = self._sample(order)
        return below + part * (self._sample(order + 1) - below) if part else below

    def k(self, n: int, anchors: Sequence[Code]) -> float:
        """A cautious guess at `n`, from up to two designs, the nearer one first."""
        usable = self.usable(n)
        if usable <= 0:
            return 0.0
        if not anchors:
            return n * usable - _MARGINS * math.sqrt(n)
        near, far = anchors[0], anchors[-1]
        known, there = self._efficiency(near), max(self.usable(near.n), 1e-9)
        slope = _MARGINS / there
        if far is not near:
            slope = max(0.0, (known - self._efficiency(far)) / (far.n**-0.5 - near.n**-0.5))
        gain = slope * (near.n**-0.5 - n**-0.5)
        beyond = n > max(near.n, far.n)
        efficiency = min(known + gain * (_TRUSTED_GAIN if beyond else 1), max(known, 1.0))
        if beyond and usable < there and 0 < efficiency < 1:
            # With a fixed p, longer is harsher, and weak schemes suffer the most.
            efficiency **= math.sqrt(math.log(usable) / math.log(there))
        return _SAFETY * n * usable * efficiency

    def _efficiency(self, code: Code) -> float:
        return code.k / max(self.ceiling(code.n), 1.0)

    def _sample(self, order: int) -> float:
        if order not in self._usable:
            try:
                sent, lengths = self._fragments(order)
                self._usable[order] = float(np.maximum(lengths - order, 0).sum() / sent)
            except DesignError:  # the channel is not defined at this length
                self._usable[order] = 0.0
        return self._usable[order]

    def _fragments(self, order: int) -> tuple[int, Integers]:
        """How many bits were sent in some runs, and the lengths that arrived."""
        if self._crowded is not None and self._crowded[0] < 2**order:
            return self._crowded  # a longer run would take seconds and gigabytes
        runs: list[Integers] = []
        count = 0
        while len(runs) < _MOST_RUNS and count < _FEWEST_FRAGMENTS:
            tearing = self._channel.tear(2**order, self._stream.child(order, len(runs)).rng())
            runs.append(tearing.lengths)
            count += len(tearing.cuts) + 1
        sample = len(runs) << order, np.concatenate(runs)
        if count > _MOST_FRAGMENTS:
            self._crowded = sample
        return sample
