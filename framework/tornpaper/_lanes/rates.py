"""Rates of interleaved schemes, by formula."""

from typing import TYPE_CHECKING

from .._errors import DesignError
from .._interfaces import Channel
from .._interfaces.scheme import Limit
from .search import fitting_pairs

if TYPE_CHECKING:
    from .scheme import Interleaved

MOST_LANES = 10**4


def limit(scheme: "Interleaved", channel: Channel, n: int) -> Limit | None:
    """The rate as n → ∞, if every component states its part in it."""
    reach, kept = scheme.aligner.limit(scheme.pilot), scheme.constraint.limit()
    ideal = scheme.erasure is None or scheme.erasure.ideal
    if reach is None or kept is None or not ideal or channel.coverage(1.0, n) is None:
        return None
    try:
        fitting_pairs(scheme, n)
    except DesignError:
        return None

    def coverage(gamma: float) -> float:
        return channel.coverage(reach * gamma, n) or 0.0

    if scheme.in_turns:
        if scheme.m is not None:
            m = scheme.m
            return Limit(kept * sum(coverage(m / j) for j in range(1, m)) / m, m)
        capacity = channel.capacity(n)
        return Limit(kept * capacity) if reach == 1 and capacity is not None else None
    best = Limit(0.0, scheme.m or 2)
    for m in [scheme.m] if scheme.m else range(2, MOST_LANES + 1):
        covered = kept * coverage(m)
        if covered <= best.rate:  # coverage only falls, so no larger m can win
            break
        if covered * (1 - 1 / m) > best.rate:
            best = Limit(covered * (1 - 1 / m), m)
    return best


def finite_rate(scheme: "Interleaved", alpha: float, n: int, target: float) -> Limit | None:
    """The rate at any length, if it is known."""
    return None
