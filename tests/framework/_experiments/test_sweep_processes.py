"""Sweeps as processes of their own, stopped in every way."""

import json
import os
import resource
import signal

import psutil
import pytest

import tornpaper as tp
from sweep_toys import Lab, counts, until

LIMITS = {"max_trials": 300, "max_errors": 70}
SLOWLY = {"TOY_PAUSE": "0.01"}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("undisturbed"))
    lab.experiment(**LIMITS)
    short, long = lab.run("r.jsonl")
    assert short[2] == 300 > long[2]  # one point ends by each limit
    return [short, long]


def held_midway(lab, *flags, **changes):
    """A sweep that has stored some trials, and whose worker is inside a decode."""
    lab.experiment(**LIMITS, **changes)
    process = lab.sweep("r.jsonl", *flags, env=SLOWLY)
    until(lambda: lab.has_trials("r.jsonl"))
    lab.hold.touch()
    return process, until(lambda: lab.noted("hold"))[0][0]


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_two_workers_count_as_one_and_design_and_build_once(lab, undisturbed):
    lab.experiment(**LIMITS)
    assert lab.run("r.jsonl", "--workers", "2") == undisturbed
    assert sorted(n for _, n, _ in lab.noted("design")) == ["32", "64"]
    assert len(set(lab.noted("build"))) == len(lab.noted("build"))


def test_ctrl_c_stops_a_decode_that_never_ends(lab):
    process, worker = held_midway(lab, schemes="bare:fault=hang")
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    out, err = lab.finish(process, 130)
    _, _, trials, failures, wrong, _ = lab.counts("r.jsonl")[0]
    assert f" {failures + wrong}/{trials}" in out
    assert "carries on" in err
    assert "Traceback" not in err
    assert gone(worker)


@pytest.mark.parametrize(
    ("number", "status"),
    [pytest.param(signal.SIGINT, 130, marks=pytest.mark.slow), (signal.SIGKILL, -9)],
)
def test_a_second_sweep_is_refused_until_the_first_is_stopped(lab, undisturbed, number, status):
    process, worker = held_midway(lab)
    assert "another sweep is writing" in lab.finish(lab.sweep("r.jsonl"), 2)[1]
    process.send_signal(number)
    lab.finish(process, status)
    until(lambda: gone(worker))
    assert lab.counts("r.jsonl") != undisturbed
    lab.hold.unlink()
    with (lab.folder / "r.jsonl").open("a") as file:
        file.write('{"type":"trials","poi')
    assert lab.run("r.jsonl") == undisturbed
    assert len(lab.noted("design")) == 2


def test_a_dead_worker_is_replaced(lab, undisturbed):
    process, worker = held_midway(lab)
    os.kill(worker, signal.SIGKILL)
    lab.hold.unlink()
    assert "a worker died" in lab.finish(process)[1]
    assert lab.counts("r.jsonl") == undisturbed


def test_a_full_disk_loses_nothing(lab, undisturbed):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    lab.experiment(**LIMITS)
    full = lab.sweep("r.jsonl", preexec_fn=small_disk, env={"PYTHONDONTWRITEBYTECODE": "1"})
    err = lab.finish(full, 3)[1]
    assert "cannot write r.jsonl" in err
    assert "Traceback" not in err
    assert (lab.folder / "r.jsonl").read_text().endswith("}\n")
    assert lab.run("r.jsonl") == undisturbed


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("raise", "ZeroDivisionError in the trial with seed"),
        pytest.param("exit", "workers died 3 times during trials 0 to 0", marks=pytest.mark.slow),
    ],
)
def test_a_faulty_plugin_stops_the_sweep_and_counts_nothing(lab, fault, message):
    lab.experiment(schemes=f"bare:fault={fault}")
    assert message in lab.finish(lab.sweep("r.jsonl"), 3)[1]
    assert not lab.has_trials("r.jsonl")


@pytest.mark.slow
def test_a_script_can_sweep_its_own_classes(lab):
    script = """if True:
        import json, sweep_toys, tornpaper as tp
        @tp.register
        class Mine(sweep_toys.Bare):
            pass
        grid = {"schemes": "mine", "channels": "torn-paper:p=0.01", "n": [32, 64]}
        print(json.dumps(tp.sweep(grid, "r.jsonl", workers=1)))
    """
    rows = json.loads(lab.finish(lab.start("-c", script))[0])
    assert [(row["scheme"], row["trials"]) for row in rows] == [("mine", 200)] * 2
    assert counts(rows) == lab.counts("r.jsonl")


@pytest.mark.slow
def test_a_real_scheme_gives_the_code_that_design_gives(tmp_path):
    point = ("shomorony-vahid:m=3", "torn-paper:alpha=0.2", 1024, 0.1)
    grid = dict(zip(("schemes", "channels", "n", "target"), point, strict=True))
    (row,) = tp.sweep(grid, tmp_path / "r.jsonl", workers=1)
    assert row["resolved"] == tp.design(*point).scheme.spec
    assert 0 < row["interval"][0] < 0.1


def test_the_functions_import_nothing_heavy(lab):
    script = "import sys, tornpaper as tp; tp.sweep, tp.report, tp.plot; print(*sys.modules)"
    loaded = set(lab.finish(lab.start("-c", script))[0].split())
    assert "tornpaper._experiments" in loaded
    assert not loaded & {"numba", "scipy", "matplotlib", "joblib", "distributed", "typer"}
