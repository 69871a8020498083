import json
import re

import numpy as np
import pytest
from matplotlib.image import imread

import tornpaper as tp
from support import designed
from tornpaper._inspection.replay import DROPPED, LOST, PLACED, replay

HARSH = "lost-pieces:alpha=0.12,threshold=1"


@pytest.mark.parametrize("scheme", ["local-alignment", "successive"])
def test_a_failed_seed_fails_again_and_names_its_lane(scheme):
    code = designed(scheme)
    seeds = tp.simulate(code, "torn-paper:alpha=0.2", 30, workers=1).failed_seeds
    assert seeds
    for seed in seeds:
        assert re.search(r"failed: lane \d+", tp.inspect(code, "torn-paper:alpha=0.2", seed))
    assert tp.inspect(code, "torn-paper:alpha=0.01").endswith("decoded")


def test_fates_and_loads_follow_from_the_lengths():
    code = designed("shomorony-vahid:m=3")
    trial = replay(code, HARSH, 5)
    lengths = np.diff(trial.edges)
    expected = np.select([lengths < 12, lengths < 3 * 24], [LOST, DROPPED], PLACED)
    assert len(set(expected)) == 3
    assert np.array_equal(trial.fates, expected)
    erased = np.repeat(expected != PLACED, lengths)
    assert [lane.load for lane in trial.lanes] == [erased[1::3].sum(), erased[2::3].sum()]


def test_the_picture_shows_each_fate(cli):
    designed("successive").save("code.json")
    assert cli("inspect", "--code", "code.json", "--channel", HARSH, "-o", "t.png").returncode == 0
    pixels = {
        tuple(p) for p in (imread("t.png")[::2, ::2, :3] * 255).round().reshape(-1, 3).tolist()
    }
    assert {(143, 193, 227), (68, 68, 68)} <= pixels
    assert cli("inspect", "--code", "code.json", "-o", "t.bmp").returncode == 2
    assert cli("inspect").returncode == 2


def test_a_failure_is_replayed_from_results(cli, tmp_path):
    (tmp_path / "e.toml").write_text(
        'schemes = "shomorony-vahid:m=3"\nchannels = "torn-paper:alpha=0.1"\n'
        "n = 1024\ntarget = 0.4\nmax_trials = 20\n"
    )
    assert cli("sweep", "e.toml", "-o", "r.jsonl", "--workers", 1).returncode == 0
    (row,) = json.loads(cli("report", "r.jsonl", "--format", "json").stdout)
    assert "failed: lane" in cli("inspect", "--results", "r.jsonl").stdout
    last = row["failed_seeds"][-1]
    assert f"trial {last}" in cli("inspect", "--results", "r.jsonl", "--seed", last).stdout
    assert cli("inspect", "--results", "r.jsonl", "--point", row["point"][:8]).returncode == 0
    assert cli("inspect", "--results", "r.jsonl", "--point", "zz").returncode == 2
    assert cli("inspect", "--results", "r.jsonl", "--seed", 1).returncode == 2
