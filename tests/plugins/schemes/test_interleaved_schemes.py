import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

import tornpaper as tp
from support import designed, random_bits, seeds, text

MAIN = ["local-alignment", "shomorony-vahid", "interleaved", "successive"]
LOSSY = "lost-pieces:alpha=0.1,threshold=3,loss=0.1,safe=20"


def within(result, target):
    chance = stats.binomtest(result.failures, result.trials, target, "greater").pvalue
    return result.wrong == 0 and chance > 0.005


def sent(code, seed=0):
    message = random_bits(seed, code.k)
    return message, list(code.channel.transmit(code.encode(message), np.random.default_rng(seed)))


def outcome(code, fragments):
    try:
        return text(code.decode(fragments))
    except tp.DecodeError:
        return None


def test_local_alignment_is_the_papers_codeword():
    code = designed("local-alignment:beta=4,period=12,lane_k=20/30", n=3 * 48)
    message = random_bits(0, 50)
    word = text(code.encode(message))
    pilot = "0000 1001 1001 0000 1101 1011 0000 1101 1101 0000 1111 1111"  # q = 0000100110101111
    assert word[::3] == pilot.replace(" ", "")
    for lane, part in ((1, message[:20]), (2, message[20:])):
        blocks = [word[lane::3][i : i + 4] for i in range(0, 48, 4)]
        assert {block[3] for block in blocks} == {"1"}
        assert "".join(block[:3] for block in blocks).startswith(text(part))
    assert text(code.encode(np.zeros(50)))[1::3] == "0001" * 12


@pytest.mark.parametrize("scheme", MAIN)
@pytest.mark.parametrize("pattern", [None, [0], [1], [0, 1], [1, 1, 0, 1, 0]], ids=str)
def test_any_plain_message_meets_the_target(scheme, pattern):
    code = designed(scheme)
    message = None if pattern is None else np.resize(pattern, code.k)
    assert within(tp.simulate(code, trials=300, seed=1, workers=1, message=message), 0.01)


@pytest.mark.parametrize("scheme", MAIN)
def test_a_prime_length_with_lost_pieces(scheme):
    code = designed(scheme, LOSSY, 10_007)
    assert len(code.encode(np.zeros(code.k))) == 10_007
    assert code.rate > 0.3
    assert within(tp.simulate(code, trials=300, seed=1, workers=1), 0.01)


@pytest.mark.parametrize(
    "scheme",
    [
        "local-alignment:erasure=banded",
        "local-alignment:aligner=unique-match,m=4",
        "local-alignment:constraint=rll-framed",
        "local-alignment:aligner=long-window",
        "shomorony-vahid:pilot=marker-de-bruijn,pilot.beta=4",
        "shomorony-vahid:pilot=random,aligner.delta=0.5",
        "successive:m=12,pilot=random,erasure=random-linear",
        "successive:m=8,constraint=rll,constraint.beta=8",
    ],
)
def test_slots_are_swappable(scheme):
    assert within(tp.simulate(designed(scheme), trials=200, seed=1, workers=1), 0.01)


def test_the_schemes_rank_as_their_thresholds_say():
    rates = [designed(scheme).rate for scheme in MAIN]
    assert rates == sorted(rates)


@pytest.mark.parametrize("scheme", MAIN)
@settings(max_examples=15)
@given(seeds)
def test_decoding_ignores_the_order_of_fragments(scheme, seed):
    code, rng = designed(scheme), np.random.default_rng(seed)
    word = code.encode(random_bits(seed, code.k))
    fragments = list(tp.channel("torn-paper:alpha=0.15").transmit(word, rng))
    shuffled = [fragments[i] for i in rng.permutation(len(fragments))]
    assert outcome(code, shuffled) == outcome(code, fragments)


@pytest.mark.parametrize("scheme", MAIN)
def test_what_no_channel_gives_is_a_decode_error(scheme):
    code = designed(scheme)
    (_, ours), (_, foreign) = sent(code), sent(code, 1)
    longest = max(ours, key=len)
    for fragments in (
        [],
        [[]],
        ours[:3],
        ours + foreign,
        [longest] * 5000,
        [longest] * 3,
        [np.zeros(code.n + 1)],
        [np.zeros(code.n)],
        list(np.zeros((32, 128))),
        tp.Fragments(random_bits(0, 10**5), np.ones(10**5)),
        list(random_bits(0, 16, 256)),
    ):
        assert outcome(code, fragments) is None


@pytest.mark.parametrize("scheme", MAIN)
def test_a_repeated_fragment_does_no_harm(scheme):
    code = designed(scheme)
    message, fragments = sent(code)
    assert outcome(code, fragments + fragments[:5]) == text(message)


def test_conflicting_placements_are_named():
    code = designed("local-alignment")
    one, other = (code.encode(random_bits(seed, code.k)) for seed in (0, 1))
    with pytest.raises(tp.DecodeError, match="conflicting placements"):
        code.decode([one[:2000], other[1500:3000]])


def test_successive_spreads_its_lanes():
    scheme = tp.component("scheme", "successive")
    assert scheme.lane_order(8) == [4, 2, 6, 1, 5, 3, 7]
    assert all(sorted(scheme.lane_order(m)) == list(range(1, m)) for m in range(2, 70))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheme", "least"),
    [
        ("local-alignment", 0.479),
        ("shomorony-vahid", 0.564),
        ("shomorony-vahid:aligner=unique-match", 0.752),
        ("successive", 0.880),
    ],
)
def test_rates_at_65536(scheme, least):
    code = designed(scheme, n=2**16)
    assert code.rate >= least
    assert within(tp.simulate(code, trials=300, seed=1, workers=1), 0.01)


def test_lanes_that_share_a_turn_carry_more():
    grouped = designed("successive:m=32")
    single = designed(f"successive:groups={'/'.join('1' * 31)}")
    assert max(grouped.scheme.groups) > 1
    assert grouped.k > single.k + 100
    assert within(tp.simulate(single, trials=200, seed=1, workers=1), 0.01)


def test_the_limit_of_successive_follows_its_turns():
    def limit(spec):
        return tp.component("scheme", spec).limit(tp.channel("torn-paper:alpha=0.5"), 4096).rate

    def v(gamma):
        return (gamma / 2 + 1) * np.exp(-gamma / 2)

    assert limit("successive:m=4") == pytest.approx((v(4) + v(2) + v(4 / 3)) / 4)
    assert limit("successive:groups=1/2") == pytest.approx((v(4) + 2 * v(2)) / 4)
    assert limit("successive:m=4096") == pytest.approx(limit("successive"), abs=2e-4)


@pytest.mark.slow
def test_the_tail_model_holds_at_one_in_a_thousand():
    code = designed("successive", n=2048, target=1e-3)
    assert within(tp.simulate(code, trials=12_000, seed=1, workers=1), 1e-3)
