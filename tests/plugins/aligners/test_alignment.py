import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tornpaper as tp
from support import knowledge, random_bits, seeds, weave

MARKER = tp.component("aligner", "marker")
UNIQUE = tp.component("aligner", "unique-match")


def torn(word, mean, seed, loss=0.0):
    channel = tp.channel("lost-pieces", p=1 / mean, loss=loss)
    tearing = channel.tear(len(word), np.random.default_rng(seed))
    return tearing, tearing.fragments(word)


@given(
    st.integers(3, 9),
    st.integers(2, 5),
    st.integers(2, 5),
    st.integers(400, 1500),
    st.sampled_from([None, 0, 1]),
)
def test_marker_places_every_window_at_its_threshold_and_none_under(beta, blocks, m, n, fill):
    pilot = f"marker-de-bruijn:beta={beta},period={beta * blocks}"
    known = knowledge(MARKER, n, m, pilot, f"rll:beta={beta}")
    word, least = weave(known.frame, known.lanes[0], n, fill), MARKER.threshold(known.frame)
    windows = [word[start : start + least] for start in range(n - least + 1)]
    assert MARKER.align(tp.Fragments.of(windows), known).tolist() == list(range(len(windows)))
    assert set(MARKER.align(tp.Fragments.of([w[1:] for w in windows]), known)) == {-1}


def test_marker_does_not_trip_on_noise():
    known = knowledge(MARKER, 3000, 3, "marker-de-bruijn:beta=6,period=18", "rll:beta=6")
    starts = MARKER.align(tp.Fragments.of(random_bits(0, 2000, 100)), known)
    assert starts.min() == -1
    assert starts.max() <= 2900


@pytest.mark.parametrize("pilot", ["de-bruijn", "random"])
@given(st.integers(2, 6), st.integers(2000, 6000), seeds)
def test_long_window_places_exactly_the_long_fragments(pilot, m, n, seed):
    aligner = tp.component("aligner", "long-window:delta=1.5")
    known = knowledge(aligner, n, m, pilot)
    tearing, fragments = torn(weave(known.frame, known.lanes[0], seed), 150, seed)
    long = tearing.lengths >= m * np.ceil(3.5 * np.log2(n))
    assert np.array_equal(aligner.align(fragments, known), np.where(long, tearing.starts, -1))


def test_long_window_drops_a_fragment_that_matches_in_two_lanes():
    aligner = tp.component("aligner", "long-window")
    known = knowledge(aligner, 1024, 2)
    word = np.repeat(known.lanes[0], 2)
    assert aligner.align(tp.Fragments.of([word[300:400]]), known).tolist() == [-1]


def by_brute_force(word, mask, fragments, starts):
    """The definition, with no index and no waiting."""
    starts, moved = starts.copy(), True
    while moved:
        moved = False
        for f in np.flatnonzero(starts < 0):
            taken = np.zeros(len(word), bool)
            for g in np.flatnonzero(starts >= 0):
                taken[starts[g] : starts[g] + len(fragments[g])] = True
            views = np.lib.stride_tricks.sliding_window_view(
                [word, mask, taken], len(fragments[f]), 1
            )
            fits = np.flatnonzero(~((views[0] != fragments[f]) & views[1] | views[2]).any(axis=1))
            if len(fits) == 1:
                starts[f], moved = fits[0], True
    return starts


def test_unique_match_places_what_its_definition_does():
    ours = theirs = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        n, m = int(rng.integers(200, 700)), int(rng.integers(2, 12))
        known = knowledge(UNIQUE, n, m)
        word = weave(known.frame, known.lanes[0], seed)
        tearing, fragments = torn(word, rng.choice([12, 40]), seed, loss=seed % 2 / 10)
        expected = np.full(len(fragments), -1)
        for lane in [0, *rng.permutation(np.arange(1, m)).tolist()]:
            known.lanes[lane] = word[lane::m].copy()
            mask = np.isin(np.arange(n) % m, list(known.lanes))
            expected = by_brute_force(word, mask, fragments, expected)
            starts = UNIQUE.align(fragments, known)
            assert ((starts < 0) | (starts == tearing.starts) & (starts == expected)).all()
            ours, theirs = ours + (starts >= 0).sum(), theirs + (expected >= 0).sum()
    assert ours >= 0.995 * theirs > 1000


@settings(max_examples=150)
@given(
    st.integers(64, 20_000),
    st.sampled_from([2, 3, 7, 16, 40, 64]),
    st.sampled_from([3, 20, 200]),
    st.sampled_from([None, None, 0, 1]),
    st.sampled_from([0, 0.3]),
    seeds,
)
def test_unique_match_never_misplaces(n, m, mean, fill, loss, seed):
    # Constant data makes lists so long that they are cut off.
    known = knowledge(UNIQUE, n, m)
    word = weave(known.frame, known.lanes[0], seed, fill)
    tearing, fragments = torn(word, mean, seed, loss)
    for lane in [0, *np.random.default_rng(seed).permutation(np.arange(1, m)).tolist()]:
        known.lanes[lane] = word[lane::m].copy()
        starts = UNIQUE.align(fragments, known)
        assert ((starts < 0) | (starts == tearing.starts)).all()
