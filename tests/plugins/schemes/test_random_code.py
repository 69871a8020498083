import numpy as np
import pytest

import tornpaper as tp
from support import bits, text


def code_of(k, n, **more):
    goal = tp.Goal(tp.channel("torn-paper:alpha=0.1"), n, 0.01, 0)
    return goal.code(tp.component("scheme", "random-code", k=k, **more))


def fits(word, pieces):
    if not pieces:
        return True
    piece = pieces[0]
    places = (at for at in range(len(word)) if word.startswith(piece, at))
    return any(fits(f"{word[:at]}.{word[at + len(piece) :]}", pieces[1:]) for at in places)


@pytest.mark.parametrize(("k", "n"), [(3, 10), (7, 15)])
@pytest.mark.parametrize("channel", ["torn-paper:p=0.25", "lost-pieces:p=0.25,loss=0.2"])
def test_it_returns_the_one_codeword_that_the_fragments_fit(k, n, channel):
    code, rng, outcomes = code_of(k, n), np.random.default_rng(0), set()
    book = {f"{i:0{k}b}": text(code.encode(bits(f"{i:0{k}b}"))) for i in range(2**k)}
    for trial in range(200):
        word = bits(book[rng.choice(list(book))]) if trial % 4 else rng.integers(0, 2, n)
        fragments = tp.channel(channel).transmit(word, rng)
        pieces = sorted(map(text, fragments), key=len, reverse=True)
        fitting = [message for message, codeword in book.items() if fits(codeword, pieces)]
        outcomes.add(min(len(fitting), 2))
        if len(fitting) == 1:
            assert text(code.decode(fragments)) == fitting[0]
        else:
            with pytest.raises(tp.DecodeError):
                code.decode(fragments)
    assert outcomes == {0, 1, 2}


def test_the_codebook_is_the_seeded_stream():
    raw = tp.Stream(0).child("construction", "codebook", 20, 7).bits(20 * 128).reshape(2, 20, 64)
    assert text(code_of(7, 20).encode(bits("1010001"))) == text(raw[1, :, 5])


def test_running_out_of_nodes_is_an_open_failure():
    code = code_of(8, 64, nodes=10)
    with pytest.raises(tp.DecodeError, match="budget of 10 nodes"):
        code.decode(np.split(code.encode(np.zeros(8)), 8))


@pytest.mark.parametrize(("k", "n"), [(17, 64), (2**26, 2**26), (4, 1025)])
def test_build_refuses_a_codebook_past_the_limit(k, n):
    with pytest.raises(tp.DesignError, match="k up to 16 and n up to 1024"):
        tp.component("scheme", "random-code", k=k).build(n, tp.Stream(0))
