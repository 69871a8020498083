"""Alignment and decoding in turns."""

from collections.abc import Sequence

import tornpaper as tp

from .interleaved import Interleaved


class Successive(Interleaved):
    r"""Many lanes and one pilot: each lane, once decoded, serves as more pilot.

    With $j$ of $m$ lanes known, fragments down to about $(m/j)\log n$ bits align, so each lane
    has its own rate. The rate tends to $\frac1m\sum_{j=1}^{m-1} V(m/j)$, where $V(\gamma)$ is the
    share of bits in fragments of at least $\gamma\log n$ bits, and to the capacity as $m$ grows.
    This derivation is our own and not peer reviewed; we claim no novelty.

    Late lanes add few placements, so the design lets several share one turn and one erasure
    codeword (`groups`), which saves their separate margins.

    The error target holds for any message chosen without knowledge of the seed.
    """

    name = "successive"
    compared = (name,)
    in_turns = True

    erasure: tp.Erasure | None = tp.slot("banded", "The erasure code of each data lane.")

    def lane_counts(self, n: int) -> Sequence[int]:
        return [2**power for power in range(1, 9)]

    def lane_order(self, m: int) -> Sequence[int]:
        # Bit reversal, scaled to m, keeps the known lanes evenly spread.
        bits = (m - 1).bit_length()
        spread = (int(f"{i:0{bits}b}"[::-1], 2) * m >> bits for i in range(1 << bits))
        return list(dict.fromkeys(spread))[1:]
