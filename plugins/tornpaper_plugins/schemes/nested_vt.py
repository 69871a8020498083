"""Nested Varshamov–Tenengolts codes."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

import tornpaper as tp

from ._orders import FIXED, MAX_LENGTH, OrderCodec, node_budget, order_trials, require_length

_MOST_SEARCHED_LAYERS = 5  # more layers cost more than shorter sections, and gain less


def parity_length(bits: int) -> int:
    """⌈(1 + √(1 + 8·bits)) / 2⌉, in exact arithmetic."""
    return (math.isqrt(8 * bits) + 3) // 2


class _Shape(NamedTuple):
    section: int
    branching: int
    layers: int

    @property
    def sections(self) -> int:
        return int(self.branching ** (self.layers - 1))

    @property
    def room(self) -> int:
        """The message bits that it holds."""
        return self.section * self.sections

    @property
    def length(self) -> int:
        size = self.section + parity_length(self.section)
        for _ in range(self.layers - 1):
            size = self.branching * size + parity_length(self.branching * size)
        return size

    def parities(self) -> tp.Integers:
        """Each block's parity as a row `(begin, end, the block's start)`, from the left."""
        rows, size = np.zeros((0, 3), np.int64), self.section
        for count in (1, *[self.branching] * (self.layers - 1)):
            inner = rows + size * np.arange(count)[:, None, None]
            begin = size * count
            size = begin + parity_length(begin)
            rows = np.concatenate((inner.reshape(-1, 3), [[begin, size, 0]]))
        return rows


class NestedVt(tp.Scheme):
    r"""Varshamov-Tenengolts parities in nested blocks, for short codewords in few fragments.

    This is the scheme of Nassirpour, Shomorony and Vahid (arXiv:2201.03590). A block
    $u_1 \dots u_\ell$ gets $p = \lceil(1 + \sqrt{1 + 8\ell})/2\rceil$ parity bits of weights
    $p, \dots, 1$, set greedily to add up to $\sum_i i\,u_i \bmod (\ell + p + 1)$. Layer 1 encodes
    $b^{L-1}$ sections of $d$ bits, and each later layer encodes $b$ neighbouring blocks as one.
    Seeded bits pad the message to $d\,b^{L-1}$ bits and the codeword to n, and count in the rate.

    The decoder tries fragment orders from the left. It fails if two messages survive, if it
    runs out of `nodes`, or if a piece is lost. With `section`, `branching` and `layers` all given,
    the design builds that code whatever the target. It takes n up to 2^20.

    The error target holds for any message chosen without knowledge of the seed. With
    `scramble=false`, which gives the authors' codeword, it holds for uniformly random messages
    only: zeros and periodic messages defeat the search.

    >>> spec = "nested-vt:section=4,branching=2,layers=2,scramble=false"
    >>> code = tp.design(spec, "fixed-breaks:breaks=1", n=23)
    >>> "".join(map(str, code.encode([1, 0, 1, 1, 0, 0, 1, 0])))
    '10111101001001000001000'
    """

    name = "nested-vt"

    section: int | None = Field(None, ge=1, le=MAX_LENGTH, description="A section's length, d.")
    branching: int | None = Field(
        None, ge=2, le=MAX_LENGTH, description="The blocks in one of the next layer, b."
    )
    layers: int | None = Field(None, ge=1, le=20, description="The number of layers, L.")
    scramble: bool = Field(True, description="Add a seeded shift to the message first.")
    nodes: int = node_budget()

    @model_validator(mode="after")
    def _holds_k(self) -> Self:
        if (shape := self._shape()) and self.k and self.k > shape.room:
            raise ValueError(f"k={self.k} is more than the {shape.room} bits in its sections")
        return self

    def design(self, goal: tp.Goal) -> tp.Code:
        trials = order_trials(self.name, goal)
        if self._shape():
            return trials.least_error([self._with(self._fitted(goal.n))])
        if self.k is None:
            trials.require_reach(self.name)
        shapes = [s for s in self._shapes(goal.n) if s.length <= goal.n and s.room >= (self.k or 1)]
        if not shapes:
            raise tp.DesignError(
                f"no code of the form {self} fits into n = {goal.n}; "
                "raise n, or use the scheme nested-hash"
            )
        # Errors fall with a section's length, until the blocks are so short that they look alike.
        if self.k is not None:
            shapes.sort(key=lambda shape: (shape.layers, -abs(shape.section - 8)))
            shortest = {shape.layers: self._with(shape) for shape in shapes}
            return trials.least_error(list(shortest.values()))
        ladders = []
        for _, group in groupby(shapes, key=lambda shape: shape.layers):
            ladder: list[_Shape] = []
            for shape in sorted(group, key=lambda shape: (-shape.room, shape.section)):
                if not ladder or self.section or 4 <= shape.section <= 0.97 * ladder[-1].section:
                    ladder.append(shape)
            ladders.append(ladder)
        return trials.highest_rate(*([self._with(shape) for shape in each] for each in ladders))

    def build(self, n: int, stream: tp.Stream) -> tp.Codec:
        shape = self._fitted(n)
        if self.k is None:
            raise tp.DesignError(f"{self.name} is not resolved: design it first")
        parities = shape.parities()
        # What lies between the parities is padding, from the message's end on.
        begins, ends = np.append(0, parities[:, 1]), np.append(parities[:, 0], n)
        sizes = ends - begins
        begins += np.clip(self.k - (np.cumsum(sizes) - sizes), 0, sizes)
        padding = np.column_stack((begins, ends, np.full(len(ends), FIXED)))[begins < ends]
        runs = np.concatenate((parities, padding))
        return OrderCodec(n, runs[np.argsort(runs[:, 0])], stream, self.scramble, self.nodes)

    def _shape(self) -> _Shape | None:
        if self.section and self.layers and (self.branching or self.layers == 1):
            return _Shape(self.section, self.branching or 2, self.layers)
        return None

    def _fitted(self, n: int) -> _Shape:
        require_length(self.name, n)
        if (shape := self._shape()) is None:
            raise tp.DesignError(f"{self.name} is not resolved: design it first")
        if shape.length > n:
            needed = shape.length if shape.length <= MAX_LENGTH else "more than 2^20"
            raise tp.DesignError(
                f"{self.name} with section={shape.section}, branching={shape.branching} and "
                f"layers={shape.layers} takes {needed} bits, which do not fit into n = {n}"
            )
        return shape

    def _with(self, shape: _Shape) -> Self:
        return self.replace(k=self.k or shape.room, **shape._asdict())

    def _shapes(self, n: int) -> Iterator[_Shape]:
        """Settings of the open parameters; some may not fit."""
        spaced = sorted({round(1.02**i) for i in range(int(math.log(n, 1.02)) + 1)})
        for layers in [self.layers] if self.layers else range(1, _MOST_SEARCHED_LAYERS + 1):
            fixed = self.branching or (2 if layers == 1 else None)
            for branching in [fixed] if fixed else spaced[1:]:
                least = _Shape(1, branching, layers)
                if least.length > n:
                    break
                if self.section:
                    sections = [self.section]
                elif self.k:
                    sections = [-(-self.k // least.sections)]
                else:
                    longest = _longest_section(least, n)
                    shorter = [d for d in spaced if d < longest] if fixed and self.layers else []
                    sections = [longest, *shorter]
                yield from (least._replace(section=section) for section in sections)


def _longest_section(shape: _Shape, n: int) -> int:
    return bisect_right(range(1, n), n, key=lambda d: shape._replace(section=d).length)
