import math

import numpy as np
import pytest

import tornpaper as tp
from support import designed
from tornpaper import theory
from tornpaper._lanes.rates import _covered

BOTH = ["local-alignment", "shomorony-vahid"]


def finite(scheme, alpha, n, target=0.01):
    return tp.component("scheme", scheme).finite_rate(alpha, n, target)


@pytest.mark.parametrize("scheme", BOTH)
@pytest.mark.parametrize(
    "alpha", [0.1, *(pytest.param(a, marks=pytest.mark.slow) for a in (0.3, 0.5, 1.0))]
)
def test_it_agrees_with_a_real_design(scheme, alpha):
    code, estimate = (
        designed(scheme, f"torn-paper:alpha={alpha}", 2**16),
        finite(scheme, alpha, 2**16),
    )
    assert estimate.m == code.scheme.m
    assert estimate.rate == pytest.approx(code.rate, abs=0.002)


@pytest.mark.parametrize("threshold", [1, 2, 3, 5])
def test_the_mean_coverage_is_that_over_every_set_of_cuts(threshold):
    n, p, mean = 12, 0.3, 0.0
    for cuts in range(2 ** (n - 1)):
        lengths = [len(piece) + 1 for piece in f"{cuts:0{n - 1}b}".split("1")]
        chance = p ** cuts.bit_count() * (1 - p) ** (n - 1 - cuts.bit_count())
        mean += chance * sum(length for length in lengths if length >= threshold) / n
    # The skewness term vanishes one deviation from the mean, on either side.
    halfway = (_covered(p, n, threshold, -1) + _covered(p, n, threshold, 1)) / 2
    assert halfway == pytest.approx(mean)


def test_the_quantile_is_met_by_simulated_tearings():
    n, p, threshold, rng = 4096, 0.01, 90, np.random.default_rng(0)
    ends = np.minimum(np.cumsum(rng.geometric(p, (40_000, 90)), axis=1), n)
    lengths = np.diff(ends, prepend=0)
    shares = (lengths * (lengths >= threshold)).sum(axis=1) / n
    assert 0.007 < np.mean(shares < _covered(p, n, threshold, 2.326)) < 0.013


@pytest.mark.parametrize(
    ("alpha", "behind", "ahead"), [(1, 23, 24), (0.5, 30, 33), (0.3, 40, 41), (0.1, 61, 64)]
)
def test_where_the_papers_scheme_overtakes(alpha, behind, ahead):
    for power, leads in (behind, False), (ahead, True):
        ours, theirs = (finite(scheme, alpha, 2**power).rate for scheme in BOTH)
        assert (ours > theirs) == leads


def test_it_climbs_towards_the_limit():
    rates = [finite("local-alignment", 0.3, 2**power).rate for power in (12, 16, 40, 100)]
    assert rates == sorted(rates)
    assert rates[-1] < theory.rate(0.3).rate
    baseline = finite("shomorony-vahid", 0.3, 2**100).rate
    assert baseline == pytest.approx(theory.rate(0.3, reach=2).rate, abs=0.002)


def test_given_parameters_and_the_target_count():
    free = finite("local-alignment", 0.1, 2**16)
    fixed = finite("local-alignment:m=5,beta=4", 0.1, 2**16)
    assert fixed.m == 5
    assert fixed.rate < free.rate
    assert finite("local-alignment", 0.1, 2**16, 1e-6).rate < free.rate


def test_no_figure_is_given_where_the_formula_does_not_hold():
    assert finite("successive", 0.1, 2**20) is None
    assert finite("shomorony-vahid:aligner=unique-match", 0.1, 2**20) is None
    assert finite("local-alignment:constraint=none", 0.1, 2**20) is None
    assert finite("local-alignment", 0.1, 256) is None
    assert finite("local-alignment", math.log2(4096), 4096).rate == 0
