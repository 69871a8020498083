"""What the nested codes share: check bits among the message's, decoded by trying orders."""

from collections import Counter
from typing import Any

import numpy as np
from pydantic import Field

import tornpaper as tp

from ._trials import Trials

MAX_LENGTH = 2**20

FIXED, HASHED = -1, -2  # runs of check bits that are no VT parity
NOTHING, FOUND, AMBIGUOUS, EXHAUSTED = range(4)


def node_budget() -> Any:
    """Declare the parameter that bounds a decoder's search."""
    return Field(2**20, ge=1, le=2**30, description="A decode fails after this many search nodes.")


def require_length(name: str, n: int) -> None:
    """Refuse a length beyond the limit."""
    if n > MAX_LENGTH:
        raise tp.DesignError(f"{name} takes n up to 2^20, not {n}; use the scheme successive")


def order_trials(name: str, goal: tp.Goal) -> Trials:
    """The calibration runs of a nested code, if it can serve the goal at all."""
    require_length(name, goal.n)
    if goal.channel.loses_pieces():
        raise tp.DesignError(
            f"{name} needs every fragment, and {goal.channel} loses some; use the scheme successive"
        )
    tearings = (goal.channel.tear(goal.n, goal.stream.child("count", i).rng()) for i in range(8))
    fragments = float(np.mean([len(tearing.lengths) for tearing in tearings]))
    return Trials(goal, nanoseconds=16 * goal.n + 60 * fragments**2)


def unique(outcome: int, what: str, nodes: int) -> None:
    """Raise `DecodeError` unless a search found exactly one `what`."""
    if outcome == NOTHING:
        raise tp.DecodeError(f"no {what} fits the fragments: one is damaged or foreign")
    if outcome == AMBIGUOUS:
        raise tp.DecodeError("the fragments fit the codewords of two different messages")
    if outcome == EXHAUSTED:
        raise tp.DecodeError(f"the search ran out of its budget of {nodes:,} nodes")


class OrderCodec:
    """A systematic code with the given runs of check bits; see `_order_kernels` for their form."""

    def __init__(
        self, n: int, runs: tp.Integers, stream: tp.Stream, scramble: bool, nodes: int
    ) -> None:
        from . import _order_kernels

        self.kernels, self.n, self.nodes = _order_kernels, n, nodes
        self.runs = np.concatenate((runs, [[n, n + 1, FIXED]]))
        self.next_run = np.searchsorted(self.runs[:, 1], np.arange(n), side="right")
        self.places = np.flatnonzero(np.arange(n) < self.runs[self.next_run, 0])
        k = len(self.places)
        self.shift = stream.child("shift").bits(k) if scramble else np.zeros(k, np.uint8)
        self.keys = stream.child("keys").words(n)
        self.powers = np.ones(n, np.uint64)
        if (runs[:, 2] == HASHED).any():
            # A base of 3 modulo 8 has the greatest order modulo 2^64.
            self.powers[1:] = int(stream.child("base").words(1)[0]) >> 3 << 3 | 3
            self.powers = np.cumprod(self.powers)

    def encode(self, message: tp.Bits) -> tp.Bits:
        word = np.zeros(self.n, np.uint8)
        word[self.places] = message ^ self.shift
        self.kernels.fill_checks(word, self.runs, self.keys, self.powers)
        return word

    def decode(self, fragments: tp.Fragments) -> tp.Bits:
        if len(fragments.bits) != self.n:
            raise tp.DecodeError(
                f"the fragments hold {len(fragments.bits):,} of {self.n:,} bits, "
                "and this code needs them all"
            )
        # Equal fragments are interchangeable, so only one of them is tried at each place.
        copies = Counter(piece.tobytes() for piece in fragments)
        word = np.zeros(self.n, np.uint8)
        outcome = self.kernels.search(
            np.frombuffer(b"".join(copies), np.uint8),
            np.cumsum([0, *map(len, copies)]),
            np.array(list(copies.values())),
            *(self.runs, self.next_run, self.keys, self.powers, self.nodes, word),
        )
        unique(outcome, "order", self.nodes)
        return word[self.places] ^ self.shift
