r"""Lagrange interpolation over GF(2^s) in time O(s²·2^s), by Walsh–Hadamard transforms.

The polynomial through the points $S$ is $f(x) = W(x) \sum_{i \in S} f(i) / (W(i)(x + i))$, where
$W(x) = \prod_{i \in S, i \ne x} (x + i)$. As $x + i$ is an XOR, both $\log W$ and the sum are XOR
convolutions. Unsigned integers wrap on the way, which leaves the bits that are read intact.
"""

import functools
from typing import Any

import galois
import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel

from .._polynomials import PRIMITIVE

Planes = NDArray[np.uint32]


@kernel
def _transform(rows: NDArray[Any]) -> None:
    """The Walsh–Hadamard transform of each column, in place."""
    flat, half = rows.reshape(rows.size), rows.shape[1]
    while half < len(flat):
        for first in range(0, len(flat), 2 * half):
            low, high = flat[first : first + half], flat[first + half : first + 2 * half]
            for i in range(half):
                low[i], high[i] = low[i] + high[i], low[i] - high[i]
        half *= 2


@kernel
def _multiply(a: Planes, b: Planes, product: Planes) -> None:
    """Add the product of two polynomials, row by row."""
    for x in range(len(a)):
        for i in range(a.shape[1]):
            factor, into = a[x, i], product[x, i:]
            for j in range(b.shape[1]):
                into[j] += factor * b[x, j]


def _powers(s: int) -> tp.Integers:
    """All powers of a generator of GF(2^s)."""
    # galois would compile for seconds for every field. Its mode belongs to a class that it shares
    # among callers, so take the generator x², which gives another class than the usual x.
    square = 4 if s > 2 else 3
    gf = galois.GF(
        2**s,
        irreducible_poly=PRIMITIVE[s],
        primitive_element=square,
        verify=False,
        compile="python-calculate",
    )
    powers = gf([1])
    for _ in range(s):
        powers = np.concatenate((powers, powers * (powers[-1] * gf(square))))
    return np.array(powers[:-1], np.int64)


class Field:
    """GF(2^s), with its elements as integers whose bit i is the coefficient of x^i."""

    def __init__(self, s: int) -> None:
        self.s, self.size = s, 2**s
        self.powers = _powers(s)
        self.logs = np.zeros(2**s, np.int64)
        self.logs[self.powers] = np.arange(2**s - 1)
        self._log_spectrum = self.logs.astype(np.uint64)[:, None]
        _transform(self._log_spectrum)
        self._inverse_spectrum = self._spectrum(np.append(0, self.powers[-self.logs[1:]]))

    def interpolate(self, points: tp.Integers, values: tp.Integers, count: int) -> tp.Integers:
        """The values at 0 … count − 1 of the polynomial of least degree through these."""
        s = self.s
        chosen = np.zeros((self.size, 1), np.uint64)
        chosen[points] = 1
        _transform(chosen)
        chosen *= self._log_spectrum
        _transform(chosen)
        log_w = (chosen[:count, 0] >> np.uint64(s)).astype(np.int64)
        weights = np.zeros(self.size, np.int64)
        weights[points] = self._scale(values, -log_w[points])
        product = np.zeros((self.size, 2 * s - 1), np.uint32)
        _multiply(self._spectrum(weights), self._inverse_spectrum, product)
        _transform(product)
        monomials = self.powers[self.logs[2] * np.arange(2 * s - 1) % (self.size - 1)].astype(
            np.uint32
        )
        sums = np.bitwise_xor.reduce((product[:count] >> s & 1) * monomials, axis=1)
        result = self._scale(sums, log_w)
        result[points] = values
        return result

    def _scale(self, values: tp.Integers, logs: tp.Integers) -> tp.Integers:
        scaled: tp.Integers = self.powers[(self.logs[values] + logs) % (self.size - 1)]
        scaled[values == 0] = 0
        return scaled

    def _spectrum(self, values: tp.Integers) -> Planes:
        planes: Planes = (values[:, None] >> np.arange(self.s) & 1).astype(np.uint32)
        _transform(planes)
        return planes


field = functools.cache(Field)
