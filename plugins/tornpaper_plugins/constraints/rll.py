"""Run-length-limited codes that frame each block of data with ones."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

import tornpaper as tp


def block_lengths(n: int) -> range:
    """The values of β worth trying; the best grows like the square root of log n."""
    return range(3, 12 + 4 * math.isqrt(n.bit_length()))


class _Framed(tp.Constraint):
    """Blocks of `beta` bits: `leading` ones, data, and a last one. The last block is cut short."""

    tight = True
    leading: ClassVar[int]

    beta: int | None = Field(None, ge=3, le=1024, description="The block length β.")

    def options(self, n: int) -> Sequence[Self]:
        return [self] if self.beta else [self.replace(beta=beta) for beta in block_lengths(n)]

    def data_length(self, length: int) -> int:
        blocks, rest = divmod(length, self._block())
        return blocks * self.longest_zero_run() + max(0, rest - self.leading)

    def encode(self, data: tp.Bits, length: int) -> tp.Bits:
        blocks = np.ones((-(-length // self._block()), self._block()), data.dtype)
        padded = np.ones((len(blocks), self.longest_zero_run()), data.dtype)
        padded.reshape(-1)[: len(data)] = data
        blocks[:, self.leading : -1] = padded
        return blocks.reshape(-1)[:length]

    def decode(self, word: tp.Bits, known: tp.Mask) -> tuple[tp.Bits, tp.Mask]:
        return self._strip(word), self._strip(known)

    def longest_zero_run(self) -> int:
        return self._block() - self.leading - 1

    def limit(self) -> float:
        return self.longest_zero_run() / self.beta if self.beta else 1.0

    def _strip(self, word: NDArray[Any]) -> NDArray[Any]:
        whole = len(word) - len(word) % self._block()
        blocks = word[:whole].reshape(-1, self._block())
        return np.concatenate((blocks[:, self.leading : -1].ravel(), word[whole + self.leading :]))

    def _block(self) -> int:
        if self.beta is None:
            raise tp.InputError(f"{self.name} needs beta outside a design")
        return self.beta


class Rll(_Framed):
    r"""Appends a one to every β−1 bits, so that at most β−1 zeros occur in a row.

    This is the $\mathrm{RLL}(0,\beta-1)$ code of rate $(\beta-1)/\beta$ (Liu and Raviv, Lemma 1).

    >>> Rll(beta=3).encode(np.zeros(5, np.uint8), 7).tolist()
    [0, 0, 1, 0, 0, 1, 0]
    """

    name = "rll"
    example = "beta=4"
    leading = 0


class RllFramed(_Framed):
    r"""Puts a one before and after every β−2 bits, so that at most β−2 zeros occur in a row.

    This is the $\mathrm{RLL}(0,\beta-2)$ code of rate $(\beta-2)/\beta$ (Liu and Raviv, Lemma 2).

    >>> RllFramed(beta=4).encode(np.zeros(3, np.uint8), 6).tolist()
    [1, 0, 0, 1, 1, 0]
    """

    name = "rll-framed"
    example = "beta=4"
    leading = 1
