"""Running an experiment."""

import importlib
import signal
import threading
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing, contextmanager
from typing import Any

from .. import _io
from .._errors import InputError, PluginError
from .._progress import Advance, progress
from .._simulate import as_workers
from .cluster import ClusterPool
from .experiment import read_experiment
from .journal import Journal
from .pools import LocalPool, Pool
from .results import Results
from .rows import Row, rows_of
from .schedule import Schedule
from .tasks import Prepare, Task, needs

SEEDS_KEPT = 100
_MOST_DEATHS = 3


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a sweep; `rows` is what it has so far."""

    def __init__(self, rows: list[Row]) -> None:
        super().__init__()
        self.rows = rows


def sweep(
    experiment: _io.PathLike | Mapping[str, Any],
    output: _io.PathLike,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[dict[str, Any]]:
    """Run an experiment until each point has `max_trials` or `max_errors`.

    Whatever stops it, the same call carries on, and ends with the same counts.

    Args:
        experiment: An experiment file, or a dict with the same keys.
        output: The results file, which is added to.
        workers: How many processes on this machine; by default all cores.
        scheduler: The address of a Dask scheduler, to run on its workers instead.

    Returns:
        A row for each point, as `report` gives it in JSON, with at most 100 failed seeds.

    Raises:
        InputError: If the experiment is not valid, another sweep has the output, or a worker
            has other software.
        PluginError: If a component raises in a trial.
    """
    if workers is not None and scheduler is not None:
        raise InputError("give either workers or a scheduler: a cluster has its own workers")
    workers, plan = as_workers(workers), read_experiment(experiment)
    results = Results(SEEDS_KEPT)
    with closing(Journal(output, results)) as journal:
        schedule = Schedule(plan, results, journal)
        count = sum(len(job.channels) for job in plan.jobs)
        label = f"Trials at {count:,} point{'s' * (count > 1)}"
        try:
            if schedule.left:
                with progress(label, schedule.left) as advance:
                    pool: Pool = (
                        LocalPool(workers)
                        if scheduler is None
                        else ClusterPool(scheduler, needs(plan.jobs))
                    )
                    _Loop(schedule, pool, advance).run()
        except KeyboardInterrupt:
            raise Interrupted(rows_of(results, schedule.points)) from None
    return rows_of(results, schedule.points)


class _Loop:
    """Keeps every worker busy, and the file up to date."""

    def __init__(self, schedule: Schedule, pool: Pool, advance: Advance) -> None:
        self._schedule, self._pool, self._advance = schedule, pool, advance
        self._running: dict[Future[Any], Task] = {}
        self._deaths: Counter[str] = Counter()

    def run(self) -> None:
        began = flushed = time.monotonic()
        try:
            while self._schedule.left:
                self._fill()
                # While workers start, and not after Ctrl-C: the intervals need it.
                importlib.import_module("scipy.special")
                if not self._running:
                    time.sleep(0.1)
                for future in wait(self._running, 0.2, FIRST_COMPLETED).done:
                    self._take(future)
                # A kill costs a tenth of the time so far, or ten seconds, and files stay small.
                if (now := time.monotonic()) - flushed > min(10, max(0.5, (now - began) / 10)):
                    with _uninterrupted():
                        self._schedule.flush()
                    flushed = now
        finally:
            with _uninterrupted(), closing(self._pool):
                self._schedule.flush()

    def _fill(self) -> None:
        slots = self._pool.slots()
        while len(self._running) < slots and (task := self._schedule.next_task(slots)):
            self._start(task)

    def _start(self, task: Task) -> None:
        with _uninterrupted():
            self._running[self._pool.submit(task)] = task

    def _take(self, future: Future[Any]) -> None:
        task = self._running.pop(future)
        try:
            answer = future.result()
        except BrokenExecutor as error:
            self._deaths[str(task)] += 1
            if self._deaths[str(task)] == _MOST_DEATHS:
                raise PluginError(
                    f"workers died {_MOST_DEATHS} times during {task}; if memory ran out, "
                    "use fewer workers"
                ) from error
            warnings.warn("a worker died; its work is run again", stacklevel=1)
            self._start(task)
            return
        before = self._schedule.left
        with _uninterrupted():
            if isinstance(task, Prepare):
                self._schedule.prepared(answer)
            else:
                self._schedule.ran(*answer)
        self._advance(before - self._schedule.left)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put Ctrl-C off to the end of a short step, so that the counts and the file stay alike."""
    before = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(before):
        yield
        return
    caught = []
    signal.signal(signal.SIGINT, lambda *details: caught.append(details))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if caught:
        before(*caught[0])
