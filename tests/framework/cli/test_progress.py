from types import SimpleNamespace

import pytest

from tornpaper._cli import progress


@pytest.mark.parametrize(
    ("total", "steps", "shown"),
    [
        (1000, [(9, 1), (9, 1)], "9.0 s so far"),  # compiled, and workers are starting
        (1000, [(9, 1), (9, 1), (12, 48), (13, 50)], "about 18.0 s left"),
        (10**6, [(9, 1), (29, 99), (39, 100)], "about 27.8 h left"),  # long before 1% is done
        (3, [(100, 1), (140, 1)], "about 40.0 s left"),
        (None, [(5, 1), (6, 1)], "6.0 s so far"),
    ],
)
def test_the_time_left_ignores_the_warm_up(monkeypatch, total, steps, shown):
    clock = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr(progress, "time", clock)
    pace = progress.Pace(total)
    for now, done in steps:
        clock.monotonic = lambda now=now: now
        pace.advance(done)
    assert str(pace) == shown
