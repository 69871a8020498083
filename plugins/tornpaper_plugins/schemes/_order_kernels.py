"""The checks of the nested codes, and the search over fragment orders.

Check bits come in runs, one to a row `(begin, end, start)`, in order and closed by a row that
begins at n. A run with `start` ≥ 0 is the VT parity of bits `start` to `begin − 1`. Both kinds of
check follow from running sums, so a fragment is tried without reading its message bits.
"""

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel

from ._orders import AMBIGUOUS, EXHAUSTED, FIXED, FOUND, HASHED, NOTHING

Words = NDArray[np.uint64]


@kernel
def hash_bit(state: np.uint64) -> int:
    """The top bit of SplitMix64's output function."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(state >> np.uint64(63)))


@kernel
def fill_checks(word: tp.Bits, runs: tp.Integers, keys: Words, powers: Words) -> None:
    """Set the check bits of a word whose message bits are in place."""
    state, done = np.uint64(0), 0
    for r in range(len(runs) - 1):
        begin, end, start = runs[r, 0], runs[r, 1], runs[r, 2]
        due = 0
        if start >= 0:
            for x in range(start, begin):
                due += (x - start + 1) * word[x]
            due %= end - start + 1
        for x in range(begin, end):
            if start == HASHED:
                for i in range(done, x):
                    state += powers[i] * word[i]
                done = x
                word[x] = hash_bit(state + keys[x])
            elif start == FIXED:
                word[x] = keys[x] & np.uint64(1)
            else:
                word[x] = due >= end - x
                due -= (end - x) * word[x]


@kernel
def search(
    bits: tp.Bits,
    offsets: tp.Integers,
    copies: tp.Integers,
    runs: tp.Integers,
    next_run: tp.Integers,
    keys: Words,
    powers: Words,
    budget: int,
    word: tp.Bits,
) -> int:
    """Try all orders of distinct fragments, each used `copies` times; the survivor is in `word`."""
    n, count = len(word), len(copies)
    # Before bit i of fragment f, at index i + f: Σ power·bit and Σ place·bit, counted within f.
    sums, moments = np.zeros(len(bits) + count, np.uint64), np.zeros(len(bits) + count, np.uint64)
    after, before = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    deepest = 1
    for f in range(count):
        deepest += copies[f]
        for i in range(offsets[f], offsets[f + 1]):
            sums[i + f + 1] = sums[i + f] + powers[i - offsets[f]] * bits[i]
            moments[i + f + 1] = moments[i + f] + np.uint64((i - offsets[f]) * bits[i])
        after[f], before[f + 1] = f + 1, f  # a ring of the fragments left, through `count`
    before[0] = count
    # At each depth: the fragment, where it starts, and the two sums over all that is before it.
    path, starts = np.zeros(deepest, np.int64), np.zeros(deepest, np.int64)
    path_sums, path_moments = np.zeros(deepest, np.uint64), np.zeros(deepest, np.uint64)
    outcome, depth, f = NOTHING, 0, after[count]
    while budget >= 0:
        if f == count:
            if depth == 0:
                return outcome
            depth -= 1
            f = path[depth]
            after[before[f]], before[after[f]] = f, f
            copies[f] += 1
            f = after[f]
            continue
        path[depth], at = f, starts[depth]
        stop, shift = at + offsets[f + 1] - offsets[f], offsets[f] - at
        holds, compared, r = True, 0, next_run[at]
        while holds and runs[r, 0] < stop:
            begin, end, start = runs[r, 0], runs[r, 1], runs[r, 2]
            due = 0
            if start >= 0:
                d = depth
                for x, sign in ((begin, 1), (start, -1)):
                    while starts[d] > x:
                        d -= 1
                    i = offsets[path[d]] + path[d] + x - starts[d]
                    moment = np.int64(path_moments[d] + moments[i]) + starts[d] * np.int64(sums[i])
                    due += sign * (moment - (start - 1) * np.int64(path_sums[d] + sums[i]))
                due %= end - start + 1
            for x in range(begin if start >= 0 else max(begin, at), min(end, stop)):
                if start == HASHED:
                    bit = hash_bit(path_sums[depth] + powers[at] * sums[x + shift + f] + keys[x])
                elif start == FIXED:
                    bit = int(np.int64(keys[x] & np.uint64(1)))
                else:
                    bit = 1 if due >= end - x else 0
                    due -= (end - x) * bit
                compared += 1
                if x >= at and bit != bits[x + shift]:
                    holds = False
                    break
            r += 1
        budget -= 1 + compared // 32  # so that nodes bound the time at any length
        if holds and stop == n:
            budget -= n // 32
            for d in range(depth + 1):
                first = offsets[path[d]]
                for i in range(first, offsets[path[d] + 1]):
                    if outcome == FOUND and word[starts[d] + i - first] != bits[i]:
                        return AMBIGUOUS
                    word[starts[d] + i - first] = bits[i]
            outcome = FOUND
        if not holds or stop == n:
            f = after[f]
            continue
        i = offsets[f + 1] + f
        path_sums[depth + 1] = path_sums[depth] + powers[at] * sums[i]
        path_moments[depth + 1] = path_moments[depth] + moments[i] + np.uint64(at) * sums[i]
        depth += 1
        starts[depth] = stop
        copies[f] -= 1
        if copies[f] == 0:
            after[before[f]], before[after[f]] = after[f], before[f]
        f = after[count]
    return EXHAUSTED
