from concurrent.futures import Future

import pytest

import sweep_toys
import tornpaper as tp
from tornpaper._experiments import held, running, tasks


class InlinePool:
    """Runs each task as it is submitted, so that answers come back in any order."""

    def __init__(self, workers):
        self.workers = workers or 1
        vars(held._memory).clear()

    def slots(self):
        return self.workers

    def submit(self, task):
        future = Future()
        future.set_result(task.run(tasks.Software.here()))
        return future

    def close(self):
        pass


@pytest.fixture
def inline(monkeypatch, scratch_registry, tmp_path):
    """Sweeps run in this process and an empty folder, and know the scheme `bare`."""
    monkeypatch.setattr(running, "LocalPool", InlinePool)
    monkeypatch.setenv("TOY_LOG", str(tmp_path / "log"))
    monkeypatch.chdir(tmp_path)
    tp.register(sweep_toys.Bare)


@pytest.fixture
def lab(tmp_path):
    made = sweep_toys.Lab(tmp_path)
    yield made
    made.close()
