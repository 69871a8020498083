"""The contract of a channel."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from .._errors import InputError, PluginError
from .._interfaces import Channel
from .._stream import Stream
from .contract import LENGTHS, Contract, call
from .rules import Case, Rule, Violation, require


class ChannelContract(Contract[Channel]):
    """Valid cuts, the codeword's own pieces, and figures that can be true."""

    refusal = InputError  # a length may not suit its parameters

    def cases(self) -> Iterator[Case]:
        return ({"n": n, "seed": seed} for n in (*LENGTHS[1:], 2**16) for seed in range(4))

    def observe(self, n: int, seed: int) -> list[Any]:
        self.component.figures(n)  # where a simulation first learns that n does not suit it
        try:
            tearing = self.component.tear(n, np.random.default_rng(seed))
        except PluginError as error:
            raise Violation(str(error)) from None
        return [tearing.cuts, tearing.starts, tearing.lengths]

    def rules(self) -> Iterator[Rule]:
        yield Rule("delivers the codeword's pieces", self._pieces, self.cases, False, InputError)
        yield Rule("capacity and coverage are shares", self._figures, self.cases, False, InputError)

    def _pieces(self, n: int, seed: int) -> None:
        _, starts, lengths = self.observe(n, seed)
        word = Stream(seed).bits(n)
        pieces = call(self.component.transmit, word, np.random.default_rng(seed))
        due = [word[i : i + size].tobytes() for i, size in zip(starts, lengths, strict=True)]
        require(
            [piece.tobytes() for piece in pieces] == due,
            "transmit() disagrees with tear(), which designs use; define only cuts and survives",
        )
        require(
            self.component.loses_pieces() or lengths.sum() == n,
            f"loses_pieces() is false, but only {lengths.sum()} of {n} bits arrived",
        )

    def _figures(self, n: int, seed: int) -> None:
        channel = self.component
        for name, value in channel.figures(n).items():
            require(math.isfinite(value), f"figures() gives {name} = {value}")
        capacity = channel.capacity(n)
        require(capacity is None or 0 <= capacity <= 1, f"capacity() is {capacity}")
        shares = [s for gamma in (1, 2, 4, 16) if (s := channel.coverage(gamma, n)) is not None]
        require(
            all(more >= less - 1e-9 for more, less in pairwise([1, *shares, 0])),
            f"coverage() must lie in [0, 1] and fall as gamma grows, but gives {shares}",
        )
