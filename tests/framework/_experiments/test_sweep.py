"""What a sweep counts and stores. Tasks run in this process."""

import contextlib
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binomtest

import tornpaper as tp
from sweep_toys import Bare, counts
from tornpaper._codefile import from_document
from tornpaper._experiments import failed_trials
from tornpaper._simulate import draw_trial

pytestmark = pytest.mark.usefixtures("inline")

GRID = {"schemes": "bare", "channels": "torn-paper:p=0.01", "n": [32, 64], "max_trials": 60}
CHANNELS = ["torn-paper:p=0.01", "torn-paper:p=0.05"]


def sweep(output="r.jsonl", workers=None, **changes):
    return tp.sweep({**GRID, **changes}, output, workers=workers)


def reported(*paths):
    return json.loads(tp.report(paths, "json"))


def events(word):
    return Path("log").read_text().count(word)


def ranges(path):
    lines = map(json.loads, Path(path).read_text().splitlines())
    return [range(line["start"], line["stop"]) for line in lines if line.get("type") == "trials"]


def test_counts_follow_the_law_of_the_channel():
    (row,) = sweep(n=64, max_trials=1500)
    none, one = 0.99**63, 63 * 0.01 * 0.99**62
    assert binomtest(row["failures"], 1500, 1 - none - one).pvalue > 1e-4
    assert binomtest(row["wrong"], 1500, one / 2).pvalue > 1e-4
    exact = binomtest(row["failures"] + row["wrong"], 1500).proportion_ci()
    assert row["interval"] == pytest.approx(list(exact))


def test_failed_seeds_replay():
    rows = {row["point"]: row for row in sweep(channels=CHANNELS, n=[8, 32])}
    found = list(failed_trials("r.jsonl"))
    assert len(found) == 2
    for point in found:
        code, channel = from_document(point.code), tp.channel(point.channel_spec)
        wrong = 0
        for seed in point.seeds:
            message, tearing = draw_trial(code, channel, seed)
            with contextlib.suppress(tp.DecodeError):
                assert not np.array_equal(code.decode(tearing.fragments(message)), message)
                wrong += 1
        row = rows[point.point]
        assert (len(point.seeds) - wrong, wrong) == (row["failures"], row["wrong"])
        assert point.seeds


@pytest.mark.parametrize("max_errors", [None, 5])
def test_counts_do_not_depend_on_workers_or_other_points(max_errors):
    alone = counts(sweep("a.jsonl", n=64, max_errors=max_errors))
    assert counts(sweep("b.jsonl", workers=7, max_errors=max_errors))[1:] == alone
    assert counts(reported("b.jsonl"))[1:] == alone


def test_a_stop_by_errors_falls_on_the_last_error():
    (row,) = sweep(n=64, max_errors=5)
    (before,) = sweep("less.jsonl", n=64, max_trials=row["trials"] - 1)
    assert (len(row["failed_seeds"]), len(before["failed_seeds"])) == (5, 4)


def test_raising_the_limits_runs_only_new_trials():
    sweep(n=64, max_errors=3)
    sweep(n=64)
    rows = sweep(n=64, max_trials=90)
    assert [i for span in ranges("r.jsonl") for i in span] == list(range(90))
    assert events("design") == 1
    assert counts(rows) == counts(sweep("once.jsonl", n=64, max_trials=90))


def test_a_finished_sweep_does_nothing():
    rows = sweep(n=[8, 32])
    before = Path("r.jsonl").read_bytes(), Path("log").read_text()
    assert sweep(n=[8, 32]) == rows
    assert (Path("r.jsonl").read_bytes(), Path("log").read_text()) == before


def test_a_point_without_a_code_has_its_reason():
    short, long = sweep(n=[8, 32])
    assert (short["error"], short["rate"], short["trials"]) == ("bare needs 16 bits", None, None)
    assert long["trials"] == 60


def test_one_code_is_held_over_channels():
    held = {"n": 32, "design_channel": "torn-paper:p=0.02"}
    sweep(channels=CHANNELS, **held)
    rows = sweep(channels=[*CHANNELS, "torn-paper:alpha=9"], **held)
    assert events("design") == 1
    assert "above 1" in rows[0]["error"]
    assert rows[1]["block_error"] < rows[2]["block_error"]
    assert {point.code["channel"] for point in failed_trials("r.jsonl")} == {"torn-paper:p=0.02"}


