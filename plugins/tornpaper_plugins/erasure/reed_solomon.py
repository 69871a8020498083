"""Reed–Solomon codes on bits."""

import numpy as np

import tornpaper as tp

from ._linear import contradiction

MAX_SYMBOL = 18


def symbol_size(n: int) -> int:
    """The least s ≥ 2 whose field has a point for each of the ⌈n/s⌉ symbols."""
    for s in range(2, MAX_SYMBOL + 1):
        if s * 2**s >= n:
            return s
    raise tp.DesignError(
        f"reed-solomon takes up to {MAX_SYMBOL * 2**MAX_SYMBOL:,} bits, not {n:,}; "
        "use erasure=banded"
    )


def _symbols(bits: tp.Bits | tp.Mask, s: int) -> tp.Integers:
    """Bits as symbols, the most significant first. The first symbol is the short one."""
    padded = np.concatenate((np.zeros(-len(bits) % s, np.uint8), np.asarray(bits, np.uint8)))
    symbols: tp.Integers = padded.reshape(-1, s) @ (1 << np.arange(s)[::-1])
    return symbols


class ReedSolomon(tp.Erasure):
    r"""A Reed-Solomon code on symbols of several bits: an erased bit erases its symbol.

    The $n$ bits form $N = \lceil n/s\rceil$ symbols of $\mathrm{GF}(2^s)$, with the least $s \ge 2$
    for which $N \le 2^s$; the first symbol may be short. They are the values at the field's
    elements $0, \dots, N - 1$ of a polynomial of degree below $N - P$, where
    $P = \lfloor (n - k)/s\rfloor$. The message is the first $k$ bits, and zeros fill its last
    symbol. It decodes if and only if at most $P$ symbols are erased, and otherwise fails openly.

    The field is galois's, modulo the lexicographically least primitive polynomial of degree $s$;
    loading it takes a few seconds in each process. Interpolation takes $O(s^2 2^s)$ steps, and
    $s \le 18$ allows 4,718,592 bits. Every burst wastes part of a symbol at each end, so
    expect a lower rate than from `banded`.
    """

    name = "reed-solomon"

    def build(self, n: int, k: int, stream: tp.Stream) -> tp.ErasureCode:
        return _SymbolCode(n, k)

    def load(self, known: tp.Mask) -> int:
        s = symbol_size(len(known))
        return min(len(known), s * int(np.count_nonzero(_symbols(~known, s))))

    def failure(self, n: int, k: tp.Integers, load: tp.Integers) -> tp.Floats:
        return np.asarray(load > n - k, np.float64)


class _SymbolCode:
    def __init__(self, n: int, k: int) -> None:
        self.n, self.k, self.s = n, k, symbol_size(n)
        from ._interpolation import field

        self.field = field(self.s)
        self.parities = (n - k) // self.s
        self.dimension = -(-n // self.s) - self.parities

    def encode(self, message: tp.Bits) -> tp.Bits:
        word = np.zeros(self.n, np.uint8)
        word[: self.k] = message
        return self._through(np.arange(self.dimension), word)

    def decode(self, word: tp.Bits, known: tp.Mask) -> tp.Bits:
        erased = _symbols(~known, self.s) != 0
        if (count := int(erased.sum())) > self.parities:
            raise tp.DecodeError(
                f"{count:,} symbols of {self.s} bits are erased and it can bear {self.parities:,}"
            )
        whole = self._through(np.flatnonzero(~erased)[: self.dimension], word * known)
        if ((whole != word) & known).any() or whole[self.k : self.n - self.parities * self.s].any():
            raise contradiction()
        return whole[: self.k]

    def _through(self, points: tp.Integers, word: tp.Bits) -> tp.Bits:
        """The codeword that agrees with `word` on these symbols."""
        symbols = _symbols(word, self.s)
        symbols = self.field.interpolate(points, symbols[points], len(symbols))
        bits = (symbols[:, None] >> np.arange(self.s)[::-1] & 1).astype(np.uint8).ravel()
        if bits[: -self.n].any():  # the short symbol came out too long
            raise contradiction()
        return bits[-self.n :]
