import pickle

import numpy as np
import pytest

import tornpaper as tp
from support import designed, random_bits


@pytest.fixture
def code():
    return designed("successive")


def test_a_message_must_be_k_bits(code):
    with pytest.raises(tp.InputError, match=f"has 3 bits.*k = {code.k}"):
        code.encode([0, 1, 0])
    for bad in (2, -1, 256, 0.5, np.nan):
        with pytest.raises(tp.InputError, match=r"only 0 and 1.*index 1"):
            code.encode([0, bad] + [0] * (code.k - 2))
    with pytest.raises(tp.InputError, match="numbers 0 and 1"):
        code.encode("01")


def test_lists_bools_and_read_only_arrays_are_bits(code):
    message = random_bits(0, code.k)
    word, frozen = code.encode(message), message.copy()
    frozen.flags.writeable = False
    for form in (message.tolist(), message.astype(bool), frozen):
        assert np.array_equal(code.encode(form), word)
    pieces = [word[900:].tolist(), [], word[:900].astype(bool)]
    assert np.array_equal(code.decode(pieces), message)


def test_fragments_must_be_bits(code):
    with pytest.raises(tp.InputError, match="only 0 and 1"):
        code.decode([np.array([0, 7], np.uint8)])
    with pytest.raises(tp.InputError, match="1-D"):
        code.decode(np.zeros(code.n, np.uint8))


def test_a_pickle_is_small_and_gives_the_same_code(code):
    word = code.encode(np.ones(code.k))
    assert len(pickle.dumps(code)) < 4000
    assert np.array_equal(pickle.loads(pickle.dumps(code)).encode(np.ones(code.k)), word)


def test_fragments_read_as_a_sequence():
    fragments = tp.Fragments.of([[1], [0, 0], [1, 0, 1]])
    assert [f.tolist() for f in fragments[::-2]] == [[1, 0, 1], [1]]
    assert (len(fragments), fragments[-2].tolist()) == (3, [0, 0])
    with pytest.raises(IndexError):
        fragments[3]
