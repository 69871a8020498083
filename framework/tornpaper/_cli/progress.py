"""Progress on stderr: a bar on a terminal, and a plain line now and then elsewhere."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .._progress import Advance
from .output import duration, say

_FIRST_LINE, _LATER_LINES = 2.0, 10.0


class Display:
    """Shows the outermost step; steps inside it are part of its work."""

    def __init__(self) -> None:
        self._busy = False

    @contextmanager
    def __call__(self, label: str, total: int | None) -> Iterator[Advance]:
        if self._busy:
            yield lambda done: None
            return
        self._busy = True
        try:
            with (_bar if sys.stderr.isatty() else _lines)(label, total) as advance:
                yield advance
        finally:
            self._busy = False


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console
    from rich.text import Text

    class TimeLeft(progress.ProgressColumn):
        # rich's own looks only at the last seconds, and steps of a sweep differ a thousandfold.
        def render(self, task: progress.Task) -> Text:
            return Text(_time_left(task.elapsed or 0.0, task.completed, task.total or 0.0))

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        TimeLeft() if total else progress.TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.advance(task, done)


@contextmanager
def _lines(label: str, total: int | None) -> Iterator[Advance]:
    began, finished, count = time.monotonic(), threading.Event(), 0

    def advance(done: int) -> None:
        nonlocal count
        count += done

    def report() -> None:
        pause = _FIRST_LINE
        while not finished.wait(pause):
            spent, pause = time.monotonic() - began, _LATER_LINES
            if total and count:
                say(f"{label}: {count:,} of {total:,}, {_time_left(spent, count, total)}")
            else:
                say(f"{label}: {_time_left(spent, 0, 0)}")

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield advance
    finally:
        finished.set()
        reporter.join()


def _time_left(spent: float, done: float, total: float) -> str:
    if not done:
        return f"{duration(spent)} so far"
    return f"about {duration(max(1.0, spent * (total - done) / done))} left"
