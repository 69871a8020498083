"""Linear algebra over GF(2), on 2-D bit arrays or on rows packed into 64-bit words.

>>> rank([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
2
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._bits import Bits, Integers, as_bits
from ._errors import InputError

__all__ = ["eliminate", "pack", "rank", "row_reduce", "solve", "unpack"]


def rank(a: ArrayLike) -> int:
    """The rank of a bit matrix."""
    matrix = as_bits(a, "the matrix", 2)
    return len(eliminate(pack(matrix), matrix.shape[1]))


def row_reduce(a: ArrayLike) -> Bits:
    """The reduced row echelon form of a bit matrix, as a new uint8 array of the same shape."""
    matrix = as_bits(a, "the matrix", 2)
    words = pack(matrix)
    eliminate(words, matrix.shape[1])
    return unpack(words, matrix.shape[1])


def solve(a: ArrayLike, b: ArrayLike) -> Bits:
    """The one `x` with `a @ x = b`, where `b` is a vector or a matrix. `a` need not be square.

    Raises:
        numpy.linalg.LinAlgError: If there is no solution, or more than one.
    """
    matrix = as_bits(a, "the matrix", 2)
    right = as_bits(b, "the right-hand side", 2 if np.ndim(b) == 2 else 1)
    rows, columns = matrix.shape
    if len(right) != rows:
        raise InputError(f"the matrix has {rows} rows, but the right-hand side has {len(right)}")
    system = np.column_stack((matrix, right))
    words = pack(system)
    found = len(eliminate(words, columns))
    reduced = unpack(words, system.shape[1])[:, columns:]
    if reduced[found:].any():
        raise np.linalg.LinAlgError("the equations contradict each other")
    if found < columns:
        raise np.linalg.LinAlgError(f"many solutions: rank {found} for {columns} unknowns")
    return reduced[:columns].reshape(columns, *right.shape[1:]).copy()


def pack(bits: Bits) -> NDArray[np.uint64]:
    """Bits to uint64 words along the last axis: column `c` is bit `c % 64` of word `c // 64`."""
    packed = np.packbits(bits, axis=-1, bitorder="little")
    padded = np.zeros((*packed.shape[:-1], -(-packed.shape[-1] // 8) * 8), np.uint8)
    padded[..., : packed.shape[-1]] = packed
    return padded.view(np.uint64)


def unpack(words: NDArray[np.uint64], columns: int) -> Bits:
    """The first `columns` bits of packed rows; the inverse of `pack`."""
    as_bytes = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(as_bytes, axis=-1, count=columns, bitorder="little")


def eliminate(words: NDArray[np.uint64], columns: int) -> Integers:
    """Reduce packed rows in place, by the method of four Russians; return the pivot columns.

    Pivots are sought in the first `columns` columns. Any further ones are carried along, as
    right-hand sides are.
    """
    if words.dtype != np.uint64 or words.ndim != 2 or not 0 <= columns <= 64 * words.shape[1]:
        raise InputError(f"expected a 2-D uint64 array that holds {columns} columns")
    from ._four_russians import eliminate as run

    return run(words, columns)
