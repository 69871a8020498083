"""The limits for n → ∞, with κ = length / log2 n."""

import itertools
import math
import numbers
import sys
from collections.abc import Callable, Iterable

from .._bits import as_integer
from .._errors import InputError, excerpt
from .._interfaces.scheme import Limit
from .._lanes.rates import best_lanes

Deletion = Callable[[float], float]

# Each smooth piece is integrated over 50 mean lengths, past which e^(−x) leaves nothing to see.
_REACH = 50.0
_SUBDIVISIONS = (0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32)


def capacity(alpha: float, deletion: Deletion | None = None, jumps: Iterable[float] = ()) -> float:
    r"""The capacity $\alpha^2\int_1^\infty(\kappa-1)(1-\hat d(\kappa))e^{-\alpha\kappa}\,d\kappa$.

    With no piece lost this is $e^{-\alpha}$.

    Args:
        alpha: α = p·log2 n, above 0.
        deletion: $\hat d$, the chance that a fragment of κ·log2 n bits is lost.
        jumps: Each κ at which `deletion` jumps. Quadrature can overlook one that is not listed.

    >>> round(capacity(0.1, lambda k: 1 if k < 10 else 0.2 if k < 20 else 0, jumps=[10, 20]), 5)
    0.63767
    """
    return _kept(as_number(alpha, "alpha"), 1.0, 1.0, deletion, jumps)


def coverage(
    alpha: float, gamma: float, deletion: Deletion | None = None, jumps: Iterable[float] = ()
) -> float:
    r"""The share of bits in surviving fragments of at least γ·log2 n bits.

    This is $\alpha^2\int_\gamma^\infty\kappa(1-\hat d(\kappa))e^{-\alpha\kappa}\,d\kappa$, and with
    no piece lost $(\alpha\gamma+1)e^{-\alpha\gamma}$. The other arguments are as for `capacity`.

    >>> round(coverage(0.1, 10), 5)
    0.73576
    """
    start = as_number(gamma, "gamma", zero=True)
    return _kept(as_number(alpha, "alpha"), start, 0.0, deletion, jumps)


def rate(
    alpha: float,
    m: int | None = None,
    deletion: Deletion | None = None,
    jumps: Iterable[float] = (),
    *,
    reach: float = 1.0,
) -> Limit:
    """The rate (1 − 1/m)·`coverage(alpha, reach·m)` of one pilot in m lanes, by default the best m.

    `reach` is the pilot bits that a fragment needs, in units of log2 n: 1 for local alignment
    (Liu and Raviv, Theorem 1) and 2 for Shomorony and Vahid's scheme.

    >>> best = rate(0.1)
    >>> round(best.rate, 3), best.m
    (0.732, 6)
    """
    needed, known = as_number(reach, "reach"), _as_jumps(jumps)
    lanes = None if m is None else _as_lanes(m)
    return best_lanes(lambda count: coverage(alpha, needed * count, deletion, known), lanes)


def gap(
    alpha: float, m: int, deletion: Deletion | None = None, jumps: Iterable[float] = ()
) -> float:
    r"""Capacity less the rate of local alignment, once all fragments under m·log2 n bits are lost.

    `deletion` acts on the longer ones. By Theorem 2 of Liu and Raviv the gap is at most
    $e^{-\alpha m}/m$, which it equals if none of those is lost.

    >>> round(gap(0.1, 10, lambda k: 0.2 if k < 20 else 0, jumps=[20]), 4)
    0.0348
    """
    lanes = _as_lanes(m)
    return _kept(as_number(alpha, "alpha"), lanes, lanes, deletion, jumps) / lanes


def as_number(value: object, what: str, zero: bool = False) -> float:
    """A finite number above 0, or from 0."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        fits = value <= sys.float_info.max and not value < 0
        if fits and (zero or float(value) > 0):
            return float(value)
    least = "of at least 0" if zero else "above 0"
    raise InputError(f"{what} must be a finite number {least}, not {excerpt(value)}")


def _as_lanes(m: object) -> int:
    lanes = as_integer(m, "m", least=2)
    as_number(lanes, "m")
    return lanes


def _as_jumps(jumps: Iterable[float]) -> list[float]:
    if isinstance(jumps, str) or not isinstance(jumps, Iterable):
        raise InputError(f"jumps must be a list of numbers, not {excerpt(jumps)}")
    return sorted({as_number(jump, "each jump", zero=True) for jump in jumps})


def _kept(
    alpha: float, start: float, cost: float, deletion: Deletion | None, jumps: Iterable[float]
) -> float:
    """α² ∫ (κ − cost)(1 − d(κ)) e^(−ακ) dκ from `start` on."""
    edges = [start, *(jump for jump in _as_jumps(jumps) if jump > start), math.inf]
    if deletion is None:
        scale = math.exp(-alpha * start)
        return scale and scale * (1 + alpha * (start - cost))
    if not callable(deletion):
        raise InputError(f"deletion must be a function of κ, not {excerpt(deletion)}")
    if start:  # a function that is no probability under `start` is a mistake all the same
        for eighths in range(1, 8):
            _chance(deletion, start * (eighths / 8))
    return sum(_piece(alpha, *ends, cost, deletion) for ends in itertools.pairwise(edges))


def _piece(alpha: float, low: float, high: float, cost: float, deletion: Deletion) -> float:
    from scipy.integrate import quad

    def integrand(x: float) -> float:
        kept = 1 - _chance(deletion, low + x / alpha)
        return (x + alpha * (low - cost)) * kept * math.exp(-x)

    scale, end = math.exp(-alpha * low), min(_REACH, alpha * (high - low))
    if not scale:
        return 0.0
    points = [x for x in _SUBDIVISIONS if x < end] or None
    value, error, *_ = quad(
        integrand, 0, end, points=points, limit=500, epsabs=1e-13, epsrel=1e-11, full_output=True
    )
    if not scale * error < 1e-7:
        raise InputError(
            f"the deletion function is too rough to integrate between {low:g} and {high:g}; "
            "list the places where it jumps in jumps="
        )
    return scale * float(value)


def _chance(deletion: Deletion, kappa: float) -> float:
    value = deletion(kappa)
    try:
        chance = math.nan if isinstance(value, str) else float(value)
    except (TypeError, OverflowError):
        chance = math.nan
    if not 0 <= chance <= 1:
        raise InputError(f"the deletion function is {value} at {kappa:g}, not in [0, 1]")
    return chance
