"""Moving bits between fragments, codewords and lanes."""

import numpy as np
from numpy.typing import NDArray

from .._bits import Bits, Integers, Mask
from ..jit import kernel

Words = NDArray[np.uint64]

ALL = ~np.uint64(0)


@kernel
def gather(word: Bits, starts: Integers, lengths: Integers) -> Bits:
    """The pieces of `word`, end to end."""
    out = np.empty(lengths.sum(), np.uint8)
    at = 0
    for i in range(len(starts)):
        source, target = word[starts[i] :], out[at:]
        for b in range(lengths[i]):
            target[b] = source[b]
        at += lengths[i]
    return out


@kernel
def interleave(lanes: Bits, n: int) -> Bits:
    """Bit `m·t + j` from `lanes[j, t]`, in tiles that stay in cache."""
    m, rows = lanes.shape
    out = np.empty((rows, m), np.uint8)
    for first in range(0, rows, 32):
        tile = out[first : first + 32]
        for j in range(m):
            source = lanes[j, first:]
            for t in range(len(tile)):
                tile[t, j] = source[t]
    return out.ravel()[:n]


@kernel
def cover(covered: Words, starts: Integers, lengths: Integers) -> None:
    """Set the bits of these intervals."""
    for i in range(len(starts)):
        at, stop = starts[i], starts[i] + lengths[i]
        while at < stop:
            count = min(64 - (at & 63), stop - at)
            covered[at >> 6] |= ALL >> np.uint64(64 - count) << np.uint64(at & 63)
            at += count


@kernel
def place(
    values: Words,
    covered: Words,
    n: int,
    bits: Bits,
    offsets: Integers,
    starts: Integers,
    placed: Integers,
) -> int:
    """Copy in the fragments that `placed` lacks; return one that does not fit, or −1."""
    for i in range(len(starts)):
        at = starts[i]
        if at < 0 or placed[i] >= 0:
            continue
        piece = bits[offsets[i] : offsets[i + 1]]
        if at > n - len(piece):
            return i
        while len(piece):
            count, shift = min(64 - (at & 63), len(piece)), np.uint64(at & 63)
            chunk = np.uint64(0)
            for b in range(count):
                chunk |= np.uint64(piece[b]) << np.uint64(b)
            span = ALL >> np.uint64(64 - count) << shift
            if (values[at >> 6] ^ chunk << shift) & covered[at >> 6] & span:
                return i
            values[at >> 6] |= chunk << shift
            covered[at >> 6] |= span
            at, piece = at + count, piece[count:]
        placed[i] = starts[i]
    return -1


@kernel
def read_lane(values: Words, covered: Words, lane: int, m: int, length: int) -> tuple[Bits, Mask]:
    """Every m-th bit of both packed arrays."""
    word, known = np.empty(length, np.uint8), np.empty(length, np.bool_)
    for t in range(length):
        at = np.uint64(lane + m * t)
        w, b = at >> np.uint64(6), at & np.uint64(63)
        word[t] = values[w] >> b & np.uint64(1)
        known[t] = covered[w] >> b & np.uint64(1)
    return word, known