def test_stored_codes_are_found_beside_the_experiment():
    Path("work").mkdir()
    tp.design("bare", CHANNELS[0], 48).save("work/c.json")
    Path("work/e.toml").write_text(f'codes = "c.json"\nchannels = {CHANNELS}')
    rows = tp.sweep("work/e.toml", "r.jsonl")
    assert [(row["scheme"], row["k"], row["trials"]) for row in rows] == [("c.json", 48, 200)] * 2
    assert events("design") == 1


def test_other_versions_seeds_and_targets_are_never_pooled(monkeypatch):
    sweep(n=32)
    sweep(n=32, seed=1)
    sweep(n=32, target=0.1)
    monkeypatch.setattr(Bare, "version", 2)
    sweep(n=32)
    rows = reported("r.jsonl")
    assert [row["trials"] for row in rows] == [60] * 4
    assert len({tuple(row["failed_seeds"]) for row in rows}) == 4
    assert "bare (target 0.01, seed 0, scheme bare v2)" in tp.report("r.jsonl")


def test_a_construction_changed_without_a_new_version_is_caught(monkeypatch):
    sweep(n=32)
    monkeypatch.setenv("TOY_FLIP", "1")
    with pytest.raises(tp.InputError, match=r"probe codeword.*raise its version"):
        sweep(n=32, max_trials=70)
    sweep("other.jsonl", n=32)
    assert [row["trials"] for row in reported("r.jsonl", "other.jsonl")] == [60, 60]


def test_overlapping_files_merge_exactly():
    sweep("a.jsonl", max_trials=25)
    sweep("b.jsonl", max_trials=40)
    whole = counts(sweep("b.jsonl"))
    Path("c.jsonl").write_bytes(Path("a.jsonl").read_bytes() + Path("b.jsonl").read_bytes())
    assert counts(reported("a.jsonl", "b.jsonl", "a.jsonl")) == counts(reported("c.jsonl")) == whole


@pytest.mark.filterwarnings("ignore:.*cut short")
def test_a_file_cut_anywhere_carries_on():
    whole, data = counts(sweep(max_trials=12)), Path("r.jsonl").read_bytes()
    ends = [index for index, byte in enumerate(data) if byte == ord("\n")]
    for size in {0, 1, *(end + step for end in ends for step in (-9, 0, 1))}:
        Path("cut.jsonl").write_bytes(data[:size])
        assert counts(sweep("cut.jsonl", max_trials=12)) == whole
        assert sum(map(len, ranges("cut.jsonl"))) == 24
        assert counts(reported("cut.jsonl")) == whole


def test_a_damaged_line_is_named_and_its_trials_are_run_again():
    sweep(n=64, max_trials=20)
    whole = counts(sweep(n=64))
    lines = Path("r.jsonl").read_text().splitlines(keepends=True)
    Path("r.jsonl").write_text("".join([*lines[:2], "\0\0\0\n", *lines[3:]]))
    with pytest.warns(UserWarning, match="line 3 is cut short or damaged"):
        assert reported("r.jsonl")[0]["trials"] < 60
    with pytest.warns(UserWarning, match="line 3"):
        assert counts(sweep(n=64)) == whole


@pytest.mark.parametrize("data", [b"n = 4", b"{}\n", b"\x89PNG\0", "{}".encode("utf-16")])
def test_another_kind_of_file_is_left_alone(data):
    Path("r.jsonl").write_bytes(data)
    with pytest.raises(tp.InputError, match=r"not a results file|not in UTF-8"):
        sweep()
    assert Path("r.jsonl").read_bytes() == data


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (["-o", "-"], 2, "must be a file"),
        (["-o", "nowhere/r.jsonl"], 3, "folder does not exist"),
        (["-o", "r.jsonl", "--workers", "0"], 2, "at least 1"),
        (["-o", "r.jsonl", "--workers", "2", "--scheduler", " "], 2, "either workers or"),
    ],
)
def test_bad_flags_get_one_message(cli, flags, status, message):
    Path("e.toml").write_text('schemes = "bare"\nchannels = "torn-paper:p=0.1"\nn = 32')
    outcome = cli("sweep", "e.toml", *flags)
    assert (outcome.returncode, outcome.stderr.count("\n")) == (status, 1)
    assert message in outcome.stderr
