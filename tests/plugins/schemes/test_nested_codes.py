"""Both nested codes against their definitions, and their search against all permutations."""

import math
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tornpaper as tp
from support import bits, random_bits, seeds, text

PAPER = "nested-vt:section=185,branching=3,layers=3"


def code_of(spec, n):
    """A resolved scheme's code, with no calibration."""
    goal = tp.Goal(tp.channel("torn-paper:alpha=0.05"), n, 0.01, 0)
    return goal.code(tp.component("scheme", spec))


def vt(block):
    p = math.ceil((1 + math.sqrt(1 + 8 * len(block))) / 2)
    due = sum(i * bit for i, bit in enumerate(block, 1)) % (len(block) + p + 1)
    for weight in range(p, 0, -1):
        block = [*block, int(weight <= due)]
        due -= weight * block[-1]
    assert due == 0
    return block


def nested(message, branching, layers):
    if layers == 1:
        return vt(message)
    parts = np.reshape(message, (branching, -1)).tolist()
    return vt([bit for part in parts for bit in nested(part, branching, layers - 1)])


def test_the_worked_example():
    spec = "nested-vt:section=4,branching=2,layers=2,scramble=false"
    code = tp.design(spec, "fixed-breaks:breaks=1", 23)
    assert text(code.encode(bits("10110010"))) == "10111101001001000001000"


@given(st.integers(1, 40), st.integers(2, 4), st.integers(1, 4), st.integers(0, 9), seeds)
def test_vt_codewords_follow_the_definition(d, b, layers, padding, seed):
    message = random_bits(seed, d * b ** (layers - 1))
    expected = nested(message.tolist(), b, layers)
    spec = f"nested-vt:section={d},branching={b},layers={layers},k={len(message)},scramble=false"
    word = code_of(spec, len(expected) + padding).encode(message)
    assert word[: len(expected)].tolist() == expected


@given(st.integers(1, 90), st.integers(0, 30), st.integers(1, 9), seeds)
def test_hash_codewords_follow_the_definition(k, spread, final, seed):
    n, stream = k + spread + final, tp.Stream(0).child("construction")
    message = random_bits(seed, k)
    data = (message ^ stream.child("shift").bits(k)).tolist()
    keys, base = stream.child("keys").words(n).tolist(), int(stream.child("base").words(1)[0])
    checks = {j + int(k * (u + u * u * u) / 2) for j in range(spread) for u in [j / spread]}
    word, state = [], 0
    for x in range(n):
        z = (state + keys[x]) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        word.append(z >> 63 if x in checks or x >= n - final else data.pop(0))
        state += word[-1] * pow(base & ~7 | 3, x, 2**64)
    assert code_of(f"nested-hash:k={k},final={final}", n).encode(message).tolist() == word


@pytest.mark.parametrize(
    ("spec", "n"),
    [
        ("nested-vt:section=8,layers=1,k=8", 13),
        ("nested-vt:section=4,branching=2,layers=2,k=8,scramble=false", 23),
        ("nested-vt:section=2,branching=2,layers=3,k=5", 45),
        ("nested-hash:k=8,final=2", 14),
        ("nested-hash:k=7,final=0", 24),
    ],
)
def test_the_search_agrees_with_trying_every_permutation(spec, n):
    code, rng, outcomes = code_of(spec, n), np.random.default_rng(0), set()
    messages = [f"{i:0{code.k}b}" for i in range(2**code.k)]
    book = {text(code.encode(bits(message))): message for message in messages}
    for trial in range(400):
        word = bits(rng.choice(list(book)))
        word[rng.integers(n)] ^= trial % 4 == 0
        pieces = tp.channel("fixed-breaks", breaks=trial % 6).transmit(word, rng)
        orders = set(map("".join, permutations(map(text, pieces))))
        fitting = [book[order] for order in orders if order in book]
        outcomes.add(min(len(fitting), 2))
        if len(fitting) == 1:
            assert text(code.decode(pieces)) == fitting[0]
        else:
            with pytest.raises(tp.DecodeError, match="two different" if fitting else "no order"):
                code.decode(pieces)
    assert outcomes >= {0, 1}
    assert 2 in outcomes or n > 40


@settings(max_examples=10)
@given(st.sampled_from([f"{PAPER},k=1665", "nested-hash:k=1900,final=20"]), seeds)
def test_a_missing_or_foreign_fragment_is_an_open_failure(spec, seed):
    code = code_of(spec, 2016)
    own, other = (np.split(code.encode(random_bits([seed, i], code.k)), 6) for i in (0, 1))
    with pytest.raises(tp.DecodeError, match="1,680 of 2,016 bits"):
        code.decode(own[1:])
    with pytest.raises(tp.DecodeError, match="damaged or foreign"):
        code.decode([*own[:2], other[2], *own[3:]])


def test_running_out_of_nodes_is_a_counted_failure():
    code = code_of(f"{PAPER},k=1665,nodes=1000", 2016)
    result = tp.simulate(code, "torn-paper:alpha=0.5", trials=20, workers=1)
    assert (result.failures, result.wrong) == (20, 0)
    with pytest.raises(tp.DecodeError, match="budget of 1,000 nodes"):
        code.decode(np.split(code.encode(random_bits(0, 1665)), 96))


def test_the_authors_parameters_fail_in_at_most_four_trials_of_a_hundred():
    code = tp.design(PAPER, "torn-paper:alpha=0.05", 2016, target=1e-9)
    result = tp.simulate(code, trials=1000, workers=1)
    assert code.k == 1665
    assert result.failures <= 40
    assert result.wrong == 0
    assert 0.5 < code.estimated_error / result.block_error < 2


def test_zeros_defeat_the_search_only_without_scrambling():
    plain, scrambled = (code_of(f"{PAPER},k=1665,scramble={on}", 2016) for on in ("false", "true"))
    options = {"trials": 20, "workers": 1, "message": np.zeros(1665)}
    assert tp.simulate(plain, **options).failures >= 6
    assert tp.simulate(scrambled, **options).failures <= 2


@pytest.mark.parametrize(
    ("spec", "n", "reason"),
    [
        ("nested-vt:k=8", 64, "not resolved"),
        ("nested-hash:k=8", 64, "not resolved"),
        (f"{PAPER},k=8", 2015, "takes 2016 bits"),
        ("nested-vt:section=2^20,branching=2^20,layers=20,k=8", 64, "do not fit"),
        ("nested-hash:k=60,final=5", 64, "do not fit"),
        ("nested-hash:k=60,final=5", 2**26, "up to 2\\^20"),
    ],
)
def test_build_refuses_what_no_design_gives(spec, n, reason):
    with pytest.raises(tp.DesignError, match=reason):
        tp.component("scheme", spec).build(n, tp.Stream(0))


def test_k_cannot_exceed_the_sections():
    with pytest.raises(tp.InputError, match="more than the 1665 bits"):
        tp.component("scheme", f"{PAPER},k=1666")
