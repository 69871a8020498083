"""Where tasks run, and the pool for one machine."""

import math
import os
import signal
import sys
import threading
import time
from concurrent.futures import Future
from typing import Any, Protocol

from .._errors import InputError
from .tasks import Mismatch, Software, Task

_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Pool(Protocol):
    """Workers. A task's future raises `BrokenExecutor` if it is worth submitting again."""

    def slots(self) -> int:
        """How many tasks can run at once, just now."""

    def submit(self, task: Task) -> Future[Any]:
        """Start a task."""

    def close(self) -> None:
        """Stop at once, whatever is running."""


class LocalPool:
    """joblib's processes. Even one worker is a process, as Ctrl-C cannot stop a compiled kernel."""

    def __init__(self, workers: int | None) -> None:
        from joblib import cpu_count

        self._workers: int = workers or cpu_count()
        self._software = Software.here()
        self._executor: Any = None

    def slots(self) -> int:
        return self._workers

    def submit(self, task: Task) -> Future[Any]:
        from joblib.externals.loky import BrokenProcessPool

        if self._executor is not None:
            try:
                return self._submit(task)
            except BrokenProcessPool:
                self.close()
        self._start()
        return self._submit(task)

    def close(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(kill_workers=True)
            self._executor = None

    def _start(self) -> None:
        from joblib.externals.loky import ProcessPoolExecutor

        limits = {name: os.environ.get(name, "1") for name in _ONE_THREAD}
        self._executor = ProcessPoolExecutor(
            self._workers, initializer=_settle, initargs=(os.getpid(),), env=limits
        )

    def _submit(self, task: Task) -> Future[Any]:
        # Workers start here and inherit the mask, so Ctrl-C cannot catch one as it starts up.
        if sys.platform != "win32":
            before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            future: Future[Any] = self._executor.submit(_run, task, self._software)
        finally:
            if sys.platform != "win32":
                signal.pthread_sigmask(signal.SIG_SETMASK, before)
        return future


def _run(task: Task, software: Software) -> object:
    try:
        return task.run(software)
    except Mismatch as error:  # a package was changed while the sweep ran
        raise InputError(f"the worker process {os.getpid()} {error}") from None


def _settle(parent: int) -> None:
    from joblib.externals.loky import process_executor

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # joblib would take a large code for a leak, and replace the worker that has just built it.
    process_executor._MEMORY_LEAK_CHECK_DELAY = math.inf
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()


def _follow(parent: int) -> None:
    """End with the sweep, even if that was killed."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
