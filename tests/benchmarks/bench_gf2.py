"""gf2.row_reduce beside galois and M4RI (Debian's libm4ri-dev)."""

import ctypes
import ctypes.util
import statistics

import galois
import numpy as np
from measure import once, seconds, show

from tornpaper import gf2


def m4ri_seconds(size):
    """The faster of M4RI's two eliminations, on a random matrix that is already packed."""
    library = ctypes.CDLL(ctypes.util.find_library("m4ri"))
    library.mzd_init.restype = ctypes.c_void_p
    medians = []
    for reduce, arguments in (("mzd_echelonize_m4ri", (1, 0)), ("mzd_echelonize_pluq", (1,))):
        times = []
        for _ in range(5):
            matrix = ctypes.c_void_p(library.mzd_init(size, size))
            library.mzd_randomize(matrix)
            spent, rank = once(lambda: getattr(library, reduce)(matrix, *arguments))  # noqa: B023
            assert rank > size - 20
            library.mzd_free(matrix)
            times.append(spent)
        medians.append(statistics.median(times))
    return min(medians)


def main():
    rng = np.random.default_rng(0)
    small = rng.integers(0, 2, (2048, 2048), dtype=np.uint8)
    galois.GF2(small[:64, :64]).row_reduce()
    theirs, reduced = once(galois.GF2(small).row_reduce)
    assert np.array_equal(reduced, gf2.row_reduce(small))
    ours = seconds(lambda: gf2.row_reduce(small), 21)
    show("row_reduce at 2048 x 2048", 1000 * ours, "ms")
    show("galois's time over ours", theirs / ours, "x", at_least=300)

    large = rng.integers(0, 2, (8192, 8192), dtype=np.uint8)
    ours = seconds(lambda: gf2.row_reduce(large))
    show("row_reduce at 8192 x 8192, packing and unpacking included", 1000 * ours, "ms")
    if ctypes.util.find_library("m4ri") is None:
        print("M4RI is not installed: apt-get install libm4ri-dev")
        return
    show("our time over M4RI's", ours / m4ri_seconds(8192), "x", at_most=1.5)


if __name__ == "__main__":
    main()
