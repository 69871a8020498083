"""Hash bits in place of the nested parities."""

import math
from typing import Self

import numpy as np
from pydantic import Field

import tornpaper as tp

from ._orders import HASHED, MAX_LENGTH, OrderCodec, node_budget, order_trials, require_length


class NestedHash(tp.Scheme):
    r"""Seeded hash bits spread through the message, for short codewords in few fragments.

    Each check bit is a hash of its position and of all bits before it, so a wrong order of
    fragments survives it with probability 1/2. The last `final` bits are checks, to catch what goes
    wrong late. The other $s = n - k - \text{final}$ lie closest together at the start, where most
    fragments are still to be placed: check $j$ follows $\lfloor k(u + u^3)/2\rfloor$ message bits,
    with $u = j/s$. This is our own variant of the idea that Liu and Raviv cite from Jiao et al.,
    whose text we have not read.

    The decoder is that of `nested-vt`. It fails if two messages survive, if it runs out of `nodes`,
    or if a piece is lost. It takes n up to 2^20.

    The error target holds for any message chosen without knowledge of the seed.
    """

    name = "nested-hash"

    final: int | None = Field(None, ge=0, le=MAX_LENGTH, description="The check bits at the end.")
    nodes: int = node_budget()

    def design(self, goal: tp.Goal) -> tp.Code:
        trials, n = order_trials(self.name, goal), goal.n
        if self.final is not None:
            self._require_room(n, self.k or 1, self.final)
        if self.k is not None:
            return trials.least_error(
                list(dict.fromkeys(self._with(n, self.k, final) for final in (20, 14, 8)))
            )
        trials.require_reach(self.name)
        # Steps of 3% in the redundancy, and in k where that is the smaller.
        steps = {round(1.03**i) for i in range(int(math.log(n / 2, 1.03)) + 1)}
        ks = sorted({*steps, *(n - step for step in steps), n}, reverse=True)
        final = math.ceil(-math.log2(goal.target)) + 7
        return trials.highest_rate(
            [self._with(n, k, final) for k in ks if k <= n - (self.final or 0)]
        )

    def build(self, n: int, stream: tp.Stream) -> tp.Codec:
        require_length(self.name, n)
        if self.k is None or self.final is None:
            raise tp.DesignError(f"{self.name} is not resolved: design it first")
        self._require_room(n, self.k, self.final)
        spread = np.arange(n - self.k - self.final)
        # Sums, products and quotients only: IEEE 754 rounds these alike everywhere.
        u = spread / max(1, len(spread))
        places = spread + (self.k * (u + u * u * u) / 2).astype(np.int64)
        places = np.append(places, np.arange(n - self.final, n))
        runs = np.column_stack((places, places + 1, np.full(len(places), HASHED)))
        return OrderCodec(n, runs, stream, True, self.nodes)

    def _with(self, n: int, k: int, final: int) -> Self:
        return self.replace(k=k, final=min(final, n - k) if self.final is None else self.final)

    def _require_room(self, n: int, k: int, final: int) -> None:
        if k + final > n:
            raise tp.DesignError(f"{self.name}: k = {k} and final={final} do not fit into n = {n}")
