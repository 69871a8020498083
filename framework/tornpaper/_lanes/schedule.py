"""Which lanes to decode together, when aligning and decoding take turns.

Every turn pays a margin of its own, and every lane that shares a turn misses what the lanes
before it in that turn would have placed. A rough model of both finds the best grouping; the
calibration that follows does not rely on it.
"""

import math
from statistics import NormalDist

import numpy as np

from .._design import Goal
from .._interfaces import Erasure
from .codec import MAX_MEMORY
from .lengths import Lengths

_TURNS = 20  # about how many turns share the error budget
_FEEDBACK = 1.25  # unplaced fragments leave more room, which makes the rest harder to place
_SPARES = np.geomspace(1, 2**20, 120).astype(np.int64)


def best_groups(
    m: int, erasure: Erasure, goal: Goal, lengths: Lengths
) -> tuple[float, tuple[int, ...]]:
    """The modelled message length, and the number of lanes in each turn."""
    n, budget = goal.n, max(goal.target / _TURNS, 1e-300)
    margin = -NormalDist().inv_cdf(budget)
    best: dict[int, tuple[float, tuple[int, ...]]] = {m: (0.0, ())}
    for known in range(m - 1, 0, -1):
        share = 0.0
        for _ in range(3):  # a fragment needs as many known bits as it takes to name a free place
            threshold = m / known * math.log2(max(2.0, n * (1 - share)))
            share, spread = lengths.coverage(threshold)
        choices, size = [], 1
        # Aligned powers of two are evenly spread in the codeword, under bit reversal.
        while known % size == 0 and known + size <= m:
            length = size * n // m
            erased = length * (1 - share)
            if size > 1 and erasure.memory(length, int(length * share)) > MAX_MEMORY * size / m / 2:
                break
            rounding = min(erased, lengths.left_out(threshold) / 6)
            load = erased + margin * math.sqrt((_FEEDBACK * length * spread) ** 2 + rounding)
            later, groups = best[known + size]
            choices.append((later + _dimension(erasure, length, load, budget), (size, *groups)))
            size *= 2
        best[known] = max(choices)
    return best[1]


def _dimension(erasure: Erasure, length: int, load: float, budget: float) -> float:
    """The largest k that bears this load. The margin has paid for most of the code's own risk."""
    ks = length - math.ceil(load) - _SPARES
    ks = ks[ks > 0]
    if not len(ks):
        return 0.0
    safe = ks[erasure.failure(length, ks, np.array(math.ceil(load))) <= math.sqrt(budget) / 4]
    return float(safe[0] + math.ceil(load) - load) if len(safe) else 0.0
