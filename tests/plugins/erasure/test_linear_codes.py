import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import tornpaper as tp
from support import random_bits, seeds

SPECS = ["random-linear", "banded", "banded:width=64"]


def build(spec, n, k, seed=0):
    return tp.component("erasure", spec).build(n, k, tp.Stream(seed))


def erase(n, count, seed):
    return np.random.default_rng(seed).permutation(n) >= count


def decodes(code, word, known):
    try:
        code.decode(word, known)
    except tp.DecodeError:
        return False
    return True


@pytest.mark.parametrize("spec", SPECS)
@settings(max_examples=60)
@given(st.integers(1, 130), st.integers(0, 400), st.integers(-1, 4), seeds)
def test_decoding_succeeds_exactly_at_full_rank(spec, k, checks, spare, seed):
    n = k + checks
    code, message = build(spec, n, k, seed), random_bits(seed, k)
    generator = np.array([code.encode(row) for row in np.eye(k, dtype=np.uint8)])
    word, known = code.encode(message), erase(n, checks - spare, seed)
    assert np.array_equal(word, (message @ generator) & 1)
    received = np.where(known, word, random_bits(seed + 1, n))
    if known.any() and np.linalg.matrix_rank(galois.GF2(generator[:, known])) == k:
        assert np.array_equal(code.decode(received, known), message)
    else:
        assert not decodes(code, received, known)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("flipped", [0, 700, 1499, 1500, 1999])
def test_a_flipped_bit_fails_a_spare_check(spec, flipped):
    code, known = build(spec, 2000, 1500), erase(2000, 200, 1)
    word = code.encode(random_bits(0, 1500))
    word[flipped] ^= 1
    known[flipped] = True
    with pytest.raises(tp.DecodeError, match="spare parity"):
        code.decode(word, known)


@pytest.mark.parametrize("start", [0, 30_000, 52_000])
def test_banded_bears_one_long_burst(start):
    code, message = build("banded", 60_000, 52_000), random_bits(0, 52_000)
    known = np.ones(60_000, bool)
    known[start : start + 7_700] = False
    assert np.array_equal(code.decode(code.encode(message) * known, known), message)


@pytest.mark.parametrize(
    ("spec", "n", "k", "spare"),
    [
        ("random-linear", 300, 200, 3),
        ("banded", 2000, 200, 3),
        ("banded", 8000, 7000, 3),
        ("banded:width=64", 20_000, 16_000, 120),
        ("banded:width=64", 20_000, 4_000, 100),
        ("banded:width=128", 60_000, 48_000, 110),
    ],
)
def test_the_stated_failure_bounds_the_real_one(spec, n, k, spare):
    stated = tp.component("erasure", spec).failure(n, np.array(k), np.array(n - k - spare))
    zeros, trials = np.zeros(n, np.uint8), 150
    failures = sum(
        not decodes(build(spec, n, k, seed), zeros, erase(n, n - k - spare, seed))
        for seed in range(trials)
    )
    assert 0.02 < stated < 0.9, "a bound of 0 or 1 would make this test empty"
    assert stats.binomtest(failures, trials, float(stated), "greater").pvalue > 0.01
