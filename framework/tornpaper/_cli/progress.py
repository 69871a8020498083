"""Progress on stderr: a bar on a terminal, and a plain line now and then elsewhere."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .._progress import Advance
from .output import duration, say

_FIRST_LINE, _LATER_LINES = 2.0, 10.0
_WARM_UP_SHARE, _WARM_UP_SECONDS = 0.01, 30.0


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


class Pace:
    """The time left. The first units are not timed: they also compile, and start workers."""

    def __init__(self, total: int | None) -> None:
        self.total, self.done = total, 0
        self._began = time.monotonic()
        self._untimed = self._began, 0

    def advance(self, done: int) -> None:
        """Count units as done."""
        now, early = time.monotonic(), self.done <= _WARM_UP_SHARE * (self.total or 0)
        if not self.done or (early and now - self._began < _WARM_UP_SECONDS):
            self._untimed = now, self.done + done
        self.done += done

    def __str__(self) -> str:
        now, done, (since, untimed) = time.monotonic(), self.done, self._untimed
        if not self.total or done <= untimed:
            return f"{duration(now - self._began)} so far"
        left = (now - since) * (self.total - done) / (done - untimed)
        return f"about {duration(max(1.0, left))} left"


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console
    from rich.text import Text

    pace = Pace(total)

    class TimeLeft(progress.ProgressColumn):
        # rich's own looks only at the last seconds, and steps of a sweep differ a thousandfold.
        def render(self, task: progress.Task) -> Text:
            return Text(str(pace))

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        TimeLeft() if total else progress.TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)

        def advance(done: int) -> None:
            pace.advance(done)
            bar.advance(task, done)

        yield advance


@contextmanager
def _lines(label: str, total: int | None) -> Iterator[Advance]:
    pace, finished = Pace(total), threading.Event()

    def report() -> None:
        pause = _FIRST_LINE
        while not finished.wait(pause):
            count = f"{pace.done:,} of {total:,}, " if total and pace.done else ""
            say(f"{label}: {count}{pace}")
            pause = _LATER_LINES

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield pace.advance
    finally:
        finished.set()
        reporter.join()
