"""The interleaved schemes design for any channel, unchanged."""

import pytest

import tornpaper as tp


@pytest.mark.parametrize(
    "channel", ["fixed-breaks:breaks=30", "bounded-lengths:shortest=20,longest=200"]
)
@pytest.mark.parametrize(
    "scheme",
    [
        "local-alignment",
        pytest.param("shomorony-vahid", marks=pytest.mark.slow),
        pytest.param("successive", marks=pytest.mark.slow),
    ],
)
def test_the_design_meets_its_target(scheme, channel):
    code = tp.design(scheme, channel, 4096, target=0.05)
    result = tp.simulate(code, trials=300, workers=1)
    assert code.rate > 0.25
    assert result.wrong == 0
    assert result.interval[0] <= 0.05
