"""Schemes."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Protocol

from pydantic import Field

from .._bits import MAX_LENGTH, Bits
from .._component import Component
from .._fragments import Fragments
from .._stream import Stream
from .channel import Channel

if TYPE_CHECKING:
    from .._code import Code
    from .._design import Goal


class Codec(Protocol):
    """A built code. It is made once in each process and reused over trials."""

    def encode(self, message: Bits) -> Bits:
        """The n bits for a message of k bits."""

    def decode(self, fragments: Fragments) -> Bits:
        """The message, or `DecodeError`. No fragment is empty, and they hold n bits at most."""


@dataclass(frozen=True)
class Limit:
    """A rate computed from formulas, and the number of lanes that reaches it, if any."""

    rate: float
    m: int | None = None


class Scheme(Component):
    """For a channel, a length and a target error, designs a code.

    Attributes:
        compared: Specs of it that `tornpaper compare` runs when no scheme is named; not inherited.
    """

    kind: ClassVar[str] = "scheme"
    compared: ClassVar[tuple[str, ...]] = ()

    k: int | None = Field(
        None, ge=1, le=MAX_LENGTH, description="The message length, in place of the target."
    )

    @abstractmethod
    def design(self, goal: "Goal") -> "Code":
        """Choose `k` and every open parameter, and return `goal.code(resolved, error)`.

        Raise `DesignError`, with the reason, where no code meets the goal.
        """

    @abstractmethod
    def build(self, n: int, stream: Stream) -> Codec:
        """The encoder and decoder of a resolved scheme. It must not search or calibrate."""

    def limit(self, channel: Channel, n: int) -> Limit | None:
        """The rate that it tends to on long codewords, with α as it is at `n`; if known."""
        return None

    def finite_rate(self, alpha: float, n: int, target: float) -> Limit | None:
        """The rate that any length allows on the torn-paper channel, by formula; if known."""
        return None
