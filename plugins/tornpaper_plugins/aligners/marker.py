"""The paper's aligner."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

import tornpaper as tp

if TYPE_CHECKING:
    from tornpaper.proofs import Grid, Obligation


class Marker(tp.Aligner):
    r"""Finds the pilot's lane by its marker, then the position by its De Bruijn window.

    These are Algorithms 1 and 2 of Liu and Raviv. It places every fragment of at least $mW$
    bits and no other, where $W$ is the least pilot window that holds a whole marker and a full
    De Bruijn window at every offset. Unlike the printed Algorithm 2, it takes each bit's role
    from its offset modulo P, so that a marker cut by the fragment's edge leaks no zeros.

    It needs a marker pilot, and data lanes whose zero runs are shorter than the marker. It
    works for every message, with no seeded shift.
    """

    name = "marker"
    needs_scrambling = False

    def objection(self, pilot: tp.Pilot, constraint: tp.Constraint) -> str | None:
        if not isinstance(pilot, tp.MarkerPilot):
            return (
                f"the aligner {self.name} needs a pilot with markers, and {pilot.name} has none; "
                "use pilot=marker-de-bruijn with constraint=rll, or aligner=unique-match"
            )
        run = constraint.longest_zero_run()
        if run is None or run >= settings(pilot)[0]:
            return (
                f"the aligner {self.name} needs zero runs shorter than the marker in the data "
                f"lanes, and the constraint {constraint} allows {run or 'any number of'} zeros; "
                "use constraint=rll with the pilot's beta, or aligner=unique-match"
            )
        return None

    def threshold(self, frame: tp.Frame) -> int:
        pilot = _marker_pilot(frame)
        return frame.m * least_window(pilot, pilot.order(frame.lane_length(0)))

    def limit(self, pilot: tp.Pilot) -> float | None:
        free = isinstance(pilot, tp.MarkerPilot) and pilot.beta is None and pilot.period is None
        return 1.0 if free else None

    def index(self, frame: tp.Frame, pilot: tp.Bits) -> "_Index":
        layout = _marker_pilot(frame)
        order = layout.order(len(pilot))
        places = np.flatnonzero(np.resize(carries_q(layout), len(pilot))).astype(np.int32)
        table = np.full(1 << order, -1, np.int32)
        if len(places) >= order:
            windows = _numbers(sliding_window_view(pilot[places], order))
            table[windows] = places[: len(windows)]
        return _Index(order, self.threshold(frame), table)

    def align(self, fragments: tp.Fragments, known: tp.Knowledge) -> tp.Integers:
        frame, index, pilot = known.frame, known.index, _marker_pilot(known.frame)
        starts = np.full(len(fragments), -1)
        long = np.flatnonzero(fragments.lengths >= index.threshold)
        if not len(long):
            return starts
        heads = sliding_window_view(fragments.bits, index.threshold)[fragments.offsets[long]]
        lanes = deinterleave(heads, frame.m)
        markers = find_markers(lanes, settings(pilot)[0])
        holds = markers.any(axis=2)
        each, lane = np.arange(len(long)), holds.argmax(axis=1)
        where = locate_q(markers[each, lane].argmax(axis=1), pilot, index.order)
        q = np.take_along_axis(lanes[each, lane], where, axis=1)
        place = index.table[_numbers(q)].astype(np.int64)
        found = (place - where[:, 0]) * frame.m - lane
        fits = (found >= 0) & (found + fragments.lengths[long] <= frame.n)
        sound = (holds.sum(axis=1) == 1) & (place >= 0) & fits
        starts[long[sound]] = found[sound]
        return starts

    def obligations(self, grid: "Grid") -> Iterable["Obligation"]:
        from ._marker_proofs import obligations

        # They are about the functions that this `align` calls, so another inherits no proof.
        return obligations(self, grid) if type(self).align is Marker.align else ()


@dataclass(frozen=True)
class _Index:
    order: int
    threshold: int
    table: NDArray[np.int32]  # a window of q, as a number, to the pilot index of its first bit


def deinterleave(windows: tp.Bits, m: int) -> tp.Bits:
    """Algorithm 1, lines 4–6: shape `(fragments, m·W)` to `(fragments, m, W)`."""
    return windows.reshape(len(windows), -1, m).transpose(0, 2, 1)


def find_markers(lanes: tp.Bits, beta: int) -> tp.Bits:
    """Algorithm 1, line 8: one wherever `beta` zeros in a row start, along the last axis."""
    ones, reach = lanes, 1
    while reach < beta:
        step = min(reach, beta - reach)
        ones, reach = ones[..., :-step] | ones[..., step:], reach + step
    starts: tp.Bits = ones ^ np.uint8(1)
    return starts


def locate_q(first_marker: tp.Integers, pilot: tp.MarkerPilot, count: int) -> tp.Integers:
    """Algorithm 2: where the first `count` bits of q lie in windows with these first markers."""
    return _places(first_marker, pilot, np.arange(count))


def _places(first_marker: tp.Integers, pilot: tp.MarkerPilot, ranks: tp.Integers) -> tp.Integers:
    period, offsets = settings(pilot)[1], np.flatnonzero(carries_q(pilot))
    phase = (-first_marker % period)[:, None]
    periods, within = np.divmod(np.searchsorted(offsets, phase) + ranks, len(offsets))
    where: tp.Integers = periods * period + offsets[within] - phase
    return where


@functools.lru_cache(maxsize=4096)
def least_window(pilot: tp.MarkerPilot, order: int) -> int:
    """W: the least window with a whole marker and `order` bits of q at every offset."""
    beta, period = settings(pilot)
    last = _places(np.arange(period), pilot, np.array([order - 1]))
    return max(period + beta - 1, int(last.max()) + 1)


@functools.lru_cache(maxsize=4096)
def carries_q(pilot: tp.MarkerPilot) -> tp.Mask:
    """Which bits of a period are bits of q: those that follow q when it is flipped."""
    period = settings(pilot)[1]
    zeros = np.zeros(pilot.q_length(period), np.uint8)
    follows: tp.Mask = pilot.embed(zeros, period) != pilot.embed(zeros + 1, period)
    return follows


def _numbers(windows: tp.Bits) -> NDArray[np.int32]:
    numbers = np.zeros(len(windows), np.int32)
    for column in windows.T:
        numbers <<= 1
        numbers |= column
    return numbers


def _marker_pilot(frame: tp.Frame) -> tp.MarkerPilot:
    assert isinstance(frame.pilot, tp.MarkerPilot)
    return frame.pilot


def settings(pilot: tp.MarkerPilot) -> tuple[int, int]:
    """A marker pilot's β and P."""
    if pilot.beta is None or pilot.period is None:
        raise tp.InputError(f"{pilot.name} needs beta and period outside a design")
    return pilot.beta, pilot.period
