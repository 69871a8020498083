"""What a sweep does next, and what it makes of each answer."""

from collections import Counter, defaultdict, deque
from dataclasses import dataclass, field, replace

from .. import _registry
from .experiment import Experiment, Job
from .held import InUse
from .journal import Journal
from .records import Point, Trials
from .results import Results
from .tally import joined
from .tasks import Batch, Prepare, Task

_BATCH_SECONDS = 0.4
_MOST_IN_BATCH = 10_000


@dataclass
class _Open:
    """A point that needs more trials."""

    point: Point
    issued: int
    seconds: float | None = None
    unwritten: list[Trials] = field(default_factory=list)


class Schedule:
    """Hands out the trials of the oldest open point, and designs only when there are none.

    Few codes are thus in use at a time. Each task names them, so that a worker builds a code once
    and keeps it no longer than needed. Trials are counted and written in the order of their
    indices, so no count depends on which worker came first.

    Attributes:
        points: The ids of the experiment's points that are known so far.
        left: The most trials that are still to run.
    """

    def __init__(self, experiment: Experiment, results: Results, journal: Journal) -> None:
        self._experiment, self._results, self._journal = experiment, results, journal
        self._jobs: deque[Job] = deque()
        self._open: dict[str, _Open] = {}
        self._ready: deque[_Open] = deque()
        self._unfinished: Counter[str] = Counter()  # of each code: its design and its open points
        self._in_use = InUse()
        self.points: list[str] = []
        self.left = 0
        installed = {f"{e.cls.kind} {e.cls.name}": e.cls.version for e in _registry.entries()}
        stored: defaultdict[str, dict[str, Point]] = defaultdict(dict)
        for point in results.points.values():
            if point.versions.items() <= installed.items():
                stored[point.design].setdefault(point.channel_spec, point)
        for job in experiment.jobs:
            self._resume(job, stored.get(job.key, {}))

    def next_task(self, slots: int) -> Task | None:
        """The next task, or `None` if all are handed out."""
        limits = self._experiment
        while self._ready:
            state = self._ready[0]
            if state.point.point not in self._open or state.issued >= limits.max_trials:
                self._ready.popleft()
                continue
            # Longer batches on a large cluster keep the scheduler's load the same.
            size = int(max(_BATCH_SECONDS, slots / 100) / state.seconds) if state.seconds else 1
            start, errors = state.issued, self._results.tallies[state.point.point].errors
            state.issued = min(start + max(1, min(size, _MOST_IN_BATCH)), limits.max_trials)
            room = limits.max_errors and limits.max_errors - errors
            return Batch(state.point, start, state.issued, room, self._use(state.point.design))
        if not self._jobs:
            return None
        job = self._jobs.popleft()
        self._unfinished[job.key] += 1
        return Prepare(job, self._use(job.key))

    def prepared(self, points: list[Point]) -> None:
        """Take the answer to a `Prepare`."""
        self._journal.append(*(at for at in points if at.point not in self._results.points))
        for point in points:
            self._results.points.setdefault(point.point, point)
            self.left -= self._experiment.max_trials
            self._admit(point)
        self._finish(points[0].design)

    def ran(self, record: Trials, seconds: float) -> None:
        """Take the answer to a `Batch`."""
        if (state := self._open.get(record.point)) is None:
            return  # it ran ahead of the trial that ended its point
        state.seconds = max(seconds, 1e-6)
        before = self._left_of(state.point)
        state.unwritten += self._results.tallies[record.point].add(
            record, self._experiment.max_errors
        )
        self.left -= before - self._left_of(state.point)
        if not self._left_of(state.point):
            self._write(state)
            self._results.tallies[record.point].forget_ahead()
            del self._open[record.point]
            self._finish(state.point.design)

    def flush(self) -> None:
        """Write all trials that are counted."""
        for state in self._open.values():
            self._write(state)
        self._journal.sync()

    def _resume(self, job: Job, stored: dict[str, Point]) -> None:
        for channel in job.channels:
            if channel.spec in stored:
                self._admit(stored[channel.spec])
        if missing := tuple(channel for channel in job.channels if channel.spec not in stored):
            code = job.code or next((point.code for point in stored.values()), None)
            self._jobs.append(replace(job, channels=missing, code=code))
            self.left += len(missing) * self._experiment.max_trials

    def _admit(self, point: Point) -> None:
        self.points.append(point.point)
        if left := self._left_of(point):
            tally = self._results.tallies[point.point]
            tally.forget_ahead()
            self.left += left
            self._open[point.point] = _Open(point, tally.reached)
            self._ready.append(self._open[point.point])
            self._unfinished[point.design] += 1

    def _use(self, key: str) -> InUse:
        self._in_use = self._in_use.revised(self._in_use.keys | {key})
        return self._in_use

    def _finish(self, key: str) -> None:
        self._unfinished[key] -= 1
        if not self._unfinished[key]:
            self._in_use = self._in_use.revised(self._in_use.keys - {key})

    def _left_of(self, point: Point) -> int:
        tally, limits = self._results.tallies[point.point], self._experiment
        if point.error is not None or (limits.max_errors and tally.errors >= limits.max_errors):
            return 0
        return max(0, limits.max_trials - tally.reached)

    def _write(self, state: _Open) -> None:
        if state.unwritten:
            self._journal.append(joined(state.unwritten))
            state.unwritten.clear()
