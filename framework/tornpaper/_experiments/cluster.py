"""The pool for a Dask cluster."""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from .._errors import InputError, excerpt
from .tasks import Software, Task

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 1.0


class ClusterPool:
    """A scheduler's workers, which may come and go. Dask reruns the tasks of one that dies."""

    def __init__(self, address: str, components: list[str]) -> None:
        """Connect, and check that the workers now there have these components."""
        self._address, self._client = address, _connect(address)
        self._software, self._remote = Software.here(), _remote()
        self._executor = self._client.get_executor(pure=False)
        self._slots, self._counted = -1, 0.0
        try:
            check = self._packed(partial(self._software.require, components))
            answers = self._client.run(self._remote, check, on_error="return")
            if faults := [str(a) for a in answers.values() if isinstance(a, ValueError)]:
                raise InputError("\n".join(sorted(faults)))
        except BaseException:
            self.close()
            raise

    def slots(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            if self._client.status != "running":
                raise self._lost()
            try:
                count = sum(self._client.nthreads().values())
            except OSError:
                raise self._lost() from None
            if self._slots and not count:
                warnings.warn(f"{self._address} has no workers; waiting for one", stacklevel=2)
            self._slots, self._counted = count, time.monotonic()
        return self._slots

    def submit(self, task: Task) -> Future[Any]:
        outcome: Future[Any] = Future()
        payload = self._packed(partial(task.run, self._software))
        if self._client.status != "running":
            raise self._lost()
        started = self._executor.submit(self._remote, payload)
        started.add_done_callback(partial(self._relay, task, outcome))
        return outcome

    def close(self) -> None:
        self._client.close()

    def _relay(self, task: Task, outcome: Future[Any], done: Future[Any]) -> None:
        import pickle

        from distributed import KilledWorker

        error = self._lost() if done.cancelled() else done.exception()
        if isinstance(error, KilledWorker):
            error = RuntimeError(f"workers keep dying in {task}: {error}")
        elif type(error) is ValueError and str(error).startswith("the worker "):
            error = InputError(str(error))
        if error is None:
            outcome.set_result(pickle.loads(done.result()))
        else:
            outcome.set_exception(error)

    def _lost(self) -> InputError:
        return InputError(
            f"the scheduler at {self._address} is gone; once it is back, the same command "
            "carries on"
        )

    @staticmethod
    def _packed(work: Callable[[], object]) -> bytes:
        import cloudpickle

        return bytes(cloudpickle.dumps(work))


def _connect(address: str) -> Any:
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster
        raise InputError(f"a scheduler's address is like tcp://host:8786, not {excerpt(address)}")
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a cluster needs Dask: pip install '.[cluster]' in tornpaper's clone"
        ) from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a scheduler at {excerpt(address)}: {error}") from None


def _remote() -> Callable[..., bytes]:
    """A nested function travels whole, so it runs even where tornpaper is not installed."""

    def tornpaper_task(payload: bytes, dask_worker: Any = None) -> bytes:
        import pickle

        from distributed import get_worker

        worker = dask_worker or get_worker()
        name = worker.address + ("" if worker.name == worker.address else f" ({worker.name})")
        try:
            from tornpaper._experiments.tasks import Mismatch

            work = pickle.loads(payload)
        except (ImportError, AttributeError) as error:
            raise ValueError(f"the worker {name} lacks what the sweep needs: {error}") from None
        try:
            return pickle.dumps(work())
        except Mismatch as error:
            raise ValueError(f"the worker {name} {error}") from None

    return tornpaper_task
