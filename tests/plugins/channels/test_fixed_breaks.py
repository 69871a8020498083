from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

import tornpaper as tp


@given(st.integers(1, 300), st.data())
def test_it_makes_exactly_that_many_cuts(n, data):
    breaks = data.draw(st.integers(0, n - 1))
    tearing = tp.channel("fixed-breaks", breaks=breaks).tear(n, np.random.default_rng(n))
    assert len(tearing.lengths) == breaks + 1
    assert tearing.lengths.sum() == n


def test_every_set_of_cuts_is_equally_likely():
    channel, rng = tp.channel("fixed-breaks:breaks=2"), np.random.default_rng(0)
    seen = Counter(tuple(channel.cuts(7, rng).tolist()) for _ in range(3000))
    assert set(seen) == set(combinations(range(1, 7), 2))
    assert chisquare(list(seen.values())).pvalue > 1e-3


def test_more_cuts_than_gaps_are_refused():
    with pytest.raises(tp.DesignError, match="only 63 places, not 64"):
        tp.design("successive", "fixed-breaks:breaks=64", 64)


@pytest.mark.parametrize("spec", ["fixed-breaks", "fixed-breaks:breaks=-1"])
def test_bad_parameters_are_refused(spec):
    with pytest.raises(tp.InputError, match="breaks"):
        tp.channel(spec)
