import numpy as np
import pytest

import tornpaper as tp
from support import designed

CHANNEL = "torn-paper:alpha=0.1"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"n": 2**26 + 1}, "above the limit of 2\\^26"),
        ({"n": "9^9999"}, "above the limit"),
        ({"n": 0}, "at least 2"),
        ({"n": 100.5}, "whole number"),
        ({"n": 64}, "no positive rate"),
        ({"n": 2}, "no positive rate"),
        ({"target": 0}, "between 0 and 1"),
        ({"target": float("nan")}, "between 0 and 1"),
        ({"seed": -1}, "at least 0"),
        ({"channel": "torn-paper:alpha=-1"}, "alpha=-1.*greater than 0"),
        ({"channel": "torn-paper:alpha=nan"}, "finite"),
        ({"channel": "torn-paper:alpha=13"}, "above 1"),
        ({"channel": "torn-paper:alpha=0.1,p=0.1"}, "exactly one"),
        ({"channel": "lost-pieces:alpha=0.1,loss=1"}, "no positive rate"),
        ({"scheme": "local-alignment:beta=4,period=10"}, "multiple of beta=4"),
        ({"scheme": "local-alignment:beta=4,pilot.beta=5"}, "contradicts pilot.beta=5"),
        ({"scheme": "local-alignment:constraint=none"}, "use constraint=rll"),
        ({"scheme": "local-alignment:pilot=random"}, "use pilot=marker-de-bruijn"),
        ({"scheme": "local-alignment:pilot.beta=4,constraint.beta=5"}, "allows 4 zeros"),
        ({"scheme": "shomorony-vahid:scramble=false"}, "look random"),
        ({"scheme": "local-alignment:k=5000"}, "do not fit"),
        ({"scheme": "local-alignment:m=2,k=3000"}, "more than the"),
        ({"scheme": "successive:m=3,lane_k=5/5/5"}, "needs 2 values"),
        ({"scheme": "successive:k=3,lane_k=5/5"}, "adds up to 10"),
        ({"scheme": "successive:lane_k=5/2000"}, "lane 2 holds 1365"),
        ({"scheme": "local-alignment:erasure=random-linear", "n": 2**22}, "GiB of memory"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(tp.InputError, match=cause):
        tp.design(**{"scheme": "local-alignment", "channel": CHANNEL, "n": 4096, **arguments})


def test_a_design_repeats_and_its_resolved_spec_gives_it_again():
    code = designed("local-alignment")
    assert tp.design("local-alignment", CHANNEL, 4096) == code
    assert tp.design(code.scheme.spec, CHANNEL, 4096, target=0.5).scheme == code.scheme


def test_given_parameters_are_kept():
    scheme = designed("local-alignment:m=4,beta=8,period=24").scheme
    assert (scheme.m, scheme.pilot.beta, scheme.constraint.beta) == (4, 8, 8)
    assert scheme.pilot.period == 24
    assert designed("local-alignment").k >= sum(scheme.lane_k)


@pytest.mark.parametrize("scheme", ["shomorony-vahid", "successive"])
def test_k_replaces_the_target(scheme):
    k = designed(scheme).k + 220
    code = designed(f"{scheme}:k={k}")
    measured = tp.simulate(code, trials=300, workers=1)
    assert code.k == k
    assert measured.interval[0] <= code.estimated_error
    assert 0.02 < measured.block_error < code.estimated_error + 0.1


def test_a_stricter_target_costs_rate():
    assert designed("shomorony-vahid", target=1e-5).k < designed("shomorony-vahid").k


def test_seeds_give_codes_that_reject_each_other():
    code = designed("local-alignment")
    other = tp.design(code.scheme, CHANNEL, code.n, seed=1)
    with pytest.raises(tp.DecodeError, match="spare parity"):
        other.decode([code.encode(np.ones(code.k))])


class Moody(tp.Channel):
    """Mostly gentle, and one time in thirty three times as harsh: no tail model expects that."""

    def cuts(self, n, rng):
        p = 0.012 if rng.random() < 1 / 30 else 0.004
        return np.flatnonzero(rng.random(n - 1) < p) + 1


@pytest.mark.parametrize("scheme", ["local-alignment", "successive"])
def test_a_strangers_channel_is_met(scheme):
    code = tp.design(scheme, Moody(), 4096)
    assert code.rate > 0.15
    assert tp.simulate(code, trials=1000, workers=1).interval[0] <= 0.01


class Guesser(tp.Aligner):
    def align(self, fragments, known):
        return np.zeros(len(fragments), int)


def test_an_aligner_that_misplaces_is_at_fault():
    with pytest.raises(tp.PluginError, match="guesser misplaced"):
        tp.design(tp.component("scheme", "interleaved", aligner=Guesser()), CHANNEL, 1024)


class Stutter(tp.Pilot):
    """Its second quarter repeats its first, so no window there places a fragment."""

    def sequence(self, length, stream):
        bits, quarter = stream.bits(length), length // 4
        bits[quarter : 2 * quarter] = bits[:quarter]
        return bits


def test_a_threshold_is_not_taken_on_trust():
    scheme = tp.component("scheme", "shomorony-vahid", pilot=Stutter())
    code = tp.design(scheme, CHANNEL, 4096)
    assert code.rate < designed("shomorony-vahid").rate / 1.5
    assert tp.simulate(code, trials=300, workers=1).interval[0] <= 0.01


def test_a_loss_too_rare_for_the_calibration_is_still_counted():
    # Nearly always one fragment, and all of it is lost three times in 10,000.
    with pytest.raises(tp.DesignError, match="no positive rate"):
        tp.design("shomorony-vahid", "lost-pieces:p=0.001,loss=0.0003", 256, target=1e-4)


def test_turns_with_an_aligner_that_gains_nothing_from_them():
    code, once = designed("successive:aligner=long-window"), designed("shomorony-vahid")
    assert code.rate == pytest.approx(once.rate, abs=0.04)
    assert code.scheme.replace(m=None, lane_k=None).limit(code.channel, 4096).m == 4


def test_a_lax_target_costs_no_rate():
    assert designed("interleaved", n=512, target=0.99).k > designed("interleaved", n=512).k


@pytest.mark.parametrize(
    ("scheme", "p"),
    [("local-alignment", 1e-6), ("shomorony-vahid", 1e-4), ("shomorony-vahid", 1e-3)],
)
def test_no_fixed_m_beats_the_search_where_cuts_are_rare(scheme, p):
    channel = f"torn-paper:p={p}"
    fixed = [tp.design(f"{scheme}:m={m}", channel, 256).k for m in (3, 4)]
    assert tp.design(scheme, channel, 256).k >= max(fixed)
