"""The kernels behind `random-linear`."""

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel

Words = NDArray[np.uint64]


@kernel
def parities(rows: Words, vector: Words) -> tp.Bits:
    """The product of packed rows and a packed vector."""
    out = np.empty(len(rows), np.uint8)
    for i in range(len(rows)):
        total = np.uint64(0)
        for w in range(len(vector)):
            total ^= rows[i, w] & vector[w]
        for half in (32, 16, 8, 4, 2, 1):
            total ^= total >> np.uint64(half)
        out[i] = total & np.uint64(1)
    return out


@kernel
def restrict(matrix: Words, rows: tp.Integers, columns: tp.Integers, right: tp.Bits) -> Words:
    """Some rows and columns of a packed matrix, with `right` as one more column."""
    # Erasures come in bursts, so copy runs of columns that share a word at both ends.
    count, runs = len(columns), 0
    firsts = np.empty(count + 1, np.int64)
    for c in range(count):
        if c % 64 == 0 or columns[c] % 64 == 0 or columns[c] != columns[c - 1] + 1:
            firsts[runs] = c
            runs += 1
    firsts[runs] = count
    out = np.zeros((len(rows), count // 64 + 1), np.uint64)
    for i in range(len(rows)):
        source, target = matrix[rows[i]], out[i]
        for run in range(runs):
            to = np.uint64(firsts[run])
            at = np.uint64(columns[to])
            mask = ~np.uint64(0) >> np.uint64(64 - firsts[run + 1] + firsts[run])
            bits = source[at >> np.uint64(6)] >> (at & np.uint64(63)) & mask
            target[to >> np.uint64(6)] |= bits << (to & np.uint64(63))
        target[count >> 6] |= np.uint64(right[rows[i]]) << np.uint64(count & 63)
    return out
