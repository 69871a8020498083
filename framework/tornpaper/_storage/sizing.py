"""Finding a short code that holds a file, with few designs."""

import math
from collections.abc import Callable
from contextlib import nullcontext

from .. import _registry
from .._bits import as_integer, as_seed, as_target
from .._code import Code
from .._design import design
from .._errors import DesignError, InputError
from .._interfaces import Channel, Scheme
from .._progress import progress
from .._stream import Stream
from .estimate import LENGTHS, Estimate
from .message import HEADER, bits_for

DEFAULT_SCHEME = "successive"
DEFAULT_TARGET = 1e-4

_CHEAP = 2**16  # below this, a design takes about as long as an estimate would
_PILOTS = (2**12, 2**14, 2**16, 2**18)
_LADDER = tuple(2**order for order in (7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26))
_SLACK = 1.15  # no further design is spent on saving less than this
_MOST_DESIGNS = 24


def design_for_bytes(
    size: int,
    channel: str | Channel,
    *,
    scheme: str | Scheme = DEFAULT_SCHEME,
    target: float = DEFAULT_TARGET,
    seed: int = 0,
) -> Code:
    """A short code that holds `size` bytes, with a block error of at most `target`.

    The length is estimated first, so that a long code is usually calibrated once.

    Args:
        size: The number of bytes to store.
        channel: A channel or its spec.
        scheme: A scheme or its spec, without `k`.
        target: The block error allowed.
        seed: Fixes the construction and the calibration.

    Raises:
        DesignError: If no length up to 2^26 is found to hold them. The message has the limit.
        InputError: If a spec or a number is not valid.
    """
    chosen: Scheme = _registry.make("scheme", scheme)
    if chosen.k is not None:
        raise InputError(
            f"k={chosen.k} would replace the error target; leave it out, as the file's size "
            "sets k, or design the code first and encode with it"
        )
    size = as_integer(size, "the size in bytes")
    return _Search(size, chosen, _registry.channel(channel), as_target(target), as_seed(seed)).run()


class _Search:
    """Designs tried so far, and where to try next."""

    def __init__(
        self, size: int, scheme: Scheme, channel: Channel, target: float, seed: int
    ) -> None:
        self.size, self.needed = size, bits_for(size)
        self.scheme, self.channel, self.target, self.seed = scheme, channel, target, seed
        self.estimate = Estimate(channel, Stream(seed).child("sizing"))
        self.short: list[Code] = []  # the longest first
        self.enough: list[Code] = []  # the shortest first
        self.refusals: dict[int, str] = {}

    def run(self) -> Code:
        least = self._first(self.estimate.ceiling)
        if least is None:
            raise self._too_large(self.estimate.ceiling, "at most about")
        if least > _CHEAP:
            with progress("Estimating the length"):
                for n in _PILOTS:
                    if 2 * n < least and len(self.short) < 2 and self._bounds()[1] > n:
                        self._try(n)
        for _ in range(_MOST_DESIGNS):
            if (length := self._next(least)) is None:
                break
            # A long design shows its own progress.
            with progress(f"Designing at n = {length}") if length < _CHEAP else nullcontext():
                self._try(length)
        if not self.enough:
            raise self._failure(least)
        return self.enough[0]

    def _try(self, n: int) -> None:
        try:
            code = design(self.scheme, self.channel, n, self.target, self.seed)
        except DesignError as error:
            self.refusals[n] = str(error)
            return
        if (code.estimated_error or 0.0) > self.target:  # other parameters can fix k too
            self.refusals[n] = (
                f"its parameters give a block error of about {code.estimated_error:.2g}, "
                f"above the target {self.target:g}"
            )
            return
        (self.enough if code.k >= self.needed else self.short).append(code)
        self.enough.sort(key=lambda each: each.n)
        self.short.sort(key=lambda each: -each.n)

    def _next(self, least: int) -> int | None:
        """The length to design at, or None if the search is over."""
        if not self.short and not self.enough:
            # A refusal may mean too short or too long, so go through the whole range.
            first = self._first(self._guess) or least
            tight = next((n for n in LENGTHS if n >= least * _SLACK), first)
            lengths = (first, *_LADDER, tight)
            return next((n for n in lengths if n >= least and n not in self.refusals), None)
        low, high = self._bounds()
        guess = self._first(self._guess, above=low)
        if self.enough:
            if guess is None or guess * _SLACK > high or self.enough[0].k < self.needed * _SLACK:
                return None
            if low not in self.refusals or guess > low * _SLACK:
                return guess
        elif guess is not None and guess < high:
            return guess
        elif high == math.inf:
            return None
        elif guess is not None and not any(n > low and n.bit_count() == 1 for n in self.refusals):
            return 1 << (guess - 1).bit_length()  # the scheme may serve only round lengths
        return self._towards_edge(max(low, least - 1), high)

    def _towards_edge(self, low: int, high: float) -> int | None:
        """A step of bisection, for a guess that runs into lengths that the scheme refuses."""
        inside = [n for n in LENGTHS if low < n < high]
        if not inside or ((self.enough or high > _CHEAP) and high < low * _SLACK):
            return None
        if not self.enough and self._guess(inside[-1]) * _SLACK < self.needed:
            return None
        return inside[len(inside) // 2]

    def _bounds(self) -> tuple[int, float]:
        """The answer is longer than the first, and no longer than the second."""
        high: float = math.inf
        if self.enough:
            high = self.enough[0].n
        elif self.short:
            high = min((n for n in self.refusals if n > self.short[0].n), default=math.inf)
        tried = (*self.refusals, *(code.n for code in self.short))
        return max((n for n in tried if n < high), default=0), high

    def _guess(self, n: int) -> float:
        anchors = self.short[:2] or self.enough[:2]
        if self.short and self.enough:
            anchors = [self.enough[0], self.short[0]]
        return self.estimate.k(n, anchors)

    def _first(self, k_at: Callable[[int], float], above: int = 0) -> int | None:
        # Not by bisection: with a fixed p, k can fall again as n grows.
        lengths = (n for n in LENGTHS if n > above and n >= self.needed)
        return next((n for n in lengths if k_at(n) >= self.needed), None)

    def _failure(self, least: int) -> DesignError:
        high = self._bounds()[1]
        if self.short and high == math.inf:
            return self._too_large(self._guess, f"with {self.scheme.name} about")
        if self.short:
            n, most = int(high), max(code.k for code in self.short) // 8 - HEADER
            found = f"the largest found holds {most:,}" if most >= 0 else "none holds the header"
        else:
            n = next(n for n in self.refusals if n >= least)
            found = f"lengths from {min(self.refusals)} to {max(self.refusals)} were tried"
        return DesignError(
            f"{self.scheme.name} has no code for {self.size:,} bytes and their header of "
            f"{HEADER}: {found}. At n = {n}: {self.refusals[n]}"
        )

    def _too_large(self, k_at: Callable[[int], float], about: str) -> DesignError:
        most = int(max(map(k_at, LENGTHS))) // 8 - HEADER
        if most <= 0:
            return DesignError(
                f"no length up to the limit of n = 2^26 holds a file on {self.channel}: "
                "too few bits arrive in fragments that are long enough to place"
            )
        rounding = 10 ** max(0, len(str(most)) - 3)
        return DesignError(
            f"{self.size:,} bytes are too large for one strand: the limit is n = 2^26 bits, which "
            f"on {self.channel} hold {about} {most // rounding * rounding:,} bytes; split the file"
        )
