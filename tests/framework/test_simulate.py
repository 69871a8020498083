import numpy as np
import pytest
from scipy import stats

import tornpaper as tp
from support import designed


@pytest.mark.parametrize(("failures", "wrong"), [(0, 0), (3, 2), (40, 0)])
def test_the_interval_is_clopper_pearson(failures, wrong):
    expected = stats.binomtest(failures + wrong, 40).proportion_ci(0.95, "exact")
    assert tp.Result(40, failures, wrong).interval == pytest.approx(tuple(expected))


def test_counts_do_not_depend_on_the_workers():
    code, harsher = designed("local-alignment"), "torn-paper:alpha=0.13"
    alone = tp.simulate(code, harsher, 61, seed=3, workers=1)
    assert 0 < alone.failures < 61
    assert tp.simulate(code, harsher, 61, seed=3, workers=2) == alone
    assert tp.simulate(code, harsher, 61, seed=4, workers=1).failed_seeds != alone.failed_seeds


class Careless(tp.Scheme):
    """Returns the first bit that it is given, and gives up on a long first fragment."""

    crash: bool = False

    def design(self, goal):
        return goal.code(self.replace(k=1))

    def build(self, n, stream):
        return self

    def encode(self, message):
        return np.array([message[0], 0, 1, 1], np.uint8)

    def decode(self, fragments):
        if self.crash:
            raise KeyError("oops")
        if len(fragments[0]) > 2:
            raise tp.DecodeError
        return fragments[0][:1]


def test_wrong_messages_are_counted_apart_from_failures():
    result = tp.simulate(tp.design(Careless(), "torn-paper:p=0.5", 4), trials=200, workers=1)
    assert min(result.wrong, result.failures) > 20
    assert len(result.failed_seeds) == result.wrong + result.failures < 200


def test_an_exception_is_no_failure_and_names_its_trial():
    with pytest.raises(tp.PluginError, match=r"KeyError in the trial with seed \d+") as caught:
        tp.simulate(tp.design(Careless(crash=True), "torn-paper:p=0.5", 4))
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize("bad", [{"trials": 0}, {"workers": 0}, {"seed": -1}, {"message": [1]}])
def test_bad_input(bad):
    with pytest.raises(tp.InputError):
        tp.simulate(designed("local-alignment"), **bad)
