"""Design by simulation, as nested-vt, nested-hash and random-code do it."""

from dataclasses import dataclass, field

import numpy as np
import pytest

import tornpaper as tp
from support import designed
from tornpaper_plugins.schemes._trials import Trials

TORN = "torn-paper:alpha=0.1"


@dataclass(frozen=True)
class CoinGoal(tp.Goal):
    """Each k fails with a known chance."""

    chances: dict = field(default_factory=dict)
    runs: list = field(default_factory=list)

    def measure(self, resolved, trials, first=0):
        self.runs.extend(range(first, first + trials))
        rng = np.random.default_rng([self.seed, first])
        return tp.Result(trials, int(rng.binomial(trials, self.chances[resolved.k])), 0)


def choose(chances, seed):
    goal = CoinGoal(tp.channel(TORN), 64, 0.02, seed, chances)
    ladder = [tp.component("scheme", "random-code", k=k) for k in sorted(chances, reverse=True)]
    try:
        return Trials(goal, 0).highest_rate(ladder).k
    except tp.DesignError:
        return None
    finally:
        assert len(set(goal.runs)) == len(goal.runs)


def test_many_candidates_just_above_the_target_are_rarely_confirmed():
    chosen = [choose(dict.fromkeys(range(1, 40), 0.021), seed) for seed in range(150)]
    assert sum(k is not None for k in chosen) <= 7


def test_the_choice_is_close_to_the_best():
    chances = {k: 0.02 * 1.2 ** (k - 30) for k in range(1, 50)}
    chosen = [choose(chances, seed) for seed in range(40)]
    assert 23 <= np.median(chosen) <= 30
    assert max(chosen) <= 30


@pytest.mark.parametrize(
    ("scheme", "channel", "n"),
    [
        ("nested-vt", TORN, 200),
        ("nested-hash", TORN, 200),
        ("nested-hash", "bounded-lengths:shortest=20,longest=60", 301),
        ("nested-vt:layers=3", "fixed-breaks:breaks=6", 301),
        ("random-code", "lost-pieces:alpha=0.5,threshold=1", 24),
    ],
)
def test_a_searched_design_meets_its_target_for_zeros_too(scheme, channel, n):
    code = designed(scheme, channel, n, 0.05)
    assert code.n == n
    assert 0 < code.estimated_error < 0.05
    for message in (None, np.zeros(code.k)):
        result = tp.simulate(code, trials=600, workers=1, message=message)
        assert result.interval[0] <= 0.05
        assert result.wrong == 0


def test_hash_bits_reach_a_higher_rate_than_vt_parities():
    vt, hashed = (designed(scheme, TORN, 200, 0.05) for scheme in ("nested-vt", "nested-hash"))
    assert hashed.rate > vt.rate + 0.05


@pytest.mark.parametrize("scheme", ["nested-vt", "nested-hash", "random-code"])
def test_k_replaces_the_target(scheme):
    code = tp.design(f"{scheme}:k=7", "fixed-breaks:breaks=2", 37, target=1e-12)
    assert (code.k, code.rate) == (7, 7 / 37)
    assert 0 < code.estimated_error < 0.05


def test_given_parameters_are_built_however_badly_they_do():
    code = tp.design("nested-hash:k=250,final=3,nodes=500", "torn-paper:alpha=1", 256)
    assert code.scheme.spec == "nested-hash:final=3,k=250,nodes=500"
    assert code.estimated_error > 0.95


@pytest.mark.parametrize(
    ("scheme", "channel", "n", "target", "reason"),
    [
        ("nested-vt", "lost-pieces:alpha=0.1,loss=0.1", 256, 0.01, "needs every fragment"),
        ("nested-hash:k=9,final=9", "lost-pieces:p=0.1,threshold=1", 256, 0.01, "loses some"),
        ("random-code", TORN, 2**20, 0.01, "n up to 1024"),
        ("nested-vt", TORN, 2**20, 0.01, "too slow"),
        ("nested-hash", TORN, 2**21, 0.01, "up to 2\\^20"),
        ("nested-hash", TORN, 256, 1e-4, "0.001"),
        ("nested-hash:nodes=1000", "torn-paper:alpha=1.5", 256, 0.01, "found no code"),
    ],
)
def test_a_refusal_names_a_scheme_that_can(scheme, channel, n, target, reason):
    with pytest.raises(tp.DesignError, match=f"{reason}.*successive"):
        tp.design(scheme, channel, n, target)
