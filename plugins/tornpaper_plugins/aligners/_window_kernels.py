"""The kernels behind `long-window`."""

import numpy as np

import tornpaper as tp
from tornpaper.jit import kernel

PLACE_BITS = 26
MOST_REPEATS = 256  # a window that a pilot repeats more often than this places nothing


@kernel
def list_windows(pilot: tp.Bits, width: int) -> tp.Integers:
    """Each window of the pilot as a number, with its index in the low bits."""
    windows = np.empty(max(0, len(pilot) - width + 1), np.int64)
    number = 0
    for t in range(len(pilot)):
        number = (number << 1 | pilot[t]) & (1 << width) - 1
        if t >= width - 1:
            windows[t - width + 1] = number << PLACE_BITS | t - width + 1
    return windows


@kernel
def match_lanes(
    bits: tp.Bits,
    offsets: tp.Integers,
    pilot: tp.Bits,
    windows: tp.Integers,
    n: int,
    m: int,
    threshold: int,
    width: int,
) -> tp.Integers:
    """The start of each long fragment that has just one lane in the pilot, at just one place."""
    starts = np.full(len(offsets) - 1, -1, np.int64)
    for f in range(len(starts)):
        piece = bits[offsets[f] : offsets[f + 1]]
        matches = 0
        for lane in range(m if len(piece) >= threshold else 0):
            own, number = piece[lane::m], 0
            for t in range(width):
                number = number << 1 | own[t]
            low, high = 0, len(windows)
            while low < high:
                middle = (low + high) >> 1
                if windows[middle] >> PLACE_BITS < number:
                    low = middle + 1
                else:
                    high = middle
            for at in range(low, len(windows)):
                if windows[at] >> PLACE_BITS != number or matches > 1:
                    break
                place = windows[at] & (1 << PLACE_BITS) - 1
                start = place * m - lane
                if at - low >= MOST_REPEATS:
                    matches = 2
                elif 0 <= start <= n - len(piece):
                    t = width
                    while t < len(own) and own[t] == pilot[place + t]:
                        t += 1
                    if t == len(own):
                        matches, starts[f] = matches + 1, start
        if matches > 1:
            starts[f] = -1
    return starts
