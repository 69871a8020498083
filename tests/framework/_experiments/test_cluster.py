"""A real Dask scheduler and workers, with every port on 127.0.0.1."""

import json
import os
import socket
import subprocess

import psutil
import pytest

import tornpaper as tp
from sweep_toys import until
from tornpaper._experiments import cluster

LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")


def dask(lab, *arguments, **env):
    env = {"DASK_TEMPORARY_DIRECTORY": str(lab.folder), **env}
    with (lab.folder / "dask.log").open("a") as log:
        streams = {"stdout": log, "stderr": subprocess.STDOUT}
        return lab.start("-m", "dask", *arguments, *LOOPBACK, env=env, **streams)


def scheduler(lab):
    process = dask(lab, "scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
    path = lab.folder / "scheduler.json"
    until(lambda: path.exists() and path.read_text().rstrip().endswith("\n}"))
    return process, json.loads(path.read_text())["address"]


def worker(lab, address, name, **env):
    return dask(lab, "worker", address, "--nthreads", "1", "--no-nanny", "--name", name, **env)


def await_workers(lab, count):
    until(lambda: (lab.folder / "dask.log").read_text().count("Registered to:") == count)


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_counts(lab):
    lab.experiment(n=[8, 32, 64], max_trials=600, max_errors=150)
    head, address = scheduler(lab)
    workers = [worker(lab, address, name, TOY_PAUSE="0.01") for name in "ab"]
    await_workers(lab, 2)
    for process in (head, *workers):
        sockets = psutil.Process(process.pid).net_connections()
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
    sweep = lab.sweep("cluster.jsonl", "--scheduler", address)
    until(lambda: lab.has_trials("cluster.jsonl"))
    lab.hold.touch()
    until(lambda: len(lab.noted("hold")) == 2)
    workers[0].kill()
    lab.hold.unlink()
    lab.finish(sweep)
    assert len(set(lab.noted("build"))) == len(lab.noted("build"))
    assert lab.counts("cluster.jsonl") == lab.run("local.jsonl")


@pytest.mark.slow
def test_workers_with_other_software_are_named(lab):
    lab.experiment()
    _, address = scheduler(lab)
    sweep = lab.sweep("r.jsonl", "--scheduler", address)
    until(lambda: "waiting for one" in sweep.stderr.readline())
    worker(lab, address, "newer", TOY_VERSION="2")
    late = lab.finish(sweep, 2)[1]
    assert "(newer) has the scheme bare in version 2 from sweep-toys 1.0, but the sweep" in late
    worker(lab, address, "plain", PYTHONPATH=os.environ.get("PYTHONPATH", ""))
    await_workers(lab, 2)
    err = lab.finish(lab.sweep("r.jsonl", "--scheduler", address), 2)[1]
    assert "(plain) lacks the scheme bare" in err
    assert "(newer) has" in err
    assert not lab.noted("design")


@pytest.mark.slow
def test_a_lost_scheduler_is_reported(lab):
    lab.experiment()
    head, address = scheduler(lab)
    lab.hold.touch()
    worker(lab, address, "a")
    quick = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "2s"}
    sweep = lab.sweep("r.jsonl", "--scheduler", address, env=quick)
    until(lambda: lab.noted("hold"))
    head.kill()
    assert "is gone" in lab.finish(sweep, 2)[1]


def test_an_address_without_a_scheduler_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    grid = {"schemes": "successive", "channels": "torn-paper:p=0.01", "n": 64}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(tp.InputError, match="cannot reach a scheduler"):
            tp.sweep(grid, tmp_path / "r", scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
