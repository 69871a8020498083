"""Sharing an error budget among lanes. The method is in docs/design.md."""

from collections.abc import Callable, Sequence

import numpy as np

from ._bits import Floats, Integers
from ._errors import DesignError
from ._interfaces import Erasure

# Standard scores at which each lane's tail is tabulated.
_SCORES = np.sinh(np.linspace(-2.8, 6.0, 260))
# Edges of the bins of spare redundancy over which the erasure code's own failures are summed.
_SPARES = np.concatenate((np.arange(12), np.geomspace(12, 2**26, 90))).astype(np.int64)
_TINY = 1e-300
# The runs' own noise moves the true error by about 15%. Aimed at the target itself, half of all
# designs would be just above it.
AIM = 0.8


def plan_redundancy(
    erasure: Erasure,
    lengths: Sequence[int],
    loads: Integers,
    target: float,
    k: int | None = None,
) -> tuple[tuple[int, ...], float]:
    """Each lane's dimension, as large as the target allows, and the block error to expect.

    Args:
        erasure: The family that the lanes' codes come from.
        lengths: Each lane's code length.
        loads: `erasure.load` of each lane in independent runs; shape `(runs, lanes)`, runs ≥ 2.
        target: The block error allowed. All dimensions are 0 where it cannot be met.
        k: The sum that the dimensions must have, in place of the target.
    """
    plan = Planner(erasure, lengths, loads)
    ks = plan.for_target(target) if k is None else plan.for_total(k)
    return tuple(ks.tolist()), plan.error(ks)


