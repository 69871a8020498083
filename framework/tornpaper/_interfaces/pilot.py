"""Pilots."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from .._bits import Bits
from .._component import Component
from .._stream import Stream

if TYPE_CHECKING:
    from ..proofs import Grid, Obligation


class Pilot(Component):
    """The known sequence that fills lane 0."""

    kind: ClassVar[str] = "pilot"

    @abstractmethod
    def sequence(self, length: int, stream: Stream) -> Bits:
        """Exactly `length` bits, uint8. Any randomness must come from `stream`."""

    def obligations(self, grid: "Grid") -> Iterable["Obligation"]:
        """Claims of its own for `tornpaper verify` to decide; see `tornpaper.proofs`."""
        return ()


class MarkerPilot(Pilot):
    """A pilot that carries a sequence q, with a marker of `beta` zeros every `period` bits.

    The first marker is at index 0, and `beta` zeros in a row occur nowhere else.
    """

    beta: int | None = Field(None, ge=3, le=1024, description="The marker's length β.")
    period: int | None = Field(
        None, ge=6, le=65536, description="The distance P from one marker to the next."
    )

    @abstractmethod
    def q_length(self, length: int) -> int:
        """How many bits of q a pilot of `length` bits carries."""

    @abstractmethod
    def order(self, length: int) -> int:
        """In a pilot of `length` bits, no window of this many bits occurs twice in q."""

    @abstractmethod
    def embed(self, q: Bits, length: int) -> Bits:
        """The pilot that carries these `q_length(length)` bits, in order, among constants.

        Keep `q.dtype` in the result, and the proofs can run this on symbolic bits.
        """
