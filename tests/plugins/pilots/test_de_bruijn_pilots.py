import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from support import text


def de_bruijn(length):
    return text(tp.component("pilot", "de-bruijn").sequence(length, tp.Stream(0)))


@given(st.integers(2, 5000))
def test_windows_of_the_least_order_are_distinct(length):
    order, q = math.ceil(math.log2(length)), de_bruijn(length)
    windows = [q[i : i + order] for i in range(length - order + 1)]
    assert len(q) == length
    assert len(set(windows)) == len(windows)


@pytest.mark.parametrize("order", range(1, 9))
def test_it_is_the_sequence_that_prefers_zeros(order):
    # Martin's greedy rule gives the lexicographically least sequence by another road.
    walk = "1" * order
    for _ in range(2**order - 1):
        walk += "1" if walk[len(walk) - order + 1 :] + "0" in walk else "0"
    assert de_bruijn(2**order) == walk[order:] + "1"


@given(st.integers(3, 9), st.integers(2, 5), st.integers(1, 600))
def test_the_marker_pilot_follows_its_definition(beta, blocks, length):
    layout = ("0" * beta + ("1" + "q" * (beta - 2) + "1") * (blocks - 1)) * length
    q = iter(de_bruijn(layout[:length].count("q")))
    expected = "".join(next(q) if c == "q" else c for c in itertools.islice(layout, length))
    pilot = tp.component("pilot", "marker-de-bruijn", beta=beta, period=beta * blocks)
    assert text(pilot.sequence(length, tp.Stream(0))) == expected
