"""What a decoder receives."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ._bits import Bits, Integers, as_bits
from ._errors import InputError, excerpt


class Fragments(Sequence[Bits]):
    """A sequence of bit arrays, held as one flat array.

    Attributes:
        bits: All fragments end to end, uint8.
        offsets: Fragment `i` is `bits[offsets[i]:offsets[i + 1]]`; int64, shape `(len + 1,)`.
        lengths: Each fragment's length; int64, shape `(len,)`.
    """

    def __init__(self, bits: ArrayLike, lengths: ArrayLike) -> None:
        self.bits: Bits = as_bits(bits, "the fragments")
        self.lengths: Integers = np.array(lengths, np.int64, ndmin=1)
        self.offsets: Integers = np.concatenate(([0], np.cumsum(self.lengths)))
        if self.offsets[-1] != len(self.bits) or (self.lengths < 0).any():
            raise InputError(f"the lengths do not divide up the {len(self.bits)} bits given")

    @classmethod
    def of(cls, pieces: Iterable[ArrayLike]) -> "Fragments":
        """Fragments from any iterable of bit arrays."""
        if isinstance(pieces, Fragments):
            return pieces
        if not isinstance(pieces, Iterable):
            raise InputError(f"the fragments must be a list of bit arrays, not {excerpt(pieces)}")
        # Plain byte vectors are checked once, together: there may be a million of them.
        arrays = [
            piece
            if type(piece) is np.ndarray and piece.dtype == np.uint8 and piece.ndim == 1
            else as_bits(piece, f"fragment {i}")
            for i, piece in enumerate(pieces)
        ]
        return cls(np.concatenate(arrays) if arrays else [], [len(array) for array in arrays])

    def __len__(self) -> int:
        return len(self.lengths)

    def __iter__(self) -> Iterator[Bits]:
        return (self.bits[start:stop] for start, stop in pairwise(self.offsets.tolist()))

    @overload
    def __getitem__(self, index: int) -> Bits: ...
    @overload
    def __getitem__(self, index: slice) -> "Fragments": ...
    def __getitem__(self, index: int | slice) -> "Bits | Fragments":
        if isinstance(index, slice):
            return gather(self.bits, self.offsets[:-1][index], self.lengths[index])
        i = range(len(self))[index]
        return self.bits[self.offsets[i] : self.offsets[i + 1]]

    def __repr__(self) -> str:
        return f"<{len(self)} fragments, {len(self.bits)} bits>"


def gather(word: Bits, starts: Integers, lengths: Integers) -> Fragments:
    """The pieces of `word` with these starts and lengths, in that order."""
    from ._lanes import kernels

    starts, lengths = (np.ascontiguousarray(a, np.int64) for a in (starts, lengths))
    return Fragments(kernels.gather(word, starts, lengths), lengths)
