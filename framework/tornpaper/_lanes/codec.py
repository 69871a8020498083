"""Encoding and decoding a pilot interleaved with data lanes."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from .._bits import Bits, Integers, Mask, as_bits
from .._errors import DecodeError, DesignError, InputError, PluginError
from .._fragments import Fragments
from .._interfaces import Erasure
from .._interfaces.aligner import Frame, Knowledge
from .._interfaces.erasure import ErasureCode
from .._stream import Stream
from .board import Board

if TYPE_CHECKING:
    from .scheme import Interleaved

MAX_MEMORY = 2**30


@dataclass(frozen=True)
class LaneReport:
    """One lane in one decode: its erasure code's load, and the redundancy that must bear it."""

    lane: int
    load: int
    redundancy: int
    decoded: bool


@dataclass
class Trace:
    """How far a decode got: each fragment's start or −1, and the lanes in decoding order."""

    starts: Integers
    lanes: list[LaneReport] = field(default_factory=list)
    failure: str | None = None


@dataclass(frozen=True)
class _Lane:
    number: int
    part: slice  # of the message
    code: ErasureCode | None  # a lane that carries nothing has none
    shift: Bits

    @property
    def k(self) -> int:
        return int(self.part.stop - self.part.start)


def check_memory(erasure: Erasure, lengths: list[int], ks: tuple[int, ...]) -> None:
    """Refuse erasure codes that would not fit, before anything is allocated."""
    need = sum(erasure.memory(n, k) for n, k in zip(lengths, ks, strict=True) if k)
    if need > MAX_MEMORY:
        raise DesignError(
            f"the erasure code {erasure.name} would need {need / 2**30:,.1f} GiB of memory at this "
            f"length, above the limit of {MAX_MEMORY >> 30} GiB; use a sparser one or a smaller n"
        )


def pilot_bits(frame: Frame, stream: Stream) -> Bits:
    """Lane 0, checked."""
    length = frame.lane_length(0)
    return _checked(
        frame.pilot.sequence(length, stream.child("pilot", length)), length, frame.pilot
    )


def interleave(frame: Frame, lanes: dict[int, Bits]) -> Bits:
    """The codeword with these lanes."""
    from . import kernels

    # An odd number of cache lines in a row keeps the lanes out of each other's cache sets.
    grid = np.zeros((frame.m, 64 * (frame.lane_length(0) // 64 + 1 | 1)), np.uint8)
    for number, bits in lanes.items():
        grid[number, : len(bits)] = bits
    return kernels.interleave(grid, frame.n)


class LaneCodec:
    """A resolved `Interleaved` scheme, built."""

    def __init__(self, scheme: "Interleaved", n: int, stream: Stream) -> None:
        if scheme.erasure is None or scheme.lane_k is None or scheme.scramble is None:
            raise InputError(f"{scheme.name} is not resolved: design it first")
        self.frame = frame = scheme._frame(n)
        self.erasure, self.aligner, self.in_turns = scheme.erasure, scheme.aligner, scheme.in_turns
        lengths = scheme._code_lengths(n)
        check_memory(self.erasure, lengths, scheme.lane_k)
        self.pilot = pilot_bits(frame, stream)
        self.index = self.aligner.index(frame, self.pilot)
        ends = np.cumsum((0, *scheme.lane_k)).tolist()
        self.k = ends[-1]
        self.lanes = []
        for j in scheme.lane_order(frame.m):
            length, k = lengths[j - 1], scheme.lane_k[j - 1]
            own = stream.child("lane", j, length, k)
            code = self.erasure.build(length, k, own.child("erasure")) if k else None
            shift = own.child("shift").bits(length) if scheme.scramble else np.zeros(length, "u1")
            self.lanes.append(_Lane(j, slice(ends[j - 1], ends[j]), code, shift))

    def encode(self, message: Bits) -> Bits:
        """See `Codec`."""
        lanes = {lane.number: self._encode_lane(lane, message) for lane in self.lanes}
        return interleave(self.frame, {0: self.pilot, **lanes})

    def decode(self, fragments: Fragments) -> Bits:
        """See `Codec`."""
        return self._decode(fragments, Board(self.frame, len(fragments)), None)

    def trace(self, fragments: Fragments) -> Trace:
        """Decode, and keep what happened on the way."""
        board = Board(self.frame, len(fragments))
        trace = Trace(board.starts)
        try:
            self._decode(fragments, board, trace.lanes)
        except DecodeError as error:
            trace.failure = str(error)
        return trace

    def _encode_lane(self, lane: _Lane, message: Bits) -> Bits:
        data = lane.shift.copy()
        if lane.code is not None:
            data ^= _checked(lane.code.encode(message[lane.part]), len(data), self.erasure)
        length = self.frame.lane_length(lane.number)
        return _checked(self.frame.constraint.encode(data, length), length, self.frame.constraint)

    def _decode(self, fragments: Fragments, board: Board, log: list[LaneReport] | None) -> Bits:
        known = Knowledge(self.frame, {0: self.pilot}, self.index)
        message = np.empty(self.k, np.uint8)
        aligned = False
        for lane in self.lanes:
            if lane.code is not None:
                if self.in_turns or not aligned:
                    board.align(self.aligner, fragments, known)
                    aligned = True
                data, seen = self.frame.constraint.decode(*board.lane(lane.number))
                try:
                    decoded = lane.code.decode(data ^ lane.shift, seen)
                except DecodeError as error:
                    if log is not None:
                        log.append(self._report(lane, seen, decoded=False))
                    raise DecodeError(self._why(error, lane, seen, fragments, board)) from None
                message[lane.part] = _checked(decoded, lane.k, self.erasure)
                if log is not None:
                    log.append(self._report(lane, seen, decoded=True))
            if self.in_turns:
                known.lanes[lane.number] = self._encode_lane(lane, message)
        bits, seen = board.lane(0)
        if ((bits != self.pilot) & seen).any():
            raise DecodeError("a placed fragment contradicts the pilot: it is damaged or foreign")
        return message

    def _report(self, lane: _Lane, seen: Mask, decoded: bool) -> LaneReport:
        return LaneReport(lane.number, self.erasure.load(seen), len(seen) - lane.k, decoded)

    def _why(
        self, error: DecodeError, lane: _Lane, seen: Mask, fragments: Fragments, board: Board
    ) -> str:
        placed = board.starts >= 0
        needed = -(-self.frame.n * lane.k // len(seen))
        return (
            f"lane {lane.number} cannot be decoded: {error}. {int(placed.sum()):,} of "
            f"{len(fragments):,} fragments were placed, with {fragments.lengths[placed].sum():,}"
            f" of {self.frame.n:,} bits; this lane needed about {needed:,} or more"
        )


def _checked(result: Bits, length: int, component: object) -> Bits:
    """A component's result, if it is `length` bits."""
    try:
        bits = as_bits(result, "its result")
    except InputError as error:
        raise PluginError(f"{component}: {error}") from None
    if len(bits) != length:
        raise PluginError(f"{component} returned {len(bits)} bits where {length} were due")
    return bits
