"""Aligners."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from .._bits import Bits, Integers
from .._component import Component
from .._fragments import Fragments
from .constraint import Constraint
from .pilot import Pilot

if TYPE_CHECKING:
    from ..proofs import Grid, Obligation


@dataclass(frozen=True)
class Frame:
    """How a codeword is laid out: bit `m·t + j` is bit `t` of lane `j`, and lane 0 is the pilot."""

    n: int
    m: int
    pilot: Pilot
    constraint: Constraint

    def lane_length(self, lane: int) -> int:
        """⌈(n − lane) / m⌉."""
        return -((lane - self.n) // self.m)


@dataclass
class Knowledge:
    """What is known of one codeword.

    Attributes:
        frame: Its layout.
        lanes: The lanes known throughout, in the order they became known; lane 0 at least.
        index: What `Aligner.index` built for this code.
        memo: The aligner's own, to carry work from one turn to the next.
    """

    frame: Frame
    lanes: dict[int, Bits]
    index: Any = None
    memo: Any = field(default=None, repr=False)


class Aligner(Component):
    """Gives each fragment its position, or none. It may give up but must never misplace.

    Attributes:
        needs_scrambling: Whether the data lanes must look random, by a seeded shift.
    """

    kind: ClassVar[str] = "aligner"
    needs_scrambling: ClassVar[bool] = True

    @abstractmethod
    def align(self, fragments: Fragments, known: Knowledge) -> Integers:
        """Each fragment's start in the codeword, or −1; int64, shape `(len(fragments),)`.

        A scheme that decodes in turns calls this again, with the same fragments and the same
        `known`, after it has added lanes.
        """

    def index(self, frame: Frame, pilot: Bits) -> Any:
        """Anything worth building once for a code; `align` finds it in `known.index`."""
        return None

    def objection(self, pilot: Pilot, constraint: Constraint) -> str | None:
        """Why it cannot work with these two and what would; `None` if it can."""
        return None

    def threshold(self, frame: Frame) -> int | None:
        """The length from which it places every fragment, and under which none, if there is one.

        With a threshold the design needs only fragment lengths, once a few runs of `align` have
        borne it out. Without, it runs `align` throughout.
        """
        return None

    def limit(self, pilot: Pilot) -> float | None:
        """The known bits that a fragment needs as n → ∞, in units of log n, if known."""
        return None

    def obligations(self, grid: "Grid") -> Iterable["Obligation"]:
        """Claims of its own for `tornpaper verify` to decide; see `tornpaper.proofs`."""
        return ()
