import subprocess
import sys

import galois
import numpy as np
import pytest

import tornpaper as tp
from support import text
from tornpaper_plugins._polynomials import PRIMITIVE


def sequence(length):
    return tp.component("pilot", "m-sequence").sequence(length, tp.Stream(0))


@pytest.mark.parametrize("order", range(2, 12))
def test_every_window_but_zeros_occurs_once(order):
    word = text(sequence(2**order + order - 2))
    windows = sorted(int(word[i : i + order], 2) for i in range(2**order - 1))
    assert windows == list(range(1, 2**order))


def test_it_follows_its_recurrence_over_a_long_run():
    word = sequence(2**20 + 100)  # order 21: x^21 + x^2 + 1
    assert word[:21].all()
    assert np.array_equal(word[21:], word[2:-19] ^ word[:-21])


def test_the_shortest_lengths_work():
    assert [text(sequence(length)) for length in range(5)] == ["", "1", "11", "110", "1101"]


def test_the_polynomials_are_the_least_primitive_ones():
    assert {r: int(galois.primitive_poly(2, r, method="min")) for r in range(2, 27)} == PRIMITIVE


def test_listing_the_plugins_loads_no_heavy_library():
    script = "import sys, tornpaper_plugins; print({'galois', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
