import numpy as np
import pytest
from scipy import stats

import tornpaper as tp

DENSE = tp.component("erasure", "random-linear")


def exact_error(law, redundancy):
    loads = np.arange(5000)
    return (law.pmf(loads) * np.minimum(1, 2.0 ** np.minimum(loads - redundancy, 0))).sum()


@pytest.mark.parametrize("law", [stats.poisson(12), stats.binom(3000, 0.2), stats.nbinom(8, 0.05)])
@pytest.mark.parametrize("target", [1e-2, 1e-4])
def test_independent_lanes_meet_the_target_closely(law, target):
    loads = law.rvs((3000, 8), random_state=0)
    ks, estimate = tp.plan_redundancy(DENSE, [5000] * 8, loads, target)
    assert estimate <= target
    assert target / 8 < sum(exact_error(law, 5000 - k) for k in ks) < 1.3 * target


def test_lanes_that_move_together_share_their_margin():
    law = stats.binom(100_000, 0.02)
    loads = np.repeat(law.rvs((3000, 1), random_state=0), 20, axis=1)
    together, _ = tp.plan_redundancy(DENSE, [5000] * 20, loads, 0.01)
    apart, _ = tp.plan_redundancy(DENSE, [5000] * 20, law.rvs((3000, 20), random_state=0), 0.01)
    assert min(together) > max(apart)
    assert law.sf(5000 - max(together)) < 0.01


def test_few_runs_are_paid_for():
    law = stats.binom(100_000, 0.02)
    plans = [
        tp.plan_redundancy(DENSE, [5000], law.rvs((8, 1), random_state=seed), 0.05)[0][0]
        for seed in range(100)
    ]
    assert np.mean([exact_error(law, 5000 - k) for k in plans]) < 0.06


@pytest.mark.parametrize("k", [1, 100, 171, 299, 300])
def test_a_fixed_total_is_met_exactly(k):
    loads = stats.poisson([80, 30, 5]).rvs((200, 3), random_state=0)
    ks, _ = tp.plan_redundancy(DENSE, [100] * 3, loads, 0.01, k=k)
    assert sum(ks) == k
    assert all(0 <= each <= 100 for each in ks)
