"""The paper's erasure code."""

import numpy as np

import tornpaper as tp
from tornpaper import gf2

from ._linear import contradiction, require_enough, underdetermined


class RandomLinear(tp.Erasure):
    r"""A dense random linear code, decoded by Gaussian elimination.

    This is Definition 2 of Liu and Raviv in systematic form: $H = [A \mid I]$ with $A$ uniform,
    and the message in the first k bits. With $e$ erasures and $r$ checks it fails with
    probability at most $2^{e-r}$. Memory is quadratic and time cubic, so beyond n ≈ 2^18 use
    `erasure=banded`.
    """

    name = "random-linear"
    ideal = True

    def build(self, n: int, k: int, stream: tp.Stream) -> tp.ErasureCode:
        return _DenseCode(n, k, stream)

    def memory(self, n: int, k: int) -> int:
        return 3 * (n - k) * (k + 63) // 8  # the matrix, and two copies while it is drawn or solved


class _DenseCode:
    def __init__(self, n: int, k: int, stream: tp.Stream) -> None:
        from . import _dense_kernels

        self._kernels, self.k = _dense_kernels, k
        words = -(-k // 64)
        self.checks = stream.words((n - k) * words).reshape(n - k, words)

    def encode(self, message: tp.Bits) -> tp.Bits:
        return np.concatenate((message, self._kernels.parities(self.checks, gf2.pack(message))))

    def decode(self, word: tp.Bits, known: tp.Mask) -> tp.Bits:
        k, erased = self.k, require_enough(known, self.k)
        message, missing = word[:k] * known[:k], np.flatnonzero(~known[:k])
        syndrome = self._kernels.parities(self.checks, gf2.pack(message)) ^ word[k:]
        # Only the erased message bits are unknowns, and only the checks that arrived equations.
        rows, count = np.flatnonzero(known[k:]), len(missing)
        system = self._kernels.restrict(self.checks, rows, missing, syndrome)
        rank = len(gf2.eliminate(system, count))
        solution = (system[:, count // 64] >> np.uint64(count % 64)).astype(np.uint8) & 1
        if solution[rank:].any():
            raise contradiction()
        if rank < count:
            raise underdetermined(erased, len(self.checks))
        message[missing] = solution[:count]
        return message
