"""Encoding and decoding a pilot interleaved with data lanes."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from .._bits import Bits, Integers, returned_bits
from .._errors import DecodeError, DesignError, InputError
from .._fragments import Fragments
from .._interfaces import Erasure
from .._interfaces.aligner import Frame, Knowledge
from .._interfaces.erasure import ErasureCode
from .._stream import Stream
from .board import Board, Group

if TYPE_CHECKING:
    from .scheme import Interleaved

MAX_MEMORY = 2**30


@dataclass(frozen=True)
class Report:
    """One erasure codeword in one decode: its load, and the redundancy that must bear it."""

    group: Group
    load: int
    decoded: bool

    @property
    def redundancy(self) -> int:
        """n − k."""
        return self.group.length - self.group.k


@dataclass
class Trace:
    """How far a decode got: each fragment's start or −1, and the codewords in order."""

    starts: Integers
    reports: list[Report] = field(default_factory=list)


@dataclass(frozen=True)
class _Word:
    group: Group
    part: slice  # of the message
    code: ErasureCode | None  # a group that carries nothing has none
    shift: Bits


def check_memory(erasure: Erasure, sizes: Iterable[tuple[int, int]]) -> None:
    """Refuse erasure codes of these n and k if they would not fit, before anything is allocated."""
    need = sum(erasure.memory(n, k) for n, k in sizes if k)
    if need > MAX_MEMORY:
        raise DesignError(
            f"the erasure code {erasure.name} would need {need / 2**30:,.1f} GiB of memory at this "
            f"length, above the limit of {MAX_MEMORY >> 30} GiB; use a sparser one or a smaller n"
        )


def pilot_bits(frame: Frame, stream: Stream) -> Bits:
    """Lane 0, checked."""
    length = frame.lane_length(0)
    return returned_bits(
        frame.pilot.sequence(length, stream.child("pilot", length)), length, frame.pilot
    )


def constrain(frame: Frame, group: Group, data: Bits) -> dict[int, Bits]:
    """A group's lanes, from its data bits."""
    lanes, at = {}, 0
    for lane, size in zip(group.lanes, group.sizes, strict=True):
        length = frame.lane_length(lane)
        bits = frame.constraint.encode(data[at : at + size], length)
        lanes[lane], at = returned_bits(bits, length, frame.constraint), at + size
    return lanes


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
        groups = scheme._groups(n)
        check_memory(self.erasure, [(group.length, group.k) for group in groups])
        self.pilot = pilot_bits(frame, stream)
        self.index = self.aligner.index(frame, self.pilot)
        parts, self.k = {}, 0
        for group in sorted(groups, key=lambda group: group.lanes[0]):
            parts[group], self.k = slice(self.k, self.k + group.k), self.k + group.k
        self.words = []
        for group in groups:
            length, k = group.length, group.k
            own = stream.child("lane", group.lanes[0], length, k)
            code = self.erasure.build(length, k, own.child("erasure")) if k else None
            shift = own.child("shift").bits(length) if scheme.scramble else np.zeros(length, "u1")
            self.words.append(_Word(group, parts[group], code, shift))

    def encode(self, message: Bits) -> Bits:
        """See `Codec`."""
        lanes = {0: self.pilot}
        for word in self.words:
            lanes |= self._lanes(word, message)
        return interleave(self.frame, lanes)

    def decode(self, fragments: Fragments) -> Bits:
        """See `Codec`."""
        return self._decode(fragments, Board(self.frame, len(fragments)), None)

    def trace(self, fragments: Fragments) -> Trace:
        """Decode as far as it goes, and keep what happened on the way."""
        board = Board(self.frame, len(fragments))
        trace = Trace(board.starts)
        with contextlib.suppress(DecodeError):
            self._decode(fragments, board, trace.reports)
        return trace

    def _lanes(self, word: _Word, message: Bits) -> dict[int, Bits]:
        data = word.shift.copy()
        if word.code is not None:
            data ^= returned_bits(word.code.encode(message[word.part]), len(data), self.erasure)
        return constrain(self.frame, word.group, data)

    def _decode(self, fragments: Fragments, board: Board, log: list[Report] | None) -> Bits:
        known = Knowledge(self.frame, {0: self.pilot}, self.index)
        message = np.empty(self.k, np.uint8)
        aligned = False
        for word in self.words:
            if word.code is not None:
                if self.in_turns or not aligned:
                    board.align(self.aligner, fragments, known)
                    aligned = True
                data, seen = board.data(word.group)
                try:
                    decoded = word.code.decode(data ^ word.shift, seen)
                except DecodeError as error:
                    if log is not None:
                        log.append(Report(word.group, self.erasure.load(seen), decoded=False))
                    raise DecodeError(self._why(error, word.group, fragments, board)) from None
                message[word.part] = returned_bits(decoded, word.group.k, self.erasure)
                if log is not None:
                    log.append(Report(word.group, self.erasure.load(seen), decoded=True))
            if self.in_turns and word is not self.words[-1]:
                known.lanes |= self._lanes(word, message)
        bits, seen = board.lane(0)
        if ((bits != self.pilot) & seen).any():
            raise DecodeError("a placed fragment contradicts the pilot: it is damaged or foreign")
        return message

    def _why(self, error: DecodeError, group: Group, fragments: Fragments, board: Board) -> str:
        placed = board.starts >= 0
        needed = -(-self.frame.n * group.k // group.length)
        return (
            f"{group} cannot be decoded: {error}. {int(placed.sum()):,} of "
            f"{len(fragments):,} fragments were placed, with {fragments.lengths[placed].sum():,}"
            f" of {self.frame.n:,} bits; this lane needed about {needed:,} or more"
        )
