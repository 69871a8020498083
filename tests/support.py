"""Small helpers for the tests."""

import functools

import numpy as np
from hypothesis import strategies as st

import tornpaper as tp

seeds = st.integers(0, 2**32)


def bits(text):
    return np.array([int(c) for c in text], np.uint8)


def text(array):
    return "".join(map(str, array))


def random_bits(seed, *shape):
    return np.random.default_rng(seed).integers(0, 2, shape, dtype=np.uint8)


@functools.cache
def designed(scheme, channel="torn-paper:alpha=0.1", n=4096, target=0.01):
    return tp.design(scheme, channel, n, target)


def weave(frame, pilot, seed, fill=None):
    """A codeword of this frame with random or constant data, built by slicing."""
    word = np.zeros(frame.n, np.uint8)
    word[:: frame.m] = pilot
    for j in range(1, frame.m):
        length = len(word[j :: frame.m])
        data = random_bits([seed, j], frame.constraint.data_length(length))
        if fill is not None:
            data[:] = fill
        word[j :: frame.m] = frame.constraint.encode(data, length)
    return word


def knowledge(aligner, n, m, pilot="de-bruijn", constraint="none"):
    frame = tp.Frame(n, m, tp.component("pilot", pilot), tp.component("constraint", constraint))
    sequence = frame.pilot.sequence(frame.lane_length(0), tp.Stream(0))
    return tp.Knowledge(frame, {0: sequence}, aligner.index(frame, sequence))
