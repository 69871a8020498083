"""The kernel behind the De Bruijn pilots."""

import numpy as np

import tornpaper as tp
from tornpaper.jit import kernel


@kernel
def concatenate_lyndon_words(order: int, length: int) -> tp.Bits:
    """The Lyndon words whose length divides `order`, in order, cut off at `length` ≤ 2^order."""
    out = np.zeros(length + order, np.uint8)
    word = np.zeros(order, np.uint8)
    size, filled = 1, 0
    while size and filled < length:
        if order % size == 0:
            for i in range(size):
                out[filled + i] = word[i]
            filled += size
        for i in range(size, order):
            word[i] = word[i - size]
        size = order
        while size and word[size - 1]:
            size -= 1
        if size:
            word[size - 1] = 1
    return out[:length]