class Planner:
    """A tail model of each lane's load, and the block error that follows from it.

    With `trusted`, the runs' mean and variance are taken as exact: right for ranking
    candidates from few runs, and wrong for a promise.
    """

    def __init__(
        self, erasure: Erasure, lengths: Sequence[int], loads: Integers, trusted: bool = False
    ) -> None:
        self.erasure, self.lengths, self.loads = erasure, np.array(lengths, np.int64), loads
        self.trusted = trusted
        runs = len(loads)
        self.mean = loads.mean(axis=0)
        centred = loads - self.mean
        self.spread = np.sqrt(centred.var(axis=0, ddof=1) * (1 + 1 / runs) + 1 / 12)
        scores = centred / self.spread
        self.likeness = np.clip((scores[:, 1:] * scores[:, :-1]).mean(axis=0), 0, 1 - 1e-9)
        doubt = np.inf if trusted else 2 * np.sqrt(6 / runs)
        seen = (scores**3).mean(axis=0)
        skew = np.clip(2 * self.spread / np.maximum(self.mean, 0.25), seen - doubt, seen + doubt)
        self.log_tails = _log_tails(skew, 10**6 if trusted else runs - 1)
        self.spares = _SPARES[: np.searchsorted(_SPARES, self.lengths.max()) + 2]
        # What a lane's redundancy grows by when its share of the budget shrinks e-fold.
        self.weights = self.spread / 3 + 1.5
        self.typical_share = float(self._unshared(np.full(len(self.mean), 1e-3)).mean())

    def for_target(self, target: float) -> Integers:
        """The largest dimensions whose error is within the target."""
        return self._search(lambda ks: self.error(ks) > AIM * target, np.log(target) - 25)[0]

    def for_total(self, k: int) -> Integers:
        """The dimensions with this sum and the least error."""
        if k > (room := int(self.lengths.sum())):
            raise DesignError(f"k = {k} is more than the {room} bits that the data lanes hold")
        fewer, enough = self._search(lambda ks: int(ks.sum()) >= k, -640.0)
        # Between the two, hand out the missing bits in proportion.
        steps = np.cumsum(enough - fewer)
        if not steps[-1]:
            return enough
        ks: Integers = fewer + np.diff(steps * (k - fewer.sum()) // steps[-1], prepend=0)
        return ks

    def error(self, ks: Integers) -> float:
        """The larger of the model's bound and the share of the runs that would have failed."""
        overload, code_fails = self._risks(ks)
        modelled = (overload * self._unshared(overload)).sum() + code_fails.sum()
        if self.trusted:
            return min(1.0, float(modelled))
        failure = self._failure(ks, self.loads.T)
        observed = 1 - np.prod(1 - failure, axis=0).mean()
        return min(1.0, float(max(modelled, observed)))

    def _search(
        self, too_much: Callable[[Integers], bool], low: float
    ) -> tuple[Integers, Integers]:
        """The last dimensions that are not `too_much` and the first that are, by bisection."""
        high = np.log(self.weights.sum() / self.weights.min())
        below, above = np.zeros_like(self.lengths), self.lengths.copy()
        if not too_much(above):
            return above, above
        while high - low > 1e-3 and (above - below).sum() > 1:
            middle = (low + high) / 2
            ks = self._within(np.exp(middle) * self.weights / self.weights.sum(), below, above)
            if too_much(ks):
                high, above = middle, ks
            else:
                low, below = middle, ks
        return below, above

    def _within(self, budgets: Floats, low: Integers, high: Integers) -> Integers:
        """Each lane's largest dimension between `low` and `high` that keeps to its budget."""
        while (low < high).any():
            middle = (low + high + 1) // 2
            overload, code_fails = self._risks(middle)
            fits = overload * self.typical_share + code_fails <= budgets
            low, high = (
                np.where(fits, middle, low),
                np.where(fits, high, np.maximum(middle - 1, low)),
            )
        return low

    def _risks(self, ks: Integers) -> tuple[Floats, Floats]:
        """For each lane: P(load > redundancy), and P(load ≤ redundancy and the code fails)."""
        loads = (self.lengths - ks)[:, None] - self.spares
        above = np.where(loads < 0, 1.0, self._tail(loads + 0.5))
        inside = np.diff(above, axis=1) * self._failure(ks, np.maximum(loads[:, :-1], 0))
        return above[:, 0] * (ks > 0), inside.sum(axis=1)

    def _tail(self, loads: Floats) -> Floats:
        """P(load > each value); one row for each lane."""
        scores = (loads - self.mean[:, None]) / self.spread[:, None]
        at = np.interp(scores, _SCORES, np.arange(len(_SCORES)))
        left = np.minimum(at.astype(np.int64), len(_SCORES) - 2)
        a, b = (np.take_along_axis(self.log_tails, left + i, axis=1) for i in (0, 1))
        tail: Floats = np.exp(a + (b - a) * (at - left))
        return tail

    def _failure(self, ks: Integers, loads: Integers) -> Floats:
        """The erasure code's chance of failing; one row for each lane. An empty lane never does."""
        chance = np.zeros(loads.shape)
        for n in np.unique(self.lengths).tolist():
            lanes = (self.lengths == n) & (ks > 0)
            if lanes.any():
                chance[lanes] = self.erasure.failure(n, ks[lanes, None], loads[lanes])
        return chance

    def _unshared(self, overload: Floats) -> Floats:
        """The share of each lane's overloads in which the lane before it is not overloaded too."""
        from scipy.special import ndtri, owens_t

        chance = np.clip(overload, _TINY, 0.5)
        slope = np.sqrt((1 - self.likeness) / (1 + self.likeness))
        alone = 2 * owens_t(ndtri(chance[1:]), slope) + np.maximum(0, overload[1:] - overload[:-1])
        return np.concatenate(([1.0], np.minimum(1.0, alone / chance[1:])))


def _log_tails(skew: Floats, freedom: int) -> Floats:
    """log P(standard score > each of `_SCORES`) for a shifted gamma law with each skewness.

    Student's t in place of the normal law pays for estimating it from few runs.
    """
    from scipy.special import gammainc, gammaincc, ndtri, stdtr

    skew = np.where(np.abs(skew) < 0.02, 0.02, skew)[:, None]
    shape = 4 / skew**2
    x = np.maximum(0, shape + 2 * _SCORES / skew)
    tail = np.where(skew > 0, gammaincc(shape, x), gammainc(shape, x))
    widened = stdtr(freedom, ndtri(np.clip(tail, _TINY, 1 - 1e-16)))
    logs: Floats = np.log(np.maximum(widened, _TINY))
    return logs
