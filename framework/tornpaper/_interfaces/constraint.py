"""Constraint codes."""

from abc import abstractmethod
from typing import ClassVar

from .._bits import Bits, Mask
from .._component import Component


class Constraint(Component):
    """Maps a lane's bits to constrained bits and back, carrying erasures back too."""

    kind: ClassVar[str] = "constraint"

    @abstractmethod
    def data_length(self, length: int) -> int:
        """How many data bits fit into `length` constrained bits, for any `length` ≥ 0."""

    @abstractmethod
    def encode(self, data: Bits, length: int) -> Bits:
        """Exactly `length` bits from `data_length(length)` bits. Any filler should be 1.

        Keep `data.dtype` in the result, and the proofs can run this on symbolic bits.
        """

    @abstractmethod
    def decode(self, word: Bits, known: Mask) -> tuple[Bits, Mask]:
        """The data bits and which of them are known. `word` is arbitrary where not `known`."""

    def longest_zero_run(self) -> int | None:
        """A bound on the zeros in a row in any encoded word, if there is one."""
        return None

    def limit(self) -> float | None:
        """The rate as n → ∞, open parameters growing with n, if it is known."""
        return None
