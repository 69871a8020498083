from itertools import product

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from support import bits, designed, random_bits, seeds, text

FAMILY = tp.component("erasure", "reed-solomon")


def build(n, k):
    return FAMILY.build(n, k, tp.Stream(0))


@pytest.mark.parametrize(
    ("n", "k", "s", "modulus"),
    [(8, 3, 2, "x^2 + x + 1"), (64, 24, 4, "x^4 + x + 1"), (93, 41, 5, "x^5 + x^2 + 1")],
)
def test_a_codeword_is_the_polynomial_through_its_message(n, k, s, modulus):
    gf = galois.GF(2**s, irreducible_poly=modulus, compile="python-calculate")
    message = random_bits(n, k)
    word = build(n, k).encode(message)
    padded = "0" * (-n % s) + text(word)
    values = gf([int(padded[i : i + s], 2) for i in range(0, len(padded), s)])
    dimension = len(values) - (n - k) // s
    vandermonde = gf(np.arange(len(values)))[:, None] ** np.arange(dimension)
    assert text(word[: n - (n - k) // s * s]) == text(message) + "0" * ((n - k) % s)
    assert np.linalg.matrix_rank(np.column_stack((vandermonde, values))) == dimension


@given(st.integers(1, 700), seeds, st.data())
def test_it_decodes_exactly_when_the_design_is_told_so(n, seed, data):
    k = data.draw(st.integers(1, n))
    code, message, rng = build(n, k), random_bits(seed, k), np.random.default_rng(seed)
    word, known = code.encode(message), np.ones(n, bool)
    for place in rng.permutation(n):
        if FAMILY.failure(n, np.array(k), np.array(FAMILY.load(known))):
            break
        assert text(code.decode(word ^ ~known, known)) == text(message)
        known[place : place + 1 + n // 30] = False
    with pytest.raises(tp.DecodeError, match=r"symbols of \d bits are erased"):
        code.decode(word, known)


def test_an_erased_bit_erases_its_symbol():
    known = np.ones(62, bool)  # one symbol of 2 bits, then 15 of 4
    known[[2, 5]] = False
    assert FAMILY.load(known) == 4
    known[[1, 6]] = False
    assert FAMILY.load(known) == 12


@pytest.mark.parametrize("known", ["1111111111", "0111111111", "1111011111", "1111111110"])
def test_it_accepts_no_word_that_no_codeword_agrees_with(known):
    code, mask = build(10, 2), bits(known) == 1
    valid = {text(code.encode(bits(m))[mask]): m for m in ("00", "01", "10", "11")}
    for word in map(bits, product("01", repeat=10)):
        if text(word[mask]) in valid:
            assert text(code.decode(word, mask)) == valid[text(word[mask])]
        else:
            with pytest.raises(tp.DecodeError, match="spare parity"):
                code.decode(word, mask)


def test_a_long_code_bears_its_whole_redundancy():
    n, k = 2**20, 2**19  # every point of GF(2^16), where the transforms wrap around
    code, message = build(n, k), random_bits(0, k)
    known = np.repeat(np.random.default_rng(0).permutation(2**16) % 2 == 0, 16)
    assert (code.decode(code.encode(message) * known, known) == message).all()


def test_a_code_past_the_limit_is_refused():
    with pytest.raises(tp.DesignError, match=r"4,718,592 bits.*erasure=banded"):
        build(2**23, 1)


def test_a_callers_own_field_keeps_its_mode():
    gf = galois.GF(2**11, irreducible_poly="x^11 + x^2 + 1", compile="jit-calculate")
    build(11 * 2**11, 1)
    assert gf.ufunc_mode == "jit-calculate"


@pytest.mark.parametrize(
    "scheme",
    [
        "local-alignment",
        pytest.param("shomorony-vahid", marks=pytest.mark.slow),
        pytest.param("successive", marks=pytest.mark.slow),
    ],
)
def test_it_meets_the_target_in_the_erasure_slot(scheme):
    code = designed(f"{scheme}:erasure=reed-solomon", target=0.05)
    result = tp.simulate(code, trials=200, workers=1)
    assert code.rate > 0.25
    assert result.wrong == 0
    assert result.interval[0] <= 0.05
