import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from tornpaper import theory

alphas = st.floats(0.005, 5)


def papers_example(kappa):
    return 1 if kappa < 10 else 0.2 if kappa < 20 else 0


def test_the_papers_example():
    assert theory.capacity(0.1, papers_example, [10, 20]) == pytest.approx(0.63767, abs=5e-6)
    assert theory.coverage(0.1, 10, papers_example, [10, 20]) == pytest.approx(0.66981, abs=5e-6)
    best = theory.rate(0.1, deletion=papers_example, jumps=iter([20, 10]))
    assert (best.m, best.rate) == (10, pytest.approx(0.60283, abs=5e-6))
    assert theory.gap(0.1, 10, papers_example, [20]) == pytest.approx(0.0348, abs=5e-5)


@given(alphas, st.floats(0, 1))
def test_constant_loss(alpha, loss):
    exact = (1 - loss) * math.exp(-alpha)
    assert theory.capacity(alpha, lambda _: loss) == pytest.approx(exact, rel=1e-9, abs=1e-14)


@given(alphas, st.floats(1, 100))
def test_a_threshold(alpha, gamma):
    exact = (1 + alpha * (gamma - 1)) * math.exp(-alpha * gamma)
    found = theory.capacity(alpha, lambda kappa: kappa < gamma, [gamma])
    assert found == pytest.approx(exact, rel=1e-9, abs=0)


@given(alphas, st.floats(0.01, 3))
def test_a_smooth_deletion(alpha, c):
    exact = math.exp(-alpha) - (alpha / (alpha + c)) ** 2 * math.exp(-alpha - c)
    assert theory.capacity(alpha, lambda kappa: math.exp(-c * kappa)) == pytest.approx(exact)


def test_jumps_reveal_a_narrow_window():
    found = theory.coverage(0.1, 0, lambda kappa: not 7.3 <= kappa < 7.3001, [7.3, 7.3001])
    assert found == pytest.approx(0.01 * 7.3 * math.exp(-0.73) * 1e-4, rel=1e-4)


@pytest.mark.parametrize("alpha", [1e-7, 1e-4, 0.013, 0.25, 3, 40])
@pytest.mark.parametrize("reach", [1, 2])
def test_the_best_m_is_that_of_a_full_search(alpha, reach):
    m = np.arange(2, 200_000)
    rates = (1 - 1 / m) * (reach * alpha * m + 1) * np.exp(-reach * alpha * m)
    best = theory.rate(alpha, reach=reach)
    assert best.rate == pytest.approx(rates.max(), rel=1e-14)
    assert abs(best.m - m[rates.argmax()]) <= (alpha < 1e-6)  # its neighbours tie in floats


def test_the_best_m_is_found_past_a_lower_peak():
    rule = {"deletion": lambda k: 0 if 2 <= k < 4 or k >= 60 else 1, "jumps": [2, 4, 60]}
    rates = {m: theory.rate(0.08, m, **rule).rate for m in range(2, 70)}
    assert rates[2] < rates[3] > rates[4]
    assert theory.rate(0.08, **rule).m == max(rates, key=rates.get) == 60


@pytest.mark.parametrize("alpha", [1e-300, 1e300])
def test_extreme_alphas(alpha):
    assert theory.rate(alpha).rate == theory.capacity(alpha) == (alpha < 1)
    assert theory.capacity(alpha, lambda _: 0) == pytest.approx(float(alpha < 1))


@given(alphas, st.integers(2, 60), st.floats(0, 1))
def test_the_gap_is_capacity_less_rate_and_within_theorem_2(alpha, m, loss):
    def deletion(kappa):
        return 1 if kappa < m else loss / kappa

    gap, bound = theory.gap(alpha, m, deletion), math.exp(-alpha * m) / m
    between = theory.capacity(alpha, deletion, [m]) - theory.rate(alpha, m, deletion).rate
    assert gap == pytest.approx(between, rel=1e-6, abs=0)
    assert 0 < gap <= bound * (1 + 1e-9)
    assert theory.gap(alpha, m) == pytest.approx(bound, abs=0)


@pytest.mark.parametrize("alpha", [0, -1, math.nan, math.inf, "0.1", None, True, 10**400])
def test_a_bad_alpha_is_refused(alpha):
    for function in theory.capacity, theory.rate, lambda a: theory.gap(a, 2):
        with pytest.raises(tp.InputError, match="alpha must be a finite number above 0"):
            function(alpha)


@pytest.mark.parametrize("value", [1.5, -0.1, math.nan, None, "0.5"])
def test_a_deletion_that_is_no_probability_is_refused(value):
    for deletion in lambda k: value if k > 5 else 0, lambda k: value if k < 1 else 0:
        with pytest.raises(tp.InputError, match=r"not in \[0, 1\]"):
            theory.capacity(0.1, deletion)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.capacity(0.1, 0.2), "must be a function"),
        (lambda: theory.capacity(0.1, papers_example, 10), "list of numbers"),
        (lambda: theory.capacity(0.1, papers_example, [math.nan]), "each jump"),
        (lambda: theory.capacity(0.1, lambda k: int(k * 50) % 2), "too rough"),
        (lambda: theory.coverage(0.1, -1), "gamma"),
        (lambda: theory.rate(0.1, 1), "m must be at least 2"),
    ],
)
def test_other_bad_input(call, cause):
    with pytest.raises(tp.InputError, match=cause):
        call()


def test_importing_loads_no_heavy_library():
    script = (
        "import sys, tornpaper.theory, tornpaper.proofs; tornpaper.theory.rates(0.1);"
        "print({'z3', 'scipy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
