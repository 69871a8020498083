"""The capacity proof's code."""

import numpy as np

import tornpaper as tp

from ._orders import node_budget, unique
from ._trials import Trials

MAX_K = 16
MAX_LENGTH = 1024
SEARCHED_BITS = 2**23


class RandomCode(tp.Scheme):
    """A seeded random codebook, searched in full, for k up to 16 and n up to 1024.

    This is the code of the capacity proof. The decoder returns the one codeword that the fragments
    fit into without overlap, so pieces may be lost. It fails if there are two such codewords, or
    if it runs out of `nodes`. Time and memory grow as $2^k n$, hence the limits, and a design that
    chooses k itself keeps $2^k n$ within $2^{23}$. From about n = 32 it is mostly these limits that
    set the rate, not the channel.

    The error target holds for any message chosen without knowledge of the seed.
    """

    name = "random-code"

    nodes: int = node_budget()

    def design(self, goal: tp.Goal) -> tp.Code:
        self._require_size(goal.n)
        most = self.k or min(MAX_K, goal.n, (SEARCHED_BITS // goal.n).bit_length() - 1)
        trials = Trials(goal, nanoseconds=goal.n * 2**most / 4)
        if self.k is not None:
            return trials.least_error([self])
        trials.require_reach(self.name)
        return trials.highest_rate([self.replace(k=k) for k in range(most, 0, -1)])

    def build(self, n: int, stream: tp.Stream) -> tp.Codec:
        self._require_size(n)
        if self.k is None:
            raise tp.DesignError(f"{self.name} is not resolved: design it first")
        return _Codebook(n, self.k, stream, self.nodes)

    def _require_size(self, n: int) -> None:
        if n > MAX_LENGTH or (self.k or 0) > MAX_K:
            asked = f"n = {n}" if n > MAX_LENGTH else f"k = {self.k}"
            raise tp.DesignError(
                f"{self.name} searches all its codewords, so it takes k up to {MAX_K} and n up to "
                f"{MAX_LENGTH}, not {asked}; use the scheme successive"
            )


class _Codebook:
    def __init__(self, n: int, k: int, stream: tp.Stream, nodes: int) -> None:
        from . import _codebook_kernels

        self.kernels, self.k, self.nodes = _codebook_kernels, k, nodes
        self.book = stream.child("codebook", n, k).words(n * max(1, 2**k // 64)).reshape(-1, n)

    def encode(self, message: tp.Bits) -> tp.Bits:
        index = int(message @ (1 << np.arange(self.k)))
        word: tp.Bits = (self.book[index // 64] >> np.uint64(index % 64) & 1).astype(np.uint8)
        return word

    def decode(self, fragments: tp.Fragments) -> tp.Bits:
        pieces = sorted((piece.tobytes() for piece in fragments), key=lambda p: (-len(p), p))
        outcome, index = self.kernels.search(
            self.book,
            2**self.k,
            np.frombuffer(b"".join(pieces), np.uint8),
            np.cumsum([0, *map(len, pieces)]),
            np.array([a == b for a, b in zip(pieces, [b"", *pieces], strict=False)]),
            self.nodes,
        )
        unique(outcome, "codeword", self.nodes)
        return (index >> np.arange(self.k) & 1).astype(np.uint8)
