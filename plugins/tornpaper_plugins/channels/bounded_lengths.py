"""Fragments with lengths between two bounds."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

import tornpaper as tp


class BoundedLengths(tp.Channel):
    """Tears off fragments with lengths uniform between two bounds, and loses nothing.

    The lengths are drawn independently from the left, and the last fragment is what remains, so
    it may be shorter. This is a random channel, not an adversary: a code designed for it makes no
    promise about the worst lengths.

    >>> BoundedLengths(shortest=4, longest=4).cuts(10, np.random.default_rng(0)).tolist()
    [4, 8]
    """

    name = "bounded-lengths"
    example = "shortest=100,longest=300"

    shortest: int = Field(ge=1, le=2**32, description="The least length, A, in bits.")
    longest: int = Field(ge=1, le=2**32, description="The greatest length, B, in bits.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.shortest > self.longest:
            raise ValueError(f"shortest={self.shortest} is above longest={self.longest}")
        return self

    def cuts(self, n: int, rng: np.random.Generator) -> tp.Integers:
        batch = 2 * n // (self.shortest + self.longest) + 8
        ends = np.zeros(1, np.int64)
        while ends[-1] < n:
            lengths = rng.integers(self.shortest, self.longest, batch, endpoint=True)
            ends = np.concatenate((ends, ends[-1] + np.cumsum(lengths)))
            batch = batch // 8 + 8
        return ends[1 : np.searchsorted(ends, n)]
