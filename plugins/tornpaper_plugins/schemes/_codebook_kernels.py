"""The search of a random codebook. Bit `c % 64` of `book[c // 64, x]` is bit x of codeword c."""

import numpy as np
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.jit import kernel, trailing_zeros

from ._orders import AMBIGUOUS, EXHAUSTED, FOUND, NOTHING


@kernel
def holders(group: NDArray[np.uint64], piece: tp.Bits) -> np.uint64:
    """Which of 64 codewords contain the piece."""
    found = np.uint64(0)
    for at in range(len(group) - len(piece) + 1):
        match = ~np.uint64(0)
        for i in range(len(piece)):
            match &= group[at + i] ^ (np.uint64(piece[i]) - np.uint64(1))
            if i % 12 == 11 and not match:  # rarely, so that the branch is predicted
                break
        found |= match
    return found


@kernel
def fit(
    word: tp.Bits, bits: tp.Bits, offsets: tp.Integers, repeats: tp.Mask, budget: int
) -> tuple[bool, int]:
    """Whether the fragments fit into the word without overlap, and the budget that is left.

    A bit of `word` gets 2 added while a fragment lies on it, and so matches nothing.
    """
    count, f, at = len(repeats), 0, 0
    starts = np.zeros(count, np.int64)
    while f < count and budget >= 0:
        first, length = offsets[f], offsets[f + 1] - offsets[f]
        budget -= 1 + len(word) // 16
        matched = 0
        while matched < length and at + length <= len(word):
            if word[at + matched] == bits[first + matched]:
                matched += 1
            else:
                at, matched = at + 1, 0
        if matched == length:
            for x in range(at, at + length):
                word[x] += 2
            starts[f] = at
            f += 1
            # Equal fragments are interchangeable, so they go in from left to right.
            at = at + length if f < count and repeats[f] else 0
        elif f == 0:
            break
        else:
            f -= 1
            for x in range(starts[f], starts[f] + offsets[f + 1] - offsets[f]):
                word[x] -= 2
            at = starts[f] + 1
    return f == count, budget


@kernel
def search(
    book: NDArray[np.uint64],
    size: int,
    bits: tp.Bits,
    offsets: tp.Integers,
    repeats: tp.Mask,
    budget: int,
) -> tuple[int, int]:
    """The outcome, and the codeword that the fragments fit; they come longest first."""
    outcome, found = NOTHING, 0
    word = np.zeros(book.shape[1], np.uint8)
    for g in range(len(book)):
        left = ~np.uint64(0) >> np.uint64(max(0, 64 - size))
        for f in range(len(repeats)):
            if left:
                left &= holders(book[g], bits[offsets[f] : offsets[f + 1]])
        while left:
            c = trailing_zeros(left)
            left &= left - np.uint64(1)
            for x in range(len(word)):
                word[x] = (book[g, x] >> np.uint64(c)) & np.uint64(1)
            fits, budget = fit(word, bits, offsets, repeats, budget)
            if fits and outcome == FOUND:
                return AMBIGUOUS, 0
            if budget < 0:
                return EXHAUSTED, 0
            if fits:
                outcome, found = FOUND, 64 * g + c
    return outcome, found
