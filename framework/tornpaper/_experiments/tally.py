"""Adding up ranges of trials, each trial once."""

import heapq
import itertools
from collections import Counter
from collections.abc import Sequence

from .records import Trials

_arrival = itertools.count()


class Tally:
    """The counts of one point. Ranges may come in any order and overlap; they count in order.

    Attributes:
        reached: The first trial that is not counted yet.
        seeds: Those of the first `kept` failed trials, or of all.
    """

    def __init__(self, kept: int | None = None) -> None:
        self.reached = self.trials = self.failures = self.wrong = 0
        self.seeds: list[int] = []
        self.numpy: set[str] = set()
        self._kept = kept
        self._times: Counter[float] = Counter()
        self._ahead: list[tuple[int, int, Trials]] = []

    @property
    def errors(self) -> int:
        """Block errors of both kinds."""
        return self.failures + self.wrong

    @property
    def decode_seconds(self) -> float:
        """The median of the ranges' median times, weighted by their trials."""
        return _median(self._times)

    def add(self, record: Trials, max_errors: int | None = None) -> list[Trials]:
        """Count all that now follows on without a gap, up to the trial with the last error allowed.

        Returns what was counted.
        """
        heapq.heappush(self._ahead, (record.start, next(_arrival), record))
        counted = []
        while self._ahead and self._ahead[0][0] <= self.reached:
            part = heapq.heappop(self._ahead)[2]
            if part.stop <= self.reached or (max_errors and self.errors >= max_errors):
                continue
            part = part.between(self.reached, part.stop)
            if max_errors and len(failed := part.failed()) >= (room := max_errors - self.errors):
                part = part.between(part.start, failed[room - 1][0] + 1)
            self._count(part)
            counted.append(part)
        return counted

    def pass_gaps(self) -> None:
        """Count the ranges that lie beyond a gap too, as when a line was lost."""
        while self._ahead:
            self.reached, _, record = heapq.heappop(self._ahead)
            self.add(record)

    def forget_ahead(self) -> None:
        """Drop the ranges that lie beyond a gap."""
        self._ahead.clear()

    def _count(self, part: Trials) -> None:
        self.reached = part.stop
        self.trials += part.stop - part.start
        self.failures += len(part.failures)
        self.wrong += len(part.wrong)
        room = None if self._kept is None else self._kept - len(self.seeds)
        self.seeds += [seed for _, seed in part.failed()[:room]]
        self.numpy.add(part.numpy)
        self._times[_rounded(part.decode_seconds)] += part.stop - part.start


def joined(parts: Sequence[Trials]) -> Trials:
    """One record for ranges that follow each other."""
    times: Counter[float] = Counter()
    for part in parts:
        times[_rounded(part.decode_seconds)] += part.stop - part.start
    return parts[0].model_copy(
        update={
            "stop": parts[-1].stop,
            "failures": [pair for part in parts for pair in part.failures],
            "wrong": [pair for part in parts for pair in part.wrong],
            "decode_seconds": _median(times),
        }
    )


def _rounded(seconds: float) -> float:
    """Two digits, so that the table of times stays small however long the run."""
    return float(f"{seconds:.2g}")


def _median(weights: Counter[float]) -> float:
    left = weights.total() / 2
    for value in sorted(weights):
        if (left := left - weights[value]) <= 0:
            return value
    return 0.0
