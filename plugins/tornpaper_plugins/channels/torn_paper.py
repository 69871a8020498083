"""The torn-paper channel."""

import math
from typing import Self

import numpy as np
from pydantic import Field, model_validator

import tornpaper as tp
from tornpaper import theory


class TornPaper(tp.Channel):
    r"""Cuts between any two bits independently with probability p, and loses nothing.

    Give either `p`, or `alpha` for $p = \alpha/\log_2 n$. One α is a different p at every
    length, so describe real media by `p`. The capacity is $e^{-\alpha}$ (Shomorony and Vahid).

    >>> TornPaper(alpha=0.1).figures(2**20)
    {'alpha': 0.1, 'p': 0.005}
    """

    name = "torn-paper"
    example = "alpha=0.1"

    alpha: float | None = Field(None, gt=0, description="α = p·log2 n.")
    p: float | None = Field(None, gt=0, le=1, description="The chance of a cut between two bits.")

    @model_validator(mode="after")
    def _one_of_two(self) -> Self:
        if (self.alpha is None) == (self.p is None):
            raise ValueError(f"give exactly one of alpha and p, as in {self.name}:alpha=0.1")
        return self

    def cuts(self, n: int, rng: np.random.Generator) -> tp.Integers:
        if n < 2:
            return np.zeros(0, np.int64)
        p = self.figures(n)["p"]
        batch = int(n * p + 4 * math.sqrt(n * p)) + 8
        ends = np.zeros(1, np.int64)
        while ends[-1] < n:
            lengths = np.minimum(rng.geometric(max(p, 1e-300), batch), n)
            ends = np.concatenate((ends, ends[-1] + np.cumsum(lengths)))
        return ends[1 : np.searchsorted(ends, n)]

    def figures(self, n: int) -> dict[str, float]:
        alpha = self._alpha(n)
        p = self.p or alpha / math.log2(n)
        if p > 1:
            raise tp.DesignError(f"alpha={alpha:g} at n = {n} makes p = {p:.3g}, which is above 1")
        return {"alpha": alpha, "p": p}

    def capacity(self, n: int) -> float | None:
        return theory.capacity(self._alpha(n))

    def coverage(self, gamma: float, n: int) -> float | None:
        return theory.coverage(self._alpha(n), gamma)

    def _alpha(self, n: int) -> float:
        return self.alpha or (self.p or 0.0) * math.log2(n)
