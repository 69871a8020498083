"""The maximal-length shift-register pilot."""

import numpy as np

import tornpaper as tp

from .._polynomials import PRIMITIVE

_STEPS = 2**20  # at a time, since galois holds each bit in eight bytes


class MSequence(tp.Pilot):
    r"""The output of a maximal-length shift register, whose windows are all distinct.

    For a length $\ell$ the order $r \ge 2$ is the least with $2^r + r - 2 \ge \ell$, so no window
    of $r$ bits repeats and none is all zeros. The sequence starts with $r$ ones, and its
    characteristic polynomial is the lexicographically least primitive one of degree $r$, such as
    $x^4 + x + 1$. It runs on galois's `FLFSR`, which compiles for a few seconds in each process.

    >>> "".join(map(str, MSequence().sequence(15, tp.Stream(0))))
    '111100010011010'
    """

    name = "m-sequence"

    def sequence(self, length: int, stream: tp.Stream) -> tp.Bits:
        import galois

        order = next(r for r in PRIMITIVE if 2**r + r - 2 >= length)
        register = galois.FLFSR(galois.Poly.Int(PRIMITIVE[order]).reverse(), state=[1] * order)
        bits = np.empty(length, np.uint8)
        for first in range(0, length, _STEPS):
            bits[first : first + _STEPS] = register.step(min(_STEPS, length - first))
        return bits
