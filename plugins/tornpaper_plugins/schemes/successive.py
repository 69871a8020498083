"""Alignment and decoding in turns."""

import math
from collections.abc import Sequence

import tornpaper as tp

from .interleaved import Interleaved

MOST_LANES = 256


class Successive(Interleaved):
    r"""Many lanes and one pilot: each lane, once decoded, serves as more pilot.

    With $j$ of $m$ lanes known, fragments down to about $(m/j)\log n$ bits align, so each lane
    has its own rate. The rate tends to $\frac1m\sum_{j=1}^{m-1} V(m/j)$, where $V(\gamma)$ is the
    share of bits in fragments of at least $\gamma\log n$ bits, and to the capacity as $m$ grows.
    This derivation is our own and not peer reviewed; we claim no novelty.

    The error target holds for any message chosen without knowledge of the seed.
    """

    name = "successive"
    compared = (name,)
    in_turns = True

    erasure: tp.Erasure | None = tp.slot("banded", "The erasure code of each data lane.")

    def lane_counts(self, n: int) -> Sequence[int]:
        # Steps between lanes waste about n/(2m) bits and each lane's margin about 20.
        best = min(MOST_LANES, 2 ** max(1, round(math.log2(n / 40) / 2)))
        return [m for m in (best, best // 2, 2 * best) if 2 <= m <= MOST_LANES]

    def lane_order(self, m: int) -> Sequence[int]:
        # Bit reversal, scaled to m, keeps the known lanes evenly spread.
        bits = (m - 1).bit_length()
        spread = (int(f"{i:0{bits}b}"[::-1], 2) * m >> bits for i in range(1 << bits))
        return list(dict.fromkeys(spread))[1:]
