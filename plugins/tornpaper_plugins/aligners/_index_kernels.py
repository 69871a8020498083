"""The kernels that find a fragment's candidates for `unique-match`.

`grid[j, t]` is bit t of lane j, for the sorted known `lanes`.
"""

import numpy as np

import tornpaper as tp
from tornpaper.jit import kernel, trailing_zeros

from ._list_kernels import Pool, U, Words, is_free

LONGEST_LIST = 512
KEY_BITS = 32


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
    entries = np.zeros(size + 1, np.uint64)  # look-ups read one past the last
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
    queries, size = np.empty((m * kinds // count, 6), np.int64), 0
    hits = np.empty(16 * (LONGEST_LIST + m) + 1, np.int64)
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
            _make_queries(piece, ahead, kinds, depth, queries)
            total = _look_up(queries, firsts, entries, hits)
            if total > 0:
                total = _confirm(piece, hits[:total], queries, grid, lanes, taken, n, found)
        lists[row, 0], lists[row, 1], lists[row, 2] = batch[row], size, total
        size += max(total, 0)
    return lists, pool[:size]


@kernel
def _make_queries(
    piece: tp.Bits, ahead: tp.Integers, kinds: int, depth: int, queries: tp.Integers
) -> None:
    """For each way to lie: first known bit, key, the key's unused bits, range of buckets."""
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
            queries[q, 3], queries[q, 4] = bucket, bucket + (1 << max(0, depth - held))
            q += 1


@kernel
def _look_up(queries: tp.Integers, firsts: Pool, entries: Words, hits: tp.Integers) -> int:
    """The entries whose keys match, each as its query's number and its position; or −1.

    On long codewords nearly every load misses the cache. Loops without branches let the misses
    overlap, so the first two only fetch.
    """
    effort = 0
    for q in range(len(queries)):
        queries[q, 3], queries[q, 4] = firsts[U(queries[q, 3])], firsts[U(queries[q, 4])]
        effort += queries[q, 4] - queries[q, 3]
    if effort >= len(hits):
        return -1
    for q in range(len(queries)):
        queries[q, 5] = entries[U(queries[q, 3])]
    count = 0
    for q in range(len(queries)):
        key, shift, entry = U(queries[q, 1]), U(32 + queries[q, 2]), U(queries[q, 5])
        for e in range(queries[q, 3], queries[q, 4]):
            hits[U(count)] = q << 32 | np.int64(entry & U(0xFFFFFFFF))
            count += entry >> shift == key
            entry = entries[U(e + 1)]
    return count


@kernel
def _confirm(
    piece: tp.Bits,
    hits: tp.Integers,
    queries: tp.Integers,
    grid: tp.Bits,
    lanes: tp.Integers,
    taken: Words,
    n: int,
    found: Pool,
) -> int:
    """Keep the hits that are free, and that agree beyond a full key too."""
    count = 0
    for hit in hits:
        start = (hit & 0xFFFFFFFF) - queries[hit >> 32, 0]
        if start < 0 or start + len(piece) > n or not is_free(taken, start, start + len(piece)):
            continue
        if queries[hit >> 32, 2] or _agrees(piece, start, grid, lanes):
            if count == LONGEST_LIST:
                return -1
            found[count] = start
            count += 1
    return count
