"""A fixed number of cuts."""

import numpy as np
from pydantic import Field

import tornpaper as tp


class FixedBreaks(tp.Channel):
    """Makes exactly the given number of cuts, uniformly placed, and loses nothing.

    Every set of `breaks` of the n − 1 gaps between bits is equally likely. This is a random
    channel, not an adversary: a code designed for it makes no promise about the worst cuts.

    >>> len(FixedBreaks(breaks=3).transmit([0, 1] * 8, np.random.default_rng(0)))
    4
    """

    name = "fixed-breaks"
    example = "breaks=3"

    breaks: int = Field(ge=0, description="The number of cuts, T.")

    def cuts(self, n: int, rng: np.random.Generator) -> tp.Integers:
        if self.breaks >= n:
            raise tp.DesignError(
                f"{self.name}: n = {n} bits can be cut in only {n - 1} places, not {self.breaks}"
            )
        return np.sort(rng.choice(n - 1, self.breaks, replace=False, shuffle=False)) + 1
