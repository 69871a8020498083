"""The design of an interleaved scheme: rank by fragment lengths, try the best, calibrate one."""

import math
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from .._code import Code
from .._design import Goal
from .._errors import DesignError
from .._interfaces import Constraint, Pilot
from .._interfaces.aligner import Frame
from .._planning import Planner
from .._progress import progress
from .calibration import Calibration
from .codec import check_memory

if TYPE_CHECKING:
    from .scheme import Interleaved

_FEWEST_TO_RANK = 12


class Lengths:
    """The fragment lengths of some runs of a channel, pooled."""

    def __init__(self, goal: Goal) -> None:
        kept, squares, count, runs = [], 0.0, 0, 0
        while runs < 500 and count < 200_000:
            tearing = goal.channel.tear(goal.n, goal.stream.child("lengths", runs).rng())
            every = np.diff(tearing.cuts, prepend=0, append=goal.n).astype(np.float64)
            kept.append(tearing.lengths)
            squares, count, runs = squares + (every**2).sum(), count + len(every), runs + 1
        self.fragments = count / runs
        self._sorted = np.sort(np.concatenate(kept))
        shares = np.append(self._sorted / goal.n, 0.0)[::-1]
        self._sums = np.cumsum(shares)[::-1] / runs
        self._squares = np.cumsum(shares**2)[::-1] / runs
        self._all_squares = squares / goal.n**2 / runs

    def coverage(self, threshold: float) -> tuple[float, float]:
        """Mean and standard deviation of the share of bits in fragments at least this long."""
        first = np.searchsorted(self._sorted, math.ceil(threshold))
        share, long = self._sums[first], self._squares[first]
        variance = long * (1 - share) ** 2 + (self._all_squares - long) * share**2
        return float(share), math.sqrt(max(variance, 0.0))


def design(scheme: "Interleaved", goal: Goal) -> Code:
    """See `Scheme.design`."""
    lengths = Lengths(goal)
    shortlist = _shortlist(scheme, goal, lengths)
    if scheme.lane_k is None:
        _check_memory_early(shortlist[0], goal.n, lengths)
    best = _try_out(shortlist, goal, lengths)
    runs = best.affordable_runs(lengths.fragments)
    with progress(f"Calibrating {scheme.name}", runs) as advance:
        loads = best.loads(goal.stream.child("final"), runs, advance)
    planner = Planner(best.erasure, [best.lengths[j - 1] for j in best.order], loads)
    if scheme.lane_k is not None:
        ks = np.array([scheme.lane_k[j - 1] for j in best.order])
    elif scheme.k is not None:
        ks = planner.for_total(scheme.k)
    else:
        ks = planner.for_target(goal.target)
    if not ks.any():
        raise DesignError(
            f"no positive rate meets the target {goal.target:g} at n = {goal.n} on "
            f"{goal.channel}: too few fragments can be placed; raise n or the target"
        )
    lane_k = tuple(ks[np.argsort(best.order)].tolist())
    check_memory(best.erasure, best.lengths, lane_k)
    return goal.code(best.scheme.replace(k=sum(lane_k), lane_k=lane_k), planner.error(ks))


def fitting_pairs(scheme: "Interleaved", n: int) -> list[tuple[Pilot, Constraint]]:
    """Each pilot setting with the roomiest constraint setting that the aligner accepts."""
    probe = max(n, 2**16)
    constraints = sorted(scheme.constraint.options(n), key=lambda c: -c.data_length(probe))
    pairs, objection = [], "its components offer no settings at this length"
    for pilot in scheme.pilot.options(n):
        for constraint in constraints:
            reason = scheme.aligner.objection(pilot, constraint)
            if reason is None:
                pairs.append((pilot, constraint))
                break
            objection = reason
    if not pairs:
        raise DesignError(f"{scheme.name}: {objection}")
    return pairs


def _shortlist(scheme: "Interleaved", goal: Goal, lengths: Lengths) -> list["Interleaved"]:
    """The most promising settings, best first, each with another number of lanes."""
    n, pairs = goal.n, fitting_pairs(scheme, goal.n)
    margin = -NormalDist().inv_cdf(goal.target)
    ranked, exact = [], True
    for m in scheme._lane_choices(n):
        scored = []
        for pilot, constraint in pairs:
            frame = Frame(n, m, pilot, constraint)
            room = (m - 1) * constraint.data_length(n // m)
            threshold = scheme.aligner.threshold(frame)
            exact = exact and threshold is not None
            share, spread = lengths.coverage(threshold or 0.9 * m * math.log2(n))
            score = room * (share - margin * spread) - 2 * (m - 1)
            holds = room + m > (scheme.k or 0)
            scored.append(((holds, room if scheme.in_turns else score), frame))
        ranked.append(max(scored, key=lambda entry: entry[0]))
    if not scheme.in_turns:  # in turns, the order of `lane_counts` is the better guide
        ranked.sort(key=lambda entry: entry[0], reverse=True)
    shortlist = []
    for (_, _), frame in ranked[: 3 if exact else 4]:
        candidate = scheme.replace(m=frame.m, pilot=frame.pilot, constraint=frame.constraint)
        shortlist.append(candidate)
    return shortlist


def _check_memory_early(candidate: "Interleaved", n: int, lengths: Lengths) -> None:
    """Refuse what is too large even at a likely rate, and spare the user the calibration."""
    assert candidate.erasure is not None
    frame, sizes = candidate._frame(n), candidate._code_lengths(n)
    share = lengths.coverage(candidate.aligner.threshold(frame) or frame.m * math.log2(n))[0]
    if not candidate.in_turns and candidate.k is None:
        check_memory(candidate.erasure, sizes, tuple(int(share * size) for size in sizes))


def _try_out(shortlist: list["Interleaved"], goal: Goal, lengths: Lengths) -> Calibration:
    """The best of a shortlist, by a few runs of each on the same tearings."""
    first = Calibration(shortlist[0], goal)
    runs = first.affordable_runs(lengths.fragments) // 8
    if len(shortlist) == 1 or runs < (_FEWEST_TO_RANK if first.scheme.in_turns else 2):
        return first
    scored = []
    with progress(f"Searching {first.scheme.name}", runs * len(shortlist)) as advance:
        for each in [first, *(Calibration(scheme, goal) for scheme in shortlist[1:])]:
            loads = each.loads(goal.stream.child("search"), runs, advance)
            sizes = [each.lengths[j - 1] for j in each.order]
            planner = Planner(each.erasure, sizes, loads, trusted=True)
            k = each.scheme.k
            if k is None:
                scored.append((float(planner.for_target(goal.target).sum()), each))
            else:
                error = planner.error(planner.for_total(k)) if k <= sum(sizes) else 2.0
                scored.append((-error, each))
    return max(scored, key=lambda entry: entry[0])[1]
