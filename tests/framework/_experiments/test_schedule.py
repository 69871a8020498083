"""The schedule under every timing: any idle worker takes a task, and any task ends first."""

import gc
import os
import tempfile
import threading
import weakref
from collections import Counter
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sweep_toys
from tornpaper._experiments import held, tasks
from tornpaper._experiments import schedule as scheduling
from tornpaper._experiments.experiment import read_experiment
from tornpaper._experiments.journal import Journal
from tornpaper._experiments.results import Results
from tornpaper._experiments.rows import rows_of

pytestmark = pytest.mark.usefixtures("inline")

GRID = {"schemes": "bare", "channels": "torn-paper:p=0.02", "n": [32, 48, 64], "max_trials": 4}
HELD = {
    "design_channel": "torn-paper:p=0.02",
    "channels": ["torn-paper:p=0.02", "fixed-breaks:breaks=1"],
}


class Cluster:
    """Workers that are only their own memories; `choose(options)` stands for the timing."""

    def __init__(self, size, choose):
        self.memories, self.choose = [threading.local() for _ in range(size)], choose
        self.builds, self.codecs, self.worker = Counter(), weakref.WeakSet(), None

    def sweep(self, grid, overtaking=False):
        results = Results(100)
        with (
            pytest.MonkeyPatch.context() as patch,
            tempfile.TemporaryDirectory() as folder,
            closing(Journal(os.path.join(folder, "r.jsonl"), results)) as journal,
        ):
            patch.setattr(sweep_toys.Bare, "build", self.build)
            patch.setattr(scheduling, "_MOST_IN_BATCH", 1)
            schedule = scheduling.Schedule(read_experiment(grid), results, journal)
            slots, waiting, answers = len(self.memories), [], []
            while schedule.left:
                while len(waiting) + len(answers) < slots and (task := schedule.next_task(slots)):
                    waiting.append(task)
                if waiting and (not answers or self.choose([False, True])):
                    task = waiting.pop(self.choose(range(len(waiting))) if overtaking else 0)
                    self.worker = self.choose(range(slots))
                    patch.setattr(held, "_memory", self.memories[self.worker])
                    answers.append((task, task.run(tasks.Software.here())))
                    continue
                task, answer = answers.pop(self.choose(range(len(answers))))
                if isinstance(task, tasks.Prepare):
                    schedule.prepared(answer)
                else:
                    schedule.ran(*answer)
        return sorted(sweep_toys.counts(rows_of(results, schedule.points)))

    def build(self, n, stream):
        self.builds[self.worker, n] += 1
        self.codecs.add(codec := sweep_toys.BareCodec(None, 0))
        return codec


def test_a_worker_keeps_two_codes_that_it_designed_in_a_row():
    cluster = Cluster(2, min)
    cluster.sweep(GRID)
    assert cluster.builds == {(0, 32): 1, (0, 48): 1, (0, 64): 1}


@given(st.integers(2, 4), st.sampled_from([{}, {"max_errors": 1}, HELD]), st.randoms())
def test_no_timing_changes_a_count_or_builds_a_code_twice(size, changes, timing):
    cluster, grid = Cluster(size, timing.choice), {**GRID, **changes}
    assert cluster.sweep(grid) == Cluster(1, min).sweep(grid)
    assert set(cluster.builds.values()) == {1}


@given(st.integers(2, 4), st.randoms())
def test_a_task_that_comes_late_costs_no_newer_code(size, timing):
    cluster = Cluster(size, timing.choice)
    cluster.sweep(GRID, overtaking=True)
    assert set(cluster.builds.values()) == {1}


def test_a_worker_lets_go_of_finished_codes():
    cluster = Cluster(1, min)
    for n in [32, 48, 64], 80:  # a cluster's worker outlives its sweep
        cluster.sweep({**GRID, "n": n})
        gc.collect()
        assert len(cluster.codecs) == 1
