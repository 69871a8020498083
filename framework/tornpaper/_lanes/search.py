"""The design of an interleaved scheme: rank by fragment lengths, try the best, calibrate one."""

import math
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from .._bits import Integers
from .._code import Code
from .._design import Goal
from .._errors import DesignError
from .._interfaces import Constraint, Pilot
from .._interfaces.aligner import Frame
from .._interfaces.pilot import MarkerPilot
from .._planning import Planner
from .._progress import progress
from .board import Group
from .calibration import Calibration
from .codec import check_memory
from .lengths import Lengths
from .schedule import best_groups

if TYPE_CHECKING:
    from .scheme import Interleaved

# Twice the lanes take longer to decode, so they must raise the modelled rate by this much.
_WORTH_MORE_LANES = 2e-4
_SHORTLIST = 3
_SLOW = 50_000  # fragments in a run, from which a calibration for nothing would take long


def design(scheme: "Interleaved", goal: Goal) -> Code:
    """See `Scheme.design`."""
    lengths = Lengths(goal)
    ranked = (_in_turns if scheme.in_turns else _in_one_pass)(scheme, goal, lengths)
    best = _try_out(ranked, goal, lengths)
    runs = best.affordable_runs(lengths.fragments)
    with progress(f"Calibrating {scheme.name}", runs) as advance:
        loads = best.loads(goal.stream.child("final"), runs, advance)
        loads = best.with_rare_loss(loads, lengths.fragments)
    planner = Planner(best.erasure, best.lengths, loads)
    if scheme.lane_k is not None:
        ks = np.array([group.k for group in best.groups])
    elif scheme.k is not None:
        ks = planner.for_total(scheme.k)
    else:
        ks = planner.for_target(goal.target)
    if not ks.any():
        raise _no_rate(goal)
    check_memory(best.erasure, zip(best.lengths, ks.tolist(), strict=True))
    lane_k = scheme.lane_k or _share_out(best.groups, ks.tolist())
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


def _in_one_pass(scheme: "Interleaved", goal: Goal, lengths: Lengths) -> list["Interleaved"]:
    """The most promising setting for each number of lanes, best first."""
    n, pairs = goal.n, fitting_pairs(scheme, goal.n)
    margin = -NormalDist().inv_cdf(min(goal.target, 0.5))

    def coverage(frame: Frame) -> tuple[float, float]:
        if threshold := scheme.aligner.threshold(frame):
            return lengths.coverage(threshold)
        # Take it to need a little less than in the limit, of the pilot bits that tell something.
        needed = 0.9 * (scheme.aligner.limit(frame.pilot) or 1.0) * math.log2(n)
        return lengths.coverage(frame.m * needed / _telling_share(frame.pilot))

    def score(frame: Frame, checks: float = 0.0) -> tuple[bool, float]:
        lanes, size = frame.m - 1, frame.constraint.data_length(n // frame.m)
        share, spread = coverage(frame)
        spare = math.log2(lanes) + math.hypot(margin * spread * size, checks)
        return lanes * size + frame.m > (scheme.k or 0), lanes * (size * share - spare)

    frames = [
        max((Frame(n, m, *pair) for pair in pairs), key=score) for m in scheme._lane_choices(n)
    ]
    # A spare check only halves a lane's own chance of failing, so even an untorn lane needs some.
    frames.sort(key=lambda frame: score(frame, -math.log2(goal.target)), reverse=True)
    ranked = [scheme.replace(m=f.m, pilot=f.pilot, constraint=f.constraint) for f in frames]
    if scheme.k is None and scheme.lane_k is None:  # spare the user a calibration for nothing
        assert scheme.erasure is not None
        share, sizes = coverage(frames[0])[0], [g.length for g in ranked[0]._groups(n)]
        check_memory(scheme.erasure, [(size, int(share * size)) for size in sizes])
    return ranked


def _in_turns(scheme: "Interleaved", goal: Goal, lengths: Lengths) -> list["Interleaved"]:
    """The number of lanes and their grouping that the model of turns prefers."""
    assert scheme.erasure is not None
    pilot, constraint = max(
        fitting_pairs(scheme, goal.n),
        key=lambda pair: (pair[1].data_length(goal.n), _telling_share(pair[0])),
    )
    choices, groups = scheme._lane_choices(goal.n), scheme.groups
    if scheme.aligner.threshold(Frame(goal.n, choices[0], pilot, constraint)) is not None:
        return _in_one_pass(scheme, goal, lengths)  # more known lanes do not help this aligner
    if groups is None and scheme.lane_k is None:
        plans = {m: best_groups(m, scheme.erasure, goal, lengths) for m in choices}
        roomy = [m for m in plans if goal.n * (m - 1) // m >= (scheme.k or 0)] or choices[-1:]
        m = max(roomy, key=lambda m: plans[m][0] / goal.n - _WORTH_MORE_LANES * math.log2(m))
        choices, groups = [m], plans[m][1]
        if not plans[m][0] and scheme.k is None and lengths.fragments > _SLOW:
            raise _no_rate(goal)
    return [scheme.replace(m=choices[0], groups=groups, pilot=pilot, constraint=constraint)]


def _try_out(ranked: list["Interleaved"], goal: Goal, lengths: Lengths) -> Calibration:
    """The best by a few runs on the same tearings: the first few, then the leader's neighbours."""
    first = Calibration(ranked[0], goal)
    runs = first.affordable_runs(lengths.fragments) // 8
    if len(ranked) == 1 or runs < 2:
        return first
    untried = {scheme.m or 0: scheme for scheme in ranked}
    counts, todo = sorted(untried), list(untried)[:_SHORTLIST]
    best, most = first, -math.inf
    while todo:
        with progress(f"Searching {first.scheme.name}", runs * len(todo)) as advance:
            for scheme in map(untried.pop, todo):
                each = first if scheme is first.scheme else Calibration(scheme, goal)
                merit = _merit(each, each.loads(goal.stream.child("search"), runs, advance))
                if merit > most:
                    best, most = each, merit
        at = counts.index(best.frame.m)
        todo = [m for m in counts[max(0, at - 1) : at + 2] if m in untried]
    return best


def _merit(candidate: Calibration, loads: Integers) -> float:
    """The k that these runs allow or, where k is given, minus its error."""
    planner = Planner(candidate.erasure, candidate.lengths, loads, trusted=True)
    if (k := candidate.scheme.k) is None:
        return float(planner.for_target(candidate.goal.target).sum())
    return -planner.error(planner.for_total(k)) if k <= sum(candidate.lengths) else -2.0


def _telling_share(pilot: Pilot) -> float:
    """The share of a pilot's bits that differ from one position to the next."""
    return pilot.q_length(2**20) / 2**20 if isinstance(pilot, MarkerPilot) else 1.0


def _no_rate(goal: Goal) -> DesignError:
    return DesignError(
        f"no positive rate meets the target {goal.target:g} at n = {goal.n} on "
        f"{goal.channel}: too few fragments can be placed; raise n or the target"
    )


def _share_out(groups: list[Group], ks: list[int]) -> tuple[int, ...]:
    """The k of lanes 1 to m−1: each group's, in proportion to its lanes' sizes."""
    lane_k: dict[int, int] = {}
    for group, k in zip(groups, ks, strict=True):
        ends = np.cumsum(group.sizes) * k // max(1, group.length)
        lane_k |= zip(group.lanes, np.diff(ends, prepend=0).tolist(), strict=True)
    return tuple(lane_k[lane] for lane in sorted(lane_k))
