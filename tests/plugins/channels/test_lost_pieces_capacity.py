import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp

N = 2**20


@given(st.floats(0.01, 2), st.floats(0, 12), st.floats(0, 1), st.floats(0, 12), st.floats(0, 30))
def test_the_closed_forms_agree_with_quadrature(alpha, threshold, loss, more, gamma):
    safe = threshold + more
    steps = tp.channel("lost-pieces", alpha=alpha, threshold=threshold, loss=loss, safe=safe)
    function = tp.channel(
        "lost-pieces",
        alpha=alpha,
        deletion=lambda kappa: 1 if kappa < threshold else loss * (kappa < safe),
        jumps=[threshold, safe],
    )
    assert steps.capacity(N) == pytest.approx(function.capacity(N))
    assert steps.coverage(gamma, N) == pytest.approx(function.coverage(gamma, N))


def test_coverage_is_what_the_channel_delivers():
    channel = tp.channel("lost-pieces:alpha=0.1,threshold=10,loss=0.4,safe=20")
    lengths = channel.tear(2**24, np.random.default_rng(0)).lengths
    delivered = lengths[lengths >= 12 * 24].sum() / 2**24
    assert delivered == pytest.approx(channel.coverage(12, 2**24), abs=0.01)


def test_constant_loss_scales_the_capacity():
    plain = tp.channel("torn-paper:p=0.01").capacity(N)
    assert plain == pytest.approx(np.exp(-0.2))
    assert tp.channel("lost-pieces:p=0.01,loss=0.25").capacity(N) == pytest.approx(0.75 * plain)


def test_a_label_has_no_capacity():
    channel = tp.channel("lost-pieces:alpha=0.1", deletion=lambda kappa: kappa < 3, jumps=[3])
    stored = tp.channel(channel.spec)
    assert stored.jumps == (3,)
    assert (stored.capacity(N), stored.coverage(2, N)) == (None, None)


def test_jumps_need_a_function():
    with pytest.raises(tp.InputError, match="jumps"):
        tp.channel("lost-pieces:alpha=0.1,jumps=3/4")
