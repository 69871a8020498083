"""The assembly with four slots."""

from collections.abc import Sequence
from itertools import islice
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from .._code import Code
from .._component import slot
from .._design import Goal
from .._errors import DesignError, PluginError
from .._interfaces import Aligner, Channel, Constraint, Erasure, Pilot, Scheme
from .._interfaces.aligner import Frame
from .._interfaces.scheme import Codec, Limit
from .._stream import Stream
from . import rates, search
from .board import Group
from .codec import LaneCodec

MAX_LANES = 4096


class Interleaved(Scheme):
    """A pilot in lane 0, and an erasure code under a constraint in each other lane.

    Subclass it and give the slots their defaults to make a scheme; the search, the calibration
    and the codec come with it.

    Attributes:
        in_turns: Whether each decoded lane is handed to the aligner before the next is decoded.
    """

    in_turns: ClassVar[bool] = False

    m: int | None = Field(None, ge=2, le=MAX_LANES, description="The number of lanes.")
    pilot: Pilot = Field(description="The sequence in lane 0.")
    constraint: Constraint = Field(description="The constraint code of the data lanes.")
    erasure: Erasure | None = slot(None, "The erasure code of each data lane.")
    aligner: Aligner = Field(description="What places the fragments.")
    scramble: bool | None = Field(
        None,
        description="Add a seeded shift to each data lane; by default if the aligner needs it.",
    )
    groups: tuple[Annotated[int, Field(ge=1)], ...] | None = Field(
        None,
        min_length=1,
        max_length=MAX_LANES - 1,
        description="How many lanes, in decoding order, share each erasure codeword. By default "
        "each lane has its own; a design that decodes in turns chooses.",
    )
    lane_k: tuple[Annotated[int, Field(ge=0)], ...] | None = Field(
        None, min_length=1, max_length=MAX_LANES - 1, description="The k of lanes 1 to m−1."
    )

    def default_erasure(self, n: int) -> Erasure | str:
        """The erasure code to take at this length when the slot is left empty."""
        raise DesignError(f"{self.name} needs an erasure code: give it erasure=NAME")

    def lane_counts(self, n: int) -> Sequence[int]:
        """The values of `m` for the design to consider, in increasing order.

        They do not bound `limit`, in which an open `m` is free to grow.
        """
        return sorted({*range(2, 17), *(round(16 * 1.1**i) for i in range(44))})

    def lane_order(self, m: int) -> Sequence[int]:
        """The data lanes, 1 to m−1, in the order in which they are decoded."""
        return range(1, m)

    def design(self, goal: Goal) -> Code:
        """Search the open parameters, then calibrate each lane's rate."""
        erasure = self.erasure or self.default_erasure(goal.n)
        scramble = self.aligner.needs_scrambling if self.scramble is None else self.scramble
        self._check_scrambling(scramble)
        return search.design(self.replace(erasure=erasure, scramble=scramble), goal)

    def build(self, n: int, stream: Stream) -> Codec:
        """Build the pilot, the aligner's index and each lane's erasure code."""
        return LaneCodec(self, n, stream)

    def limit(self, channel: Channel, n: int) -> Limit | None:
        """The limit that follows from the aligner's reach and the channel's coverage."""
        return rates.limit(self, channel, n)

    def finite_rate(self, alpha: float, n: int, target: float) -> Limit | None:
        """The rate that follows from the aligner's threshold, if it has one."""
        return rates.finite_rate(self, alpha, n, target)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if self.groups is not None:
            lanes = len(self.lane_k) if self.lane_k else (self.m or sum(self.groups) + 1) - 1
            if sum(self.groups) != lanes or lanes >= MAX_LANES:
                raise ValueError(f"groups must add up to m−1, at most {MAX_LANES - 1}")
        if self.lane_k is not None:
            if self.m not in (None, len(self.lane_k) + 1):
                raise ValueError(f"m={self.m} needs {self.m - 1} values in lane_k")
            if self.k not in (None, sum(self.lane_k)):
                raise ValueError(
                    f"k={self.k} contradicts lane_k, which adds up to {sum(self.lane_k)}"
                )
            if not any(self.lane_k):
                raise ValueError("lane_k carries no bits")
        return self

    def _check_scrambling(self, scramble: bool) -> None:
        if self.aligner.needs_scrambling and not scramble:
            raise DesignError(
                f"the aligner {self.aligner.name} needs data lanes that look random, or plain "
                "messages fail; leave out scramble=false"
            )

    def _lane_choices(self, n: int) -> list[int]:
        listed = len(self.lane_k or ()) or sum(self.groups or ())
        fixed = listed + 1 if listed else self.m
        choices = [m for m in ([fixed] if fixed else self.lane_counts(n)) if 2 <= m <= n]
        if not choices:
            raise DesignError(f"n = {n} is too short for {fixed or 'any number of'} lanes")
        return choices

    def _frame(self, n: int) -> Frame:
        """The layout of a scheme whose lanes, pilot and constraint are chosen."""
        settled = all(list(part.options(n)) == [part] for part in (self.pilot, self.constraint))
        if self.m is None or self.m > n or not settled:
            raise DesignError(f"{self.name} is not resolved for n = {n}: design it first")
        if reason := self.aligner.objection(self.pilot, self.constraint):
            raise DesignError(f"{self.name}: {reason}")
        if sorted(self.lane_order(self.m)) != list(range(1, self.m)):
            raise PluginError(f"{self.name}: lane_order() must give each of 1 to m-1 once")
        return Frame(n, self.m, self.pilot, self.constraint)

    def _groups(self, n: int) -> list[Group]:
        """The lanes of each erasure codeword, in decoding order."""
        frame = self._frame(n)
        order, groups = iter(self.lane_order(frame.m)), []
        for count in self.groups or [1] * (frame.m - 1):
            lanes = tuple(islice(order, count))
            sizes = tuple(self.constraint.data_length(frame.lane_length(j)) for j in lanes)
            ks = [self.lane_k[j - 1] if self.lane_k else 0 for j in lanes]
            for j, size, k in zip(lanes, sizes, ks, strict=True):
                if k > size:
                    raise DesignError(f"lane {j} holds {size} data bits at n = {n}, not {k}")
            groups.append(Group(lanes, sizes, sum(ks)))
        return groups
