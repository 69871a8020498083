"""What fragment lengths alone say about a channel: enough to rank designs, not to promise."""

import math

import numpy as np

from .._design import Goal


class Lengths:
    """The fragment lengths of some runs of a channel, pooled.

    Attributes:
        fragments: The mean number of fragments in a run, lost ones too.
    """

    def __init__(self, goal: Goal) -> None:
        kept, squares, count, runs = [], 0.0, 0, 0
        while runs < 500 and count < 200_000:
            tearing = goal.channel.tear(goal.n, goal.stream.child("lengths", runs).rng())
            every = np.diff(tearing.cuts, prepend=0, append=goal.n).astype(np.float64)
            kept.append(tearing.lengths)
            squares, count, runs = squares + (every**2).sum(), count + len(every), runs + 1
        self.fragments, self._runs = count / runs, runs
        self._sorted = np.sort(np.concatenate(kept))
        shares = np.append(self._sorted / goal.n, 0.0)[::-1]
        self._sums = np.cumsum(shares)[::-1] / runs
        self._squares = np.cumsum(shares**2)[::-1] / runs
        self._all_squares = squares / goal.n**2 / runs

    def coverage(self, threshold: float) -> tuple[float, float]:
        """Mean and standard deviation of the share of bits in fragments at least this long."""
        first = self._first(threshold)
        share, long = min(1.0, self._sums[first]), self._squares[first]
        variance = long * (1 - share) ** 2 + (self._all_squares - long) * share**2
        return float(share), math.sqrt(max(variance, 0.0))

    def left_out(self, threshold: float) -> float:
        """The mean number of fragments that are lost, or shorter than this."""
        return max(0.0, self.fragments - (len(self._sorted) - self._first(threshold)) / self._runs)

    def _first(self, threshold: float) -> int:
        return int(np.searchsorted(self._sorted, math.ceil(threshold)))
