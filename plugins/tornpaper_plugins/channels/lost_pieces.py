"""Torn paper with lost pieces."""

import math
from collections.abc import Callable
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

import tornpaper as tp
from tornpaper import theory

from .torn_paper import TornPaper


class LostPieces(TornPaper):
    r"""Tears as `torn-paper` does, then loses each fragment with a chance set by its length.

    With $\kappa$ = length / $\log_2 n$, a fragment is always lost if $\kappa$ < `threshold`, and
    with probability `loss` if $\kappa$ < `safe`. From Python, `deletion` takes any function
    $\hat d(\kappa)$ in their place, and `jumps` says where it jumps. Files hold only its name,
    from which no capacity follows. The capacity is
    $\alpha^2\int_1^\infty (\kappa-1)(1-\hat d(\kappa))e^{-\alpha\kappa}\,d\kappa$
    (Ravi, Vahid and Shomorony).
    """

    name = "lost-pieces"
    example = "alpha=0.1,threshold=2,loss=0.05"

    threshold: float = Field(0, ge=0, description="Fragments under this many log2 n are lost.")
    loss: float = Field(0, ge=0, le=1, description="The chance of losing a longer one.")
    safe: float | None = Field(
        None, ge=0, description="Fragments of this many log2 n or more are never lost."
    )
    deletion: Callable[[float], float] | str | None = Field(
        None, description="From Python: the chance of loss as a function of κ."
    )
    jumps: tuple[Annotated[float, Field(ge=0)], ...] | None = Field(
        None, description="Each κ at which `deletion` jumps, for the capacity's quadrature."
    )

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if self.deletion is not None and (self.threshold or self.loss or self.safe is not None):
            raise ValueError("give either deletion, or threshold, loss and safe")
        if self.jumps is not None and self.deletion is None:
            raise ValueError("jumps describes the function deletion, and none is given")
        if self.safe is not None and self.safe < self.threshold:
            raise ValueError(
                f"safe={self.safe:g} contradicts threshold={self.threshold:g} above it"
            )
        return self

    def survives(self, lengths: tp.Integers, n: int, rng: np.random.Generator) -> tp.Mask:
        return rng.random(len(lengths)) >= self._chances(lengths / math.log2(max(n, 2)))

    def loses_pieces(self) -> bool:
        return bool(self.deletion or self.threshold or self.loss)

    def capacity(self, n: int) -> float | None:
        if isinstance(self.deletion, str):
            return None
        alpha = self._alpha(n)
        if self.deletion is not None:
            return theory.capacity(alpha, self.deletion, self.jumps or ())
        # Each fragment that arrives carries its length less the log2 n bits that place it.
        return self._steps(1, lambda k: theory.coverage(alpha, k) - alpha * math.exp(-alpha * k))

    def coverage(self, gamma: float, n: int) -> float | None:
        if isinstance(self.deletion, str):
            return None
        alpha = self._alpha(n)
        if self.deletion is not None:
            return theory.coverage(alpha, gamma, self.deletion, self.jumps or ())
        return self._steps(gamma, lambda k: theory.coverage(alpha, k))

    def _steps(self, start: float, tail: Callable[[float], float]) -> float:
        """What survives from `start` on, of a quantity whose total from κ on is `tail(κ)`."""
        spared = 0.0 if self.safe is None else tail(max(start, self.safe))
        return (1 - self.loss) * tail(max(start, self.threshold)) + self.loss * spared

    def _chances(self, kappa: tp.Floats) -> tp.Floats:
        if self.deletion is None:
            exposed = kappa < (math.inf if self.safe is None else self.safe)
            return np.where(kappa < self.threshold, 1.0, self.loss * exposed)
        if isinstance(self.deletion, str):
            raise tp.InputError(
                f"deletion={self.deletion} is only the name of a Python function; "
                "pass the function itself, as in tp.channel(spec, deletion=...)"
            )
        distinct, where = np.unique(kappa, return_inverse=True)
        chances = np.array([self.deletion(value) for value in distinct.tolist()], np.float64)
        for value, chance in zip(distinct, chances, strict=True):
            if not 0 <= chance <= 1:
                raise tp.InputError(
                    f"the deletion function is {chance} at {value:g}, not in [0, 1]"
                )
        return chances[where]
