"""The kernels that keep the candidate lists of `unique-match`.

`taken` has a bit set for each position under a placed fragment. A row of `lists` is a fragment,
where its candidate starts begin in `pool`, and their count.
"""

import math

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel

Words = NDArray[np.uint64]
Pool = NDArray[np.int32]

# In log2 of the candidates expected by chance. One fragment at URGENT sets off a listing, and all
# up to WORTH_LISTING join it, so that the index is built a few times and not for every lane.
URGENT, WORTH_LISTING = 3.0, 6.0

ALL = ~np.uint64(0)
U = np.uint64


@kernel
def is_free(taken: Words, start: int, stop: int) -> bool:
    first, last = start >> 6, (stop - 1) >> 6
    mask = ALL << U(start & 63)
    for w in range(first, last):
        if taken[U(w)] & mask:
            return False
        mask = ALL
    return not taken[U(last)] & mask & ALL >> U(63 - (stop - 1 & 63))


@kernel
def sift(
    bits: tp.Bits,
    offsets: tp.Integers,
    lists: tp.Integers,
    pool: Pool,
    lane_bits: tp.Bits,
    lane: int,
    m: int,
) -> None:
    """Drop the candidates that disagree with one more lane."""
    for row in range(len(lists)):
        base, first = offsets[lists[row, 0]], lists[row, 1]
        length, kept = offsets[lists[row, 0] + 1] - base, first
        for c in range(first, first + lists[row, 2]):
            start = np.int64(pool[U(c)])
            t = np.int64(np.uint32(start - lane + m - 1) // np.uint32(m))
            at, differs = m * t + lane - start, 0
            for step in range((length + m - 1) // m):  # a count that the processor can predict
                inside = at < length
                differs |= (
                    bits[U(base + at * inside)] ^ lane_bits[U((t + step) * inside)]
                ) & inside
                at += m
            pool[U(kept)] = start
            kept += 1 - differs
        lists[row, 2] = kept - first


@kernel
def settle(
    offsets: tp.Integers, lists: tp.Integers, pool: Pool, taken: Words, starts: tp.Integers
) -> int:
    """Place each fragment with one free candidate, until none is left; return the rows kept."""
    rows, moved = len(lists), True
    while moved:
        kept, moved = 0, False
        for row in range(rows):
            f, first, count = lists[row, 0], lists[row, 1], lists[row, 2]
            length, free = offsets[f + 1] - offsets[f], 0
            while free < min(count, 2):  # two free candidates are enough to wait
                start = int(np.int64(pool[first + free]))
                if is_free(taken, start, start + length):
                    free += 1
                else:
                    count -= 1
                    pool[first + free] = pool[first + count]
            if count == 1:
                at = starts[f] = np.int64(pool[first])
                stop, moved = at + length, True
                while at < stop:
                    step = min(64 - (at & 63), stop - at)
                    taken[at >> 6] |= ALL >> U(64 - step) << U(at & 63)
                    at += step
            elif count:
                lists[kept, 0], lists[kept, 1], lists[kept, 2] = f, first, count
                kept += 1
        rows = kept
    return rows


@kernel
def compact(lists: tp.Integers, pool: Pool) -> Pool:
    """The pool without the candidates that were dropped."""
    size = 0
    for row in range(len(lists)):
        for c in range(lists[row, 2]):
            pool[size + c] = pool[lists[row, 1] + c]
        lists[row, 1] = size
        size += lists[row, 2]
    return pool[:size]


@kernel
def _ones(word: np.uint64) -> int:
    """A population count, in the form that LLVM turns into one instruction."""
    word = word - (word >> U(1) & U(0x5555555555555555))
    word = (word & U(0x3333333333333333)) + (word >> U(2) & U(0x3333333333333333))
    word = (word + (word >> U(4))) & U(0x0F0F0F0F0F0F0F0F)
    return int(np.int64(word * U(0x0101010101010101) >> U(56)))


@kernel
def count_due(
    offsets: tp.Integers,
    unlisted: tp.Integers,
    bars: tp.Floats,
    taken: Words,
    n: int,
    density: float,
) -> int:
    """How many of the unlisted fragments, which go longest first, to list now.

    `bars` keeps a fragment whose list was cut off from asking again before its odds improve.
    """
    free, edges = n, 0
    for word in taken:
        free -= _ones(word)
        edges += _ones(word ^ word << U(1)) - _ones(word & U(1))
    if free == 0:
        return 0
    # Were the gaps' lengths exponential, this many bits of surprise would come with each bit.
    per_bit = density + (edges / 2 + 1) / free / math.log(2)
    room, due, urgent = math.log2(free), 0, False
    for f in unlisted:
        expected = room - per_bit * (offsets[f + 1] - offsets[f])
        if expected > WORTH_LISTING:
            break
        due += 1
        urgent |= expected <= URGENT and room - density * 64 < bars[f]
    if not urgent:
        return 0
    for f in unlisted[:due]:
        bars[f] = room - density * 64 - 1
    return due
