"""The kernels behind `unique-match`.

`grid[j, t]` is bit t of lane j, for the sorted known `lanes`. `taken` has a bit set for each
position under a placed fragment. A row of `lists` is a fragment, where its candidate starts
begin in `pool`, and their count.
"""

import math

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel, trailing_zeros

Words = NDArray[np.uint64]
Pool = NDArray[np.int32]

# In log2 of the candidates expected by chance. One fragment at URGENT sets off a listing, and all
# up to WORTH_LISTING join it, so that the index is built a few times and not for every lane.
URGENT, WORTH_LISTING = 3.0, 6.0
LONGEST_LIST = 512

KEY_BITS = 32
ALL = ~np.uint64(0)
U = np.uint64


@kernel
def _is_free(taken: Words, start: int, stop: int) -> bool:
    first, last = start >> 6, (stop - 1) >> 6
    mask = ALL << U(start & 63)
    for w in range(first, last):
        if taken[U(w)] & mask:
            return False
        mask = ALL
    return not taken[U(last)] & mask & ALL >> U(63 - (stop - 1 & 63))


@kernel
def _agrees(piece: tp.Bits, start: int, grid: tp.Bits, lanes: tp.Integers) -> bool:
    m = len(grid)
    for t in range(start // m, (start + len(piece) - 1) // m + 1):
        for lane in lanes:
            at = m * t + lane - start
            if 0 <= at < len(piece) and piece[at] != grid[lane, t]:
                return False
    return True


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
                if _is_free(taken, start, start + length):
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


@kernel
def find_gaps(taken: Words, n: int, shortest: int) -> tp.Integers:
    """The free intervals of at least `shortest` bits, as rows of start and stop."""
    gaps = np.empty((n // shortest + 1, 2), np.int64)
    count, start, carry = 0, 0, U(0)
    for w in range(len(taken)):
        changes = taken[w] ^ (taken[w] << U(1) | carry)
        carry = taken[w] >> U(63)
        while changes:
            at = 64 * w + trailing_zeros(changes)
            changes &= changes - U(1)
            if start < 0:
                start = at
                continue
            if at - start >= shortest:
                gaps[count, 0], gaps[count, 1] = start, at
                count += 1
            start = -1
    if start >= 0 and n - start >= shortest:
        gaps[count, 0], gaps[count, 1] = start, n
        count += 1
    return gaps[:count]


@kernel
def count_kinds(lanes: tp.Integers, m: int) -> int:
    """After how many known lanes their spacing repeats. Lanes of one kind share their queries."""
    count = len(lanes)
    for kinds in range(1, count):
        repeats = count % kinds == 0 and m * kinds % count == 0
        for r in range(count - kinds if repeats else 0):
            repeats &= lanes[r + kinds] - lanes[r] == m * kinds // count
        if repeats:
            return kinds
    return count


@kernel
def build_index(
    grid: tp.Bits, lanes: tp.Integers, kinds: int, gaps: tp.Integers, shortest: int
) -> tuple[Words, Pool, int]:
    """The known positions in the gaps, bucketed by kind of lane and by the bits that follow.

    Returns entries of key and position, each bucket's first entry, and the key bits that
    choose a bucket.
    """
    m, count = len(grid), len(lanes)
    rank = np.zeros(m + 1, np.int64)  # how many known lanes come before each lane
    for lane in lanes:
        rank[lane + 1] = 1
    for j in range(m):
        rank[j + 1] += rank[j]
    size = 0
    for g in range(len(gaps)):
        size += (gaps[g, 1] // m - gaps[g, 0] // m) * count
        size += rank[gaps[g, 1] % m] - rank[gaps[g, 0] % m]
    depth = 0
    while kinds << depth + 1 <= size:
        depth += 1
    loose, homes = np.empty(size, np.uint64), np.empty(size, np.int32)
    firsts = np.zeros((kinds << depth) + 2, np.int32)
    kind, spacing = np.empty(count, np.int64), np.empty(count, np.int64)
    for r in range(count):
        kind[r], spacing[r] = r % kinds, (lanes[r] - lanes[r - 1] - 1) % m + 1
    size = 0
    for g in range(len(gaps)):
        start, stop = gaps[g, 0], gaps[g, 1]
        t, r, key = stop // m, rank[stop % m], 0
        while True:
            t, r = (t, r - 1) if r else (t - 1, count - 1)
            at = m * t + lanes[r]
            if at < start:
                break
            key = key >> 1 | int(np.int64(grid[lanes[r], t])) << KEY_BITS - 1
            # A fragment's first known bit lies less than one spacing from its start.
            if stop - at + spacing[r] > shortest:
                loose[size] = U(key) << U(32) | U(at)
                homes[size] = kind[r] << depth | key >> KEY_BITS - depth
                firsts[homes[size] + 2] += 1
                size += 1
    for b in range(2, len(firsts)):
        firsts[b] += firsts[b - 1]
    entries = np.empty(size, np.uint64)
    for e in range(size):
        entries[firsts[homes[e] + 1]] = loose[e]
        firsts[homes[e] + 1] += 1
    return entries, firsts, depth


@kernel
def _try_every_start(
    piece: tp.Bits, grid: tp.Bits, lanes: tp.Integers, gaps: tp.Integers, found: Pool
) -> int:
    """For a fragment so short that it may hold no known bit, which the index cannot find."""
    count, effort = 0, 0
    for g in range(len(gaps)):
        effort += 1
        for start in range(gaps[g, 0], gaps[g, 1] - len(piece) + 1):
            effort += 1
            if count == LONGEST_LIST or effort > 64 * LONGEST_LIST:
                return -1
            if _agrees(piece, start, grid, lanes):
                found[count] = start
                count += 1
    return count


@kernel
def list_candidates(
    bits: tp.Bits,
    offsets: tp.Integers,
    batch: tp.Integers,
    grid: tp.Bits,
    lanes: tp.Integers,
    gaps: tp.Integers,
    kinds: int,
    entries: Words,
    firsts: Pool,
    depth: int,
    taken: Words,
    n: int,
) -> tuple[tp.Integers, Pool]:
    """Every free start that agrees, for each fragment. The count is −1 if it was cut off."""
    m, count = len(grid), len(lanes)
    # ahead[r + i] − ahead[r] is the way from known lane r to the i-th known bit after it.
    ahead = np.empty(count + KEY_BITS + 1, np.int64)
    for i in range(len(ahead)):
        ahead[i] = lanes[i % count] + m * (i // count)
    widest = 0
    for r in range(count):
        widest = max(widest, ahead[r + 1] - ahead[r])
    lists, pool = np.empty((len(batch), 3), np.int64), np.empty(4 * LONGEST_LIST, np.int32)
    queries, size = np.empty((m * kinds // count, 5), np.int64), 0
    for row in range(len(batch)):
        if size + LONGEST_LIST > len(pool):
            grown = np.empty(2 * len(pool), np.int32)
            for c in range(size):
                grown[c] = pool[c]
            pool = grown
        piece, found = bits[offsets[batch[row]] : offsets[batch[row] + 1]], pool[size:]
        if len(piece) < widest:
            total = _try_every_start(piece, grid, lanes, gaps, found)
        else:
            _make_queries(piece, ahead, kinds, firsts, depth, queries)
            total = _look_up(piece, queries, entries, grid, lanes, taken, n, found)
        lists[row, 0], lists[row, 1], lists[row, 2] = batch[row], size, total
        size += max(total, 0)
    return lists, pool[:size]


@kernel
def _make_queries(
    piece: tp.Bits, ahead: tp.Integers, kinds: int, firsts: Pool, depth: int, queries: tp.Integers
) -> None:
    """For each way to lie: first known bit, key, the key's unused bits, range of entries."""
    q, length = 0, len(piece)
    for r in range(kinds):
        spacing = ahead[r] - ahead[r - 1] if r else ahead[kinds] - ahead[kinds - 1]
        held = 1
        while held < KEY_BITS and ahead[r + held] - ahead[r] < length:
            held += 1
        for lead in range(spacing):
            base = lead - ahead[r]
            while base + ahead[r + held - 1] >= length:
                held -= 1
            key = 0
            for i in range(held):
                key = key << 1 | piece[U(base + ahead[U(r + i)])]
            unused = KEY_BITS - held
            bucket = r << depth | key << unused >> KEY_BITS - depth
            queries[q, 0], queries[q, 1], queries[q, 2] = lead, key, unused
            queries[q, 3] = firsts[U(bucket)]
            queries[q, 4] = firsts[U(bucket + (1 << max(0, depth - held)))]
            q += 1


@kernel
def _look_up(
    piece: tp.Bits,
    queries: tp.Integers,
    entries: Words,
    grid: tp.Bits,
    lanes: tp.Integers,
    taken: Words,
    n: int,
    found: Pool,
) -> int:
    count, effort = 0, 0
    for q in range(len(queries)):
        lead, key, unused = queries[q, 0], U(queries[q, 1]), queries[q, 2]
        effort += queries[q, 4] - queries[q, 3]
        if effort > 64 * (LONGEST_LIST + len(queries)):
            return -1
        for e in range(queries[q, 3], queries[q, 4]):
            if entries[U(e)] >> U(32 + unused) != key:
                continue
            start = np.int64(entries[U(e)] & U(0xFFFFFFFF)) - lead
            if (
                start < 0
                or start + len(piece) > n
                or not _is_free(taken, start, start + len(piece))
            ):
                continue
            if unused or _agrees(piece, start, grid, lanes):
                if count == LONGEST_LIST:
                    return -1
                found[count] = start
                count += 1
    return count
