import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tornpaper as tp
from support import random_bits, seeds, text


@given(st.integers(1, 500), st.sampled_from([1e-320, 1e-3, 0.1, 0.7, 1]), seeds)
def test_fragments_tile_the_codeword(n, p, seed):
    channel, word = tp.channel("torn-paper", p=p), random_bits(seed, n)
    starts = channel.tear(n, np.random.default_rng(seed)).starts
    fragments = channel.transmit(word, np.random.default_rng(seed))
    assert "".join(text(fragments[i]) for i in np.argsort(starts)) == text(word)


@given(st.floats(0.1, 3), seeds)
def test_lengths_are_geometric_and_shuffled(alpha, seed):
    tearing = tp.channel("torn-paper", alpha=alpha).tear(2**18, np.random.default_rng(seed))
    law = stats.geom(alpha / 18)
    edges = np.unique([0, *law.ppf(np.linspace(0.1, 0.9, 9)), np.inf])
    seen = np.histogram(tearing.lengths, edges + 0.5)[0]
    assert stats.chisquare(seen, np.diff(law.cdf(edges)) * seen.sum()).pvalue > 1e-5
    assert stats.spearmanr(tearing.starts, np.arange(seen.sum())).pvalue > 1e-5


def test_pieces_are_lost_by_their_length():
    channel = tp.channel("lost-pieces:alpha=0.1,threshold=10,loss=0.2,safe=20")
    tearing = channel.tear(2**20, np.random.default_rng(0))
    made = np.histogram(np.diff([0, *tearing.cuts, 2**20]), [1, 200, 400, 2**20])[0]
    kept = np.histogram(tearing.lengths, [1, 200, 400, 2**20])[0]
    assert (kept[0], kept[2]) == (0, made[2])
    assert stats.binomtest(kept[1], made[1], 0.8).pvalue > 1e-3


def test_a_deletion_function_takes_kappa():
    channel = tp.channel("lost-pieces:alpha=0.5", deletion=lambda kappa: float(kappa != 2))
    assert set(channel.tear(2**16, np.random.default_rng(0)).lengths) == {32}
    with pytest.raises(tp.InputError, match=r"\[0, 1\]"):
        channel.replace(deletion=lambda kappa: 1.5).tear(256, np.random.default_rng(0))
