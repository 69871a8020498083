"""The kernels behind `banded`.

Position i has the column that starts at row `starts[i]`. Its bits are never stored: they are
SplitMix64 of the code's key and the column's number, which is i for a message bit and
k + its row for a parity bit. A column is handled as `words + 1` machine words, aligned to
multiples of 64 rows and masked at both ends. Rows past the last are ignored.
"""

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel, trailing_zeros

Words = NDArray[np.uint64]
Starts = NDArray[np.int32]

SOLVED, DEPENDENT, CONTRADICTED = range(3)

ONE = np.uint64(1)


@kernel
def _mix(key: np.uint64, counter: int) -> np.uint64:
    z = key + np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ z >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return z ^ z >> np.uint64(31)


@kernel
def _column_word(i: int, start: int, w: int, k: int, words: int, key: np.uint64) -> np.uint64:
    """Word `w` of position i's column."""
    bits = _mix(key, (i if i < k else k + start) * 64 + w)
    first = ONE << np.uint64(start & 63)
    if w == 0:
        return bits & ~(first - ONE) | (first if i >= k else np.uint64(0))
    return bits & (first - ONE) if w == words else bits


@kernel
def deal_starts(n: int, k: int, width: int, key: np.uint64) -> Starts:
    """Each position's starting row; message and parity positions are shuffled separately."""
    checks = n - k
    starts = np.empty(n, np.int32)
    # Message columns come early by this much, so that at the design's erasure rate half a band
    # of columns is waiting at every row, and neither end of the matrix runs dry.
    lead = width * n // (2 * k)
    for i in range(n):
        if i < k:
            row, base = max(0, min((2 * i + 1) * checks // (2 * k) - lead, checks - width)), 0
        else:
            row, base = i - k, k
        other = base + np.int64(_mix(key, i) % np.uint64(i - base + 1))
        starts[i] = starts[other]
        starts[other] = row
    return starts


@kernel
def syndrome(word: tp.Bits, starts: Starts, k: int, words: int, key: np.uint64) -> Words:
    """The sum of the columns where `word` has a one."""
    used = (len(word) - k + 63) // 64
    total = np.zeros(used + words + 1, np.uint64)
    ones = np.empty(1024, np.int64)
    for first in range(0, len(word), 1024):
        count = 0
        for i in range(first, min(first + 1024, len(word))):  # no branch on a random bit
            ones[count] = i
            count += word[np.uint64(i)]
        for i in ones[:count]:
            start = int(np.int64(starts[np.uint64(i)]))
            for w in range(min(words + 1, used)):
                total[np.uint64((start >> 6) + w)] ^= _column_word(i, start, w, k, words, key)
    return total


@kernel
def fill_parity(
    word: tp.Bits, total: Words, starts: Starts, k: int, words: int, key: np.uint64
) -> None:
    """Set the parity bits that cancel the message's syndrome, by forward substitution."""
    checks = len(word) - k
    parity = np.zeros(checks + 64, np.uint8)
    for block in range((checks + 63) // 64):
        while total[block]:
            row = 64 * block + trailing_zeros(total[block])
            parity[row] = 1
            for w in range(words + 1):
                total[block + w] ^= _column_word(k, row, w, k, words, key)
    for i in range(k, len(word)):
        word[i] = parity[starts[i]]


@kernel
def _by_start(erased: tp.Integers, starts: Starts, checks: int) -> tuple[Starts, Starts]:
    """The erased positions in order of their starting rows, and those rows."""
    ends = np.zeros(checks + 2, np.int32)
    for i in erased:
        ends[starts[i] + 1] += 1
    for row in range(checks):
        ends[row + 1] += ends[row]
    ordered = np.empty(len(erased), np.int32)
    for i in erased:
        ordered[ends[starts[i]]] = i
        ends[starts[i]] += 1
    # Each row is the number of rows that end at or before its place in the order.
    rows = np.zeros(len(erased) + 1, np.int32)
    for row in range(checks):
        rows[ends[row]] += 1
    for c in range(len(erased)):
        rows[c + 1] += rows[c]
    return ordered, rows


@kernel
def _reduce(
    column: Words, at: int, span: int, pivots: Words, first: int, held: np.uint64
) -> np.uint64:
    """Add pivots until word `at` is clear or leads at a row without one; return those added.

    The time of a decode goes here, so the next four words stay in registers.
    """
    head, used = column[at], np.uint64(0)
    a, b, c, d = column[at + 1], column[at + 2], column[at + 3], column[at + 4]
    while head & (np.uint64(0) - head) & held:
        slot = np.uint64(first + trailing_zeros(head))
        used |= head & (np.uint64(0) - head)
        head ^= pivots[slot, 0]
        a, b = a ^ pivots[slot, 1], b ^ pivots[slot, 2]
        c, d = c ^ pivots[slot, 3], d ^ pivots[slot, 4]
    column[at], column[at + 1], column[at + 2], column[at + 3], column[at + 4] = head, a, b, c, d
    rest = used if span - at > 5 else np.uint64(0)
    while rest:
        for w in range(5, span - at):
            column[at + w] ^= pivots[first + trailing_zeros(rest), w]
        rest &= rest - ONE
    return used


@kernel
def fill_erasures(
    word: tp.Bits,
    erased: tp.Integers,
    total: Words,
    starts: Starts,
    k: int,
    words: int,
    key: np.uint64,
) -> int:
    """Solve for the erased bits, whose columns must add up to the syndrome `total`.

    Each column is reduced by the pivots before it until it has a leading row of its own. Rows
    above the current start are final, so the syndrome is reduced as they pass and only a ring
    of pivots is kept. The history of each reduction is then undone, last column first.
    """
    checks, span = len(word) - k, words + 1
    ordered, rows = _by_start(erased, starts, checks)
    ring = 128
    while ring < 64 * span:
        ring *= 2
    # A pivot's words start with that of its leading row. Four spare ones keep loops uniform.
    pivots, has_pivot = np.zeros((ring, span + 4), np.uint64), np.zeros(len(total), np.uint64)
    history, leads = np.zeros((len(ordered), span), np.uint64), np.empty(len(ordered), np.int32)
    column, chosen = np.zeros(span + 4, np.uint64), np.zeros(len(total), np.uint64)
    done = 0
    for c in range(len(ordered) + 1):
        start = int(np.int64(rows[c])) if c < len(ordered) else checks
        base = start >> 6
        while done < (base if c < len(ordered) else (checks + 63) // 64):
            while total[done]:
                row = 64 * done + trailing_zeros(total[done])
                if row >= checks:
                    break
                if not has_pivot[done] >> np.uint64(row & 63) & ONE:
                    return CONTRADICTED
                chosen[done] |= ONE << np.uint64(row & 63)
                for w in range(span):
                    total[done + w] ^= pivots[row & ring - 1, w]
            done += 1
        if c == len(ordered):
            break
        for w in range(span):
            column[w] = _column_word(int(np.int64(ordered[c])), start, w, k, words, key)
        row, at = checks, 0
        while at < span:
            history[c, at] = _reduce(
                column, at, span, pivots, 64 * (base + at) & ring - 1, has_pivot[base + at]
            )
            if column[at]:
                row = 64 * (base + at) + trailing_zeros(column[at])
                break
            at += 1
        if row >= checks:
            return DEPENDENT
        leads[c] = row
        has_pivot[base + at] |= ONE << np.uint64(row & 63)
        for w in range(span):
            pivots[row & ring - 1, w] = column[min(at + w, span)]
    for c in range(len(ordered) - 1, -1, -1):
        bit = chosen[leads[c] >> 6] >> np.uint64(leads[c] & 63) & ONE
        word[ordered[c]] = bit
        base = rows[c] >> 6
        for w in range(span):
            chosen[base + w] ^= history[c, w] * bit
    return SOLVED
