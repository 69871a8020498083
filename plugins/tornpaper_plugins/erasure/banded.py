"""A random linear code that decodes in linear time."""

import numpy as np
from pydantic import Field

import tornpaper as tp

from ._linear import contradiction, require_enough, underdetermined


class Banded(tp.Erasure):
    r"""A random linear code with a banded parity-check matrix, decoded in linear time.

    Each column of $H$ is `width` random bits from its own starting row. The starts are evenly
    spread, and dealt to the positions by a seeded permutation that breaks up bursts.
    Elimination in order of start never leaves the band. The parity columns are triangular, so
    encoding needs no elimination. With at most `width` checks the code is simply dense.

    On long lanes the band costs some redundancy beyond a dense code's, about
    $\ln(r/\varepsilon)/(2\,\text{width})$ of the $r$ checks at most for a failure rate
    $\varepsilon$. The design counts it.
    """

    name = "banded"
    ideal = True

    width: int = Field(256, ge=64, le=2048, multiple_of=64, description="The band's width in bits.")

    def build(self, n: int, k: int, stream: tp.Stream) -> tp.ErasureCode:
        return _BandedCode(n, k, self.width, stream)

    def failure(self, n: int, k: tp.Integers, load: tp.Integers) -> tp.Floats:
        # Along the rows, erased columns less rows used is a Brownian bridge that ends `spare`
        # down. Columns become dependent where it climbs a band's width, or half of one from
        # either end, since the band starts half full. Eight bits allow for chance dependence.
        spare = np.maximum(n - k - load, 0)
        variance = np.maximum(load * (1 - load / n), 1e-9)
        whole, half = self.width - 8.0, self.width / 2 - 8.0
        inside = (1 + 2 * (2 * whole + spare) * (whole + spare) / variance) * _passage(
            whole, spare, variance
        )
        band = (inside + 2 * _passage(half, spare, variance)) * (n - k > self.width)
        chance: tp.Floats = np.minimum(1.0, super().failure(n, k, load) + band)
        return chance

    def memory(self, n: int, k: int) -> int:
        return 4 * n


def _passage(height: float, spare: tp.Integers, variance: tp.Floats) -> tp.Floats:
    """The chance that the bridge ever climbs this high above its start."""
    return np.exp(-np.minimum(2 * height * (height + spare) / variance, 700.0))


class _BandedCode:
    def __init__(self, n: int, k: int, width: int, stream: tp.Stream) -> None:
        from . import _band_kernels

        self._kernels, self.k, self.words = _band_kernels, k, width // 64
        self.key, shuffle_key = stream.child(width).words(2)
        self.starts = _band_kernels.deal_starts(n, k, width, shuffle_key)

    def encode(self, message: tp.Bits) -> tp.Bits:
        word = np.zeros(len(self.starts), np.uint8)
        word[: self.k] = message
        syndrome = self._kernels.syndrome(word, self.starts, self.k, self.words, self.key)
        self._kernels.fill_parity(word, syndrome, self.starts, self.k, self.words, self.key)
        return word

    def decode(self, word: tp.Bits, known: tp.Mask) -> tp.Bits:
        erased, word = require_enough(known, self.k), word * known
        code = self.starts, self.k, self.words, self.key
        syndrome = self._kernels.syndrome(word, *code)
        outcome = self._kernels.fill_erasures(word, np.flatnonzero(~known), syndrome, *code)
        if outcome == self._kernels.DEPENDENT:
            raise underdetermined(erased, len(word) - self.k)
        if outcome == self._kernels.CONTRADICTED:
            raise contradiction()
        return word[: self.k]
