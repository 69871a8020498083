"""Seeded runs that measure each lane's erasures and skip the erasure decoding."""

import heapq
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from .._bits import Bits, Integers
from .._code import construction_stream
from .._design import Goal
from .._errors import DecodeError, PluginError
from .._interfaces.aligner import Knowledge
from .._interfaces.channel import Tearing
from .._stream import Stream
from .board import Board, Group
from .codec import constrain, interleave, pilot_bits

if TYPE_CHECKING:
    from .scheme import Interleaved

MOST_RUNS = 4000
FEWEST_RUNS = 8


class Calibration:
    """Runs of one candidate whose parameters are all chosen, but for the lanes' dimensions."""

    def __init__(self, scheme: "Interleaved", goal: Goal) -> None:
        assert scheme.erasure is not None
        self.scheme, self.erasure, self.goal = scheme, scheme.erasure, goal
        self.frame = scheme._frame(goal.n)
        self.groups = scheme._groups(goal.n)
        self.lengths = [group.length for group in self.groups]
        self.threshold = None if scheme.in_turns else scheme.aligner.threshold(self.frame)
        self.pilot = pilot_bits(self.frame, construction_stream(goal.seed))
        self.index = scheme.aligner.index(self.frame, self.pilot)
        if self.threshold is not None and not self._threshold_holds():
            self.threshold = None

    def affordable_runs(self, fragments: float) -> int:
        """How many runs to make. A formula, not a clock, so that designs repeat everywhere."""
        n, m = self.frame.n, self.frame.m
        nanoseconds = 100_000 + 8_000 * m + 4 * n + 60 * fragments
        if self.threshold is None:
            turns = len(self.groups) if self.scheme.in_turns else 1
            nanoseconds += 100_000 + 20_000 * turns + 6 * n + fragments * (1_000 + 30 * m)
        seconds = min(32.0, max(0.8, 6 * (n / 2**16) ** 0.8))
        if not self.scheme.in_turns:
            seconds /= 2  # its lanes rise and fall together, so the margin costs far less
        return int(min(MOST_RUNS, max(FEWEST_RUNS, 1e9 * seconds / nanoseconds)))

    def loads(self, stream: Stream, runs: int, advance: Callable[[int], None]) -> Integers:
        """Each erasure codeword's load in each run; shape `(runs, groups)`."""
        loads = np.empty((runs, len(self.groups)), np.int64)
        for run in range(runs):
            rng = stream.child(run).rng()
            loads[run] = self._run(self.goal.channel.tear(self.frame.n, rng), rng)
            advance(1)
        return loads

    def with_rare_loss(self, loads: Integers, fragments: float) -> Integers:
        """The loads, and a run with a loss too rare for them but too common for the target.

        One lost piece can be most of a short codeword, which no tail model foresees. Tearings
        alone are cheap, so many more are drawn.
        """
        goal, runs = self.goal, len(loads)
        draws = int(min(20 / goal.target, 3e9 / (25_000 + 60 * fragments)))
        if not goal.channel.loses_pieces() or draws < 2 * runs or goal.target * runs > 1:
            return loads
        rng = goal.stream.child("rare").rng()
        tearings = (goal.channel.tear(goal.n, rng) for _ in range(draws))
        rank = 1 + int(draws * goal.target / 4)
        worst = heapq.nsmallest(rank, tearings, key=lambda tearing: tearing.lengths.sum())[-1]
        extra = np.array(self._run(worst, rng))
        return np.vstack((loads, extra)) if (extra > loads.max(axis=0)).any() else loads

    def _run(self, tearing: Tearing, rng: np.random.Generator) -> list[int]:
        if self.threshold is None:
            return self._by_aligning(tearing, rng)
        return self._by_lengths(tearing)

    def _threshold_holds(self) -> bool:
        """Try the real aligner: its threshold may assume more of the pilot than this one gives."""
        for run in range(min(40, 1 + 2**19 // self.frame.n)):
            rng = self.goal.stream.child("threshold", run).rng()
            tearing = self.goal.channel.tear(self.frame.n, rng)
            if self._by_lengths(tearing) != self._by_aligning(tearing, rng):
                return False
        return True

    def _by_lengths(self, tearing: Tearing) -> list[int]:
        assert self.threshold is not None
        board, long = Board(self.frame), tearing.lengths >= self.threshold
        board.cover(tearing.starts[long], tearing.lengths[long])
        return [self._load(board, group) for group in self.groups]

    def _load(self, board: Board, group: Group) -> int:
        return self.erasure.load(board.data(group)[1])

    def _by_aligning(self, tearing: Tearing, rng: np.random.Generator) -> list[int]:
        frame, aligner = self.frame, self.scheme.aligner
        data = np.unpackbits(np.frombuffer(rng.bytes(sum(self.lengths) // 8 + 1), np.uint8))
        lanes: dict[int, Bits] = {}
        for group in self.groups:
            lanes |= constrain(frame, group, data)
            data = data[group.length :]
        fragments = tearing.fragments(interleave(frame, {0: self.pilot, **lanes}))
        board, known = Board(frame, len(fragments)), Knowledge(frame, {0: self.pilot}, self.index)
        loads: list[int] = []
        misplaced = PluginError(f"the aligner {aligner} misplaced a fragment in calibration")
        for group in self.groups:
            if len(fragments) and (self.scheme.in_turns or not loads):
                try:
                    board.align(aligner, fragments, known)
                except DecodeError as error:
                    raise misplaced from error
            loads.append(self._load(board, group))
            known.lanes |= {lane: lanes[lane] for lane in group.lanes}
        if ((board.starts >= 0) & (board.starts != tearing.starts)).any():
            raise misplaced
        return loads
