"""Rates of interleaved schemes, by formula. The method is in docs/theory.md."""

import functools
import heapq
import itertools
import math
from collections.abc import Callable
from statistics import NormalDist
from typing import TYPE_CHECKING

from .._bits import MAX_LENGTH
from .._errors import DesignError
from .._interfaces import Channel, Constraint, Pilot
from .._interfaces.aligner import Frame
from .._interfaces.scheme import Limit
from .search import fitting_pairs

if TYPE_CHECKING:
    from .scheme import Interleaved

MOST_LANES = 2**30
FEWEST_FRAGMENTS = 10  # with fewer, the erasures are far from any smooth law
SPARE_CHECKS = 2  # what a random linear code needs beyond its erasures, on average


def limit(scheme: "Interleaved", channel: Channel, n: int) -> Limit | None:
    """The rate as n → ∞, if every component states its part in it."""
    reach, kept = scheme.aligner.limit(scheme.pilot), scheme.constraint.limit()
    if reach is None or kept is None or channel.coverage(1.0, n) is None:
        return None
    if not _ideal(scheme) or not _pairs(scheme, min(n, MAX_LENGTH)):
        return None

    def coverage(gamma: float) -> float:
        return kept * (channel.coverage(reach * gamma, n) or 0.0)

    pilot, constraint = _pairs(scheme, min(n, MAX_LENGTH))[0]
    pilot_only = scheme.aligner.threshold(Frame(MAX_LENGTH, 2, pilot, constraint)) is not None
    if pilot_only or not scheme.in_turns:
        return best_lanes(coverage, scheme.m)
    if groups := scheme.groups or (1,) * len(scheme.lane_k or range(1, scheme.m or 1)):
        m, known = 1 + sum(groups), itertools.accumulate(groups, initial=1)
        return Limit(sum(g * coverage(m / j) for g, j in zip(groups, known, strict=False)) / m, m)
    capacity = channel.capacity(n)
    return Limit(kept * capacity) if reach == 1 and capacity is not None else None


def best_lanes(coverage: Callable[[int], float], m: int | None) -> Limit:
    """(1 − 1/m)·coverage(m), at the best m unless one is given; no m if more are always better."""
    if m is not None:
        return Limit((1 - 1 / m) * coverage(m), m)
    # With lost pieces there can be several peaks. But coverage only falls, so no m from
    # `low` to `high` beats (1 − 1/high)·coverage(low): split the most hopeful range until
    # it is one number.
    ranges = [(-1.0, 2, MOST_LANES, coverage(2))]
    while True:
        _, low, high, covered = heapq.heappop(ranges)
        if low == high:
            endless = 2 * low > MOST_LANES
            return Limit(covered) if endless else Limit((1 - 1 / low) * covered, low)
        middle = min(2 * low, (low + high) // 2)
        for first, last, most in (low, middle, covered), (middle + 1, high, coverage(middle + 1)):
            heapq.heappush(ranges, (-(1 - 1 / last) * most, first, last, most))


def finite_rate(scheme: "Interleaved", alpha: float, n: int, target: float) -> Limit | None:
    """The best rate over the settings that a design would try, if the aligner has a threshold."""
    p = alpha / math.log2(n)
    if scheme.in_turns or not _ideal(scheme) or not FEWEST_FRAGMENTS / n <= p <= 1:
        return None
    pairs, score = _pairs(scheme, n), -NormalDist().inv_cdf(target)
    if not pairs:
        return None
    best = Limit(0.0)
    for m in sorted(scheme._lane_choices(n)):
        most = 0.0
        for pilot, constraint in pairs:
            threshold = scheme.aligner.threshold(Frame(n, m, pilot, constraint))
            if threshold is None:
                return None
            bits = constraint.data_length(n // m) * _covered(p, n, threshold, score)
            most = max(most, (bits - SPARE_CHECKS) / n)
        if (m - 1) * most > best.rate:
            best = Limit((m - 1) * most, m)
        if m * most <= best.rate:  # even a free pilot would not win, and thresholds only grow
            break
    return best


def _covered(p: float, n: int, threshold: int, score: float) -> float:
    """The share of bits in fragments of `threshold` or more, `score` deviations under its mean."""
    if threshold > n or p == 1:
        return float(threshold <= 1)
    short = max(threshold, 1) - 1
    long = math.exp(short * math.log1p(-p))  # the chance that a fragment is long enough
    share = long * (1 + short * p)
    mean = share - long * p * short * (short + 1) / n  # exact: the two ends act as cuts
    # Moments of a length N in units of 1/p, over all fragments and over the long ones.
    square, cube, shift = 2 - p, 6 - 6 * p + p * p, short * p
    long_square = long * (shift**2 + 2 * shift + square)
    long_cube = long * (shift**3 + 3 * shift**2 + 3 * shift * square + cube)
    # Cumulants of a renewal-reward sum, in terms of Y = N·([N is long] − share).
    variance = long_square * (1 - share) ** 2 + (square - long_square) * share**2
    if variance <= 0:
        return mean
    third = long_cube * (1 - share) ** 3 - (cube - long_cube) * share**3
    third -= 3 * variance * (long_square - square * share)
    deviation = math.sqrt(variance / (n * p))
    skew = third / variance / math.sqrt(variance * n * p)
    # Cornish and Fisher's quantile, which turns back on itself past score·skew = 3.
    if score * skew > 3:
        return 0.0
    return min(1.0, max(0.0, mean - deviation * (score - skew * (score**2 - 1) / 6)))


def _ideal(scheme: "Interleaved") -> bool:
    return scheme.erasure is None or scheme.erasure.ideal


def _pairs(scheme: "Interleaved", n: int) -> list[tuple[Pilot, Constraint]]:
    try:
        hash(scheme)
    except TypeError:  # a plugin may have a list among its parameters
        return _remembered_pairs.__wrapped__(scheme, n)
    return _remembered_pairs(scheme, n)


@functools.lru_cache(maxsize=64)
def _remembered_pairs(scheme: "Interleaved", n: int) -> list[tuple[Pilot, Constraint]]:
    try:
        return fitting_pairs(scheme, n)
    except DesignError:
        return []
