import galois
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import tornpaper as tp
from support import random_bits, seeds
from tornpaper import gf2


@given(st.integers(1, 150), st.integers(1, 150), st.integers(1, 160), seeds)
@example(64, 64, 200, 0)
@example(130, 1100, 90, 0)
@example(70, 2049, 200, 1)
def test_row_reduce_and_rank_agree_with_galois(rows, columns, inner, seed):
    a = (random_bits(seed, rows, inner) @ random_bits(seed + 1, inner, columns)) & 1
    a *= random_bits(seed + 2, columns) | random_bits(seed + 3, columns)  # some columns are empty
    before, expected = a.copy(), np.array(galois.GF2(a).row_reduce())
    assert np.array_equal(gf2.row_reduce(a), expected)
    assert gf2.rank(a) == expected.any(axis=1).sum()
    assert np.array_equal(a, before)


def test_pivots_may_lie_in_any_strip():
    a = random_bits(0, 40, 3000) * (np.arange(3000) % 97 == 5)
    assert np.array_equal(gf2.row_reduce(a), galois.GF2(a).row_reduce())


@given(st.integers(1, 140), st.sampled_from([(), (1,), (70,)]), seeds)
def test_solve_finds_the_planted_solution(columns, sides, seed):
    a, x = random_bits(seed, columns + 50, columns), random_bits(seed + 1, columns, *sides)
    assert np.array_equal(gf2.solve(a, (a @ x) & 1), x)


def test_solve_never_guesses():
    with pytest.raises(np.linalg.LinAlgError, match="contradict"):
        gf2.solve([[1], [1]], [0, 1])
    with pytest.raises(np.linalg.LinAlgError, match="many solutions"):
        gf2.solve([[1, 1], [1, 1]], [1, 1])


@pytest.mark.parametrize("shape", [(0, 0), (0, 5), (5, 0), (3, 3)])
def test_empty_and_zero_matrices(shape):
    assert gf2.rank(np.zeros(shape)) == 0
    assert np.array_equal(gf2.row_reduce(np.zeros(shape)), np.zeros(shape))


def test_views_read_as_their_values():
    a = random_bits(0, 90, 200)
    assert np.array_equal(gf2.row_reduce(a.T[::2]), gf2.row_reduce(a.T[::2].copy()))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gf2.rank([[0, 2]]), "has 2 at index 0, 1"),
        (lambda: gf2.rank([0, 1]), "2-D"),
        (lambda: gf2.rank([[0, 1], [1]]), "ragged"),
        (lambda: gf2.solve([[1]], [1, 0]), "1 rows"),
        (lambda: gf2.eliminate(np.zeros((2, 1), np.uint64), 65), "65 columns"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(tp.InputError, match=cause):
        call()
