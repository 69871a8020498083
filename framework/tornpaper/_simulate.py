"""Trials: encode, tear, decode and count."""

import statistics
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _registry
from ._bits import Bits, as_bits, as_integer, as_seed
from ._code import Code
from ._errors import DecodeError, InputError, PluginError
from ._interfaces import Channel
from ._interfaces.channel import Tearing
from ._progress import progress
from ._stream import Stream

MAX_WORKERS = 1024

_WORTH_WORKERS = 4.0  # seconds of work; starting the workers takes about half of that
_BATCH_SECONDS = 0.25


@dataclass(frozen=True)
class Result:
    """The counts of a simulation.

    Attributes:
        trials: How many were run.
        failures: How many ended in `DecodeError`.
        wrong: How many returned a wrong message.
        failed_seeds: The seeds of both kinds, which `inspect` replays.
        decode_seconds: The median time of a decode.
    """

    trials: int
    failures: int
    wrong: int
    failed_seeds: tuple[int, ...] = field(default=(), repr=False)
    decode_seconds: float = field(default=0.0, compare=False)

    @property
    def block_error(self) -> float:
        """`(failures + wrong) / trials`."""
        return (self.failures + self.wrong) / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% Clopper–Pearson interval of the block error."""
        from scipy.special import betaincinv

        bad = self.failures + self.wrong
        good = self.trials - bad
        low = float(betaincinv(bad, good + 1, 0.025)) if bad else 0.0
        return low, float(betaincinv(bad + 1, good, 0.975)) if good else 1.0


def simulate(
    code: Code,
    channel: str | Channel | None = None,
    trials: int = 200,
    seed: int = 0,
    *,
    workers: int | None = None,
    message: ArrayLike | None = None,
) -> Result:
    """Count block errors. The counts are the same for any number of workers.

    Args:
        code: The code to try.
        channel: A channel or its spec; by default the one that the code was designed for.
        trials: How many codewords to send.
        seed: Fixes the messages and the tearing. No seed repeats the design's calibration.
        workers: How many processes; by default all cores, once the work is long enough to gain.
        message: Send this in every trial, in place of random messages.

    Raises:
        PluginError: If a component raises; it names the trial's seed.
    """
    if not isinstance(code, Code):
        raise InputError("simulate takes a code, as design and load return it")
    medium = code.channel if channel is None else _registry.channel(channel)
    trials = as_integer(trials, "the number of trials", least=1)
    stream = Stream(as_seed(seed)).child("trials")
    fixed = None if message is None else as_bits(message, "the message")
    # Outside any trial, so that what does not fit is reported as bad input.
    medium.figures(code.n)
    medium.tear(code.n, stream.rng())
    if fixed is not None:
        code.encode(fixed)
    parts = []
    with progress(f"Simulating {code.scheme.name}", trials) as advance:
        for part in _batches(code, medium, stream, trials, fixed, as_workers(workers)):
            parts.append(part)
            advance(part.trials)
    return Result(
        trials,
        sum(part.failures for part in parts),
        sum(part.wrong for part in parts),
        tuple(seed for part in parts for seed in part.failed_seeds),
        # The first trial also loads the kernels.
        statistics.median(part.decode_seconds for part in parts[1:] or parts),
    )


def as_workers(workers: object) -> int | None:
    """A checked number of worker processes, or `None` for the default."""
    if workers is None:
        return None
    if (count := as_integer(workers, "the number of workers", least=1)) > MAX_WORKERS:
        raise InputError(f"the number of workers must be at most {MAX_WORKERS}, not {count}")
    return count


def trial_seeds(stream: Stream, indices: Iterable[int]) -> list[int]:
    """Each trial's seed; 53 bits, so that any JSON reader keeps it whole."""
    return [int(stream.child(index).words(1)[0]) >> 11 for index in indices]


def draw_trial(code: Code, channel: Channel, seed: int) -> tuple[Bits, Tearing]:
    """The message and the tearing of the trial with this seed."""
    stream = Stream(seed)
    message = stream.child("message").bits(code.k)
    return message, channel.tear(code.n, stream.child("tearing").rng())


def run_trials(
    code: Code, channel: Channel, seeds: Sequence[int], message: Bits | None = None
) -> Result:
    """Run the trials with these seeds, in this process."""
    failed, wrong, seconds = [], 0, []
    for seed in seeds:
        try:
            drawn, tearing = draw_trial(code, channel, seed)
            sent = drawn if message is None else message
            fragments = tearing.fragments(code.encode(sent.copy()))
            began = time.perf_counter()
            try:
                decoded = code.decode(fragments)
            except DecodeError:
                decoded = None
            seconds.append(time.perf_counter() - began)
        except Exception as error:
            raise PluginError(
                f"{type(error).__name__} in the trial with seed {seed} "
                f"({code.scheme.name} on {channel.spec}): {error}"
            ) from error
        if decoded is None or not np.array_equal(decoded, sent):
            failed.append(seed)
            wrong += decoded is not None
    return Result(len(seeds), len(failed) - wrong, wrong, tuple(failed), statistics.median(seconds))


def _batches(
    code: Code,
    channel: Channel,
    stream: Stream,
    trials: int,
    message: Bits | None,
    workers: int | None,
) -> Iterator[Result]:
    """Results in the order of the trials, however they were shared out."""
    from joblib import Parallel, cpu_count, delayed

    # Two trials here: the first compiles what the workers would all compile, the second is timed.
    done, each = min(2, trials), 0.0
    for seed in trial_seeds(stream, range(done)):
        began = time.perf_counter()
        yield run_trials(code, channel, [seed], message)
        each = max(time.perf_counter() - began, 1e-5)
    if workers is None:
        workers = cpu_count() if each * (trials - done) > _WORTH_WORKERS else 1
    size = max(1, min(int(_BATCH_SECONDS / each), (trials - done) // (2 * workers)))
    firsts = range(done, trials, size)
    tasks = (
        delayed(run_trials)(
            code, channel, trial_seeds(stream, range(first, min(first + size, trials))), message
        )
        for first in firsts
    )
    if firsts:
        yield from Parallel(min(workers, len(firsts)), return_as="generator", max_nbytes=None)(
            tasks
        )
