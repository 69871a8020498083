import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

import tornpaper as tp


def lengths(shortest, longest, n):
    channel = tp.channel("bounded-lengths", shortest=shortest, longest=longest)
    return np.diff(channel.tear(n, np.random.default_rng(n)).cuts, prepend=0, append=n)


@given(st.integers(1, 40), st.integers(0, 40), st.integers(1, 2000))
def test_only_the_last_fragment_may_be_short(shortest, spread, n):
    drawn = lengths(shortest, shortest + spread, n)
    assert (drawn[:-1] >= shortest).all()
    assert (drawn <= shortest + spread).all()


def test_lengths_are_uniform_with_both_ends_included():
    values, counts = np.unique(lengths(3, 9, 50_000)[:-1], return_counts=True)
    assert values.tolist() == list(range(3, 10))
    assert chisquare(counts).pvalue > 1e-3


def test_bounds_in_the_wrong_order_are_refused():
    with pytest.raises(tp.InputError, match="shortest=9 is above longest=3"):
        tp.channel("bounded-lengths:shortest=9,longest=3")
