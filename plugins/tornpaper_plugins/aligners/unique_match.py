"""Alignment by elimination."""

from itertools import islice

import numpy as np

import tornpaper as tp


class UniqueMatch(tp.Aligner):
    r"""Places a fragment when exactly one free position agrees with all known bits.

    A fragment's true position always agrees, and never overlaps another fragment's. So once
    every other position is ruled out, by a known bit or by a fragment already placed, the
    fragment is placed, and this repeats until nothing moves. It cannot misplace a fragment of a
    noiseless channel, lost pieces or not, and needs no markers. About $\log_2 n$ known bits are
    enough, from the pilot or from lanes already decoded.

    A fragment waits unexamined while more than 8 positions are expected to agree by chance; one
    of those would be alone less than once in 2,900 times.
    """

    name = "unique-match"

    def limit(self, pilot: tp.Pilot) -> float | None:
        return None if isinstance(pilot, tp.MarkerPilot) else 1.0

    def align(self, fragments: tp.Fragments, known: tp.Knowledge) -> tp.Integers:
        if known.memo is None:
            known.memo = _Search(fragments, known.frame)
        search: _Search = known.memo
        return search.advance(known.lanes)


class _Search:
    """The state of one decode. Each fragment is unlisted, then listed, then placed.

    A fragment's candidates are listed once, when few are expected, and from then on only sifted.
    """

    def __init__(self, fragments: tp.Fragments, frame: tp.Frame) -> None:
        from . import _list_kernels

        self.kernels, self.frame = _list_kernels, frame
        self.pieces = fragments.bits, fragments.offsets
        # An odd number of cache lines in a row keeps the lanes out of each other's cache sets.
        self.grid = np.zeros((frame.m, 64 * (frame.lane_length(0) // 64 + 1 | 1)), np.uint8)
        self.lanes: list[int] = []
        self.taken = np.zeros(frame.n // 64 + 1, np.uint64)
        self.starts = np.full(len(fragments), -1)
        self.unlisted = np.argsort(-fragments.lengths, kind="stable")
        self.bars = np.full(len(fragments), np.inf)
        self.lists = np.zeros((0, 3), np.int64)
        self.pool = np.zeros(0, np.int32)

    def advance(self, lanes: dict[int, tp.Bits]) -> tp.Integers:
        """Take in the lanes that are new, and place fragments until nothing moves."""
        kernels, (n, m) = self.kernels, (self.frame.n, self.frame.m)
        for lane in islice(lanes, len(self.lanes), None):
            self.grid[lane, : len(lanes[lane])] = lanes[lane]
            self.lanes.append(lane)
            kernels.sift(*self.pieces, self.lists, self.pool, self.grid[lane], lane, m)
        while True:
            left = kernels.settle(self.pieces[1], self.lists, self.pool, self.taken, self.starts)
            self.lists = self.lists[:left]
            if not len(self.unlisted):
                return self.starts
            due = kernels.count_due(
                self.pieces[1], self.unlisted, self.bars, self.taken, n, len(self.lanes) / m
            )
            if not due:
                return self.starts
            self._list(due)

    def _list(self, due: int) -> None:
        from . import _index_kernels as kernels

        n, batch = self.frame.n, self.unlisted[:due]
        known = self.grid, np.array(sorted(self.lanes))
        shortest = np.diff(self.pieces[1][batch[-1] : batch[-1] + 2])[0]
        gaps = kernels.find_gaps(self.taken, n, shortest)
        kinds = kernels.count_kinds(known[1], self.frame.m)
        entries, firsts, depth = kernels.build_index(*known, kinds, gaps, shortest)
        lists, pool = kernels.list_candidates(
            *self.pieces, batch, *known, gaps, kinds, entries, firsts, depth, self.taken, n
        )
        # A list that was cut off proves nothing, so its fragment waits for another try.
        whole = lists[:, 2] >= 0
        cut_off = batch[~whole]
        self.unlisted = self.unlisted[due - len(cut_off) :]
        self.unlisted[: len(cut_off)] = cut_off
        self.pool = self.kernels.compact(self.lists, self.pool)
        lists[:, 1] += len(self.pool)
        self.lists = np.concatenate((self.lists, lists[whole]))
        self.pool = np.concatenate((self.pool, pool))
