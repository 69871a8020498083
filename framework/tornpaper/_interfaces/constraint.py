"""Constraint codes."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar

from .._bits import Bits, Mask
from .._component import Component

if TYPE_CHECKING:
    from ..proofs import Grid, Obligation


class Constraint(Component):
    """Maps a lane's bits to constrained bits and back, carrying erasures back too.

    Attributes:
        tight: Whether some word reaches `longest_zero_run`. If so, the proofs demand one.
    """

    kind: ClassVar[str] = "constraint"
    tight: ClassVar[bool] = False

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
        """The data bits and which of them are known. `word` is arbitrary where not `known`.

        It must take any word, and the mask must depend on `known` alone.
        """

    def longest_zero_run(self) -> int | None:
        """A bound on the zeros in a row in any encoded word, if there is one."""
        return None

    def limit(self) -> float | None:
        """The rate as n → ∞, open parameters growing with n, if it is known."""
        return None

    def obligations(self, grid: "Grid") -> Iterable["Obligation"]:
        """Claims of its own for `tornpaper verify` to decide; see `tornpaper.proofs`."""
        return ()
