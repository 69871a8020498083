"""The paper's pilot."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import model_validator

import tornpaper as tp

from ..constraints.rll import RllFramed, block_lengths
from .de_bruijn import de_bruijn, least_order

if TYPE_CHECKING:
    from tornpaper.proofs import Grid, Obligation


class MarkerDeBruijn(tp.MarkerPilot):
    r"""A De Bruijn sequence under `rll-framed`, with a marker of β zeros every P bits.

    This is Definition 3 of Liu and Raviv, with $\bar q$ indexed at $t(P-\beta) + (j-\beta)$.
    P must be a multiple of β and at least 2β: only then do framing ones flank every marker, so
    that β zeros in a row occur nowhere else (Lemma 4).

    >>> "".join(map(str, MarkerDeBruijn(beta=4, period=12).sequence(24, tp.Stream(0))))
    '000010011011000010111111'
    """

    name = "marker-de-bruijn"
    example = "beta=4,period=12"

    @model_validator(mode="after")
    def _markers_meet_blocks(self) -> Self:
        beta, period = self.beta, self.period
        if beta and period and (period % beta or period < 2 * beta):
            nearest = max(2, round(period / beta)) * beta
            raise ValueError(
                f"the period must be a multiple of beta={beta} and at least twice it, "
                f"but is {period}; try period={nearest}"
            )
        if period and not beta and not _divisors(period):
            raise ValueError(f"no beta from 3 to half the period divides period={period}")
        return self

    def options(self, n: int) -> Sequence[Self]:
        if self.period:
            betas = [self.beta] if self.beta else _divisors(self.period)
            return [self.replace(beta=beta) for beta in betas]
        # A period much longer than the De Bruijn order only lengthens the window.
        order = n.bit_length()
        return [
            self.replace(beta=beta, period=beta * blocks)
            for beta in ([self.beta] if self.beta else block_lengths(n))
            for blocks in range(2, order // (beta - 2) + 4)
        ]

    def sequence(self, length: int, stream: tp.Stream) -> tp.Bits:
        return self.embed(de_bruijn(self.q_length(length)), length)

    def q_length(self, length: int) -> int:
        return self._framing().data_length(self._between_markers(length))

    def order(self, length: int) -> int:
        return least_order(self.q_length(length))

    def embed(self, q: tp.Bits, length: int) -> tp.Bits:
        beta, period = self._settings()
        framed = self._framing().encode(q, self._between_markers(length))
        pilot = np.zeros(length, q.dtype)
        pilot[np.resize(np.arange(period) >= beta, length)] = framed
        return pilot

    def obligations(self, grid: "Grid") -> Iterable["Obligation"]:
        from ._marker_proofs import refutations

        # A subclass may have mended what these refute.
        return refutations(grid.shapes) if type(self) is MarkerDeBruijn else ()

    def _between_markers(self, length: int) -> int:
        beta, period = self._settings()
        periods, rest = divmod(length, period)
        return periods * (period - beta) + max(0, rest - beta)

    def _framing(self) -> RllFramed:
        return RllFramed.model_construct(beta=self._settings()[0])

    def _settings(self) -> tuple[int, int]:
        if self.beta is None or self.period is None:
            raise tp.InputError(f"{self.name} needs beta and period outside a design")
        return self.beta, self.period


def _divisors(period: int) -> list[int]:
    return [beta for beta in range(3, min(period // 2, 1024) + 1) if period % beta == 0]
