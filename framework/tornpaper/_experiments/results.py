"""Reading results files, and merging them."""

import io
import json
import os
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from .. import _io
from .._errors import InputError, excerpt
from . import records
from .records import Point, Trials
from .tally import Tally

Paths = _io.PathLike | Iterable[_io.PathLike]

MAX_LINE = 2**26


class Results:
    """Points by their ids, and the tally of each; `kept` bounds the failed seeds held for one."""

    def __init__(self, kept: int | None = None) -> None:
        self.points: dict[str, Point] = {}
        self.tallies: defaultdict[str, Tally] = defaultdict(lambda: Tally(kept))

    def read(self, file: io.BufferedReader, name: str) -> None:
        """Add a file's records, one line at a time."""
        for record in _records(file, name):
            if isinstance(record, Point):
                self.points.setdefault(record.point, record)
            else:
                self.tallies[record.point].add(record)


@dataclass(frozen=True)
class FailedTrials:
    """What it takes to replay a point's failed trials, with `draw_trial(code, channel, seed)`.

    Attributes:
        point: The point's id.
        scheme: The scheme as typed.
        channel: The channel as typed.
        n: The codeword's length.
        code: The code, as `code.json` holds it.
        channel_spec: The canonical spec of the channel that was simulated.
        seeds: The failed trials' seeds, in order; none if all were decoded.
    """

    point: str
    scheme: str
    channel: str
    n: int
    code: dict[str, Any]
    channel_spec: str
    seeds: tuple[int, ...]


def failed_trials(paths: Paths) -> Iterator[FailedTrials]:
    """The failed trials of each point that has a code."""
    results = read_results(paths)
    for key, at in results.points.items():
        if at.code is not None and at.error is None:
            seeds = tuple(results.tallies[key].seeds)
            yield FailedTrials(key, at.scheme, at.channel, at.n, at.code, at.channel_spec, seeds)


def as_paths(paths: Paths) -> list[_io.PathLike]:
    """One name of a file or several, as a list."""
    several = isinstance(paths, Iterable) and not isinstance(paths, str)
    listed: list[Any] = list(paths) if several else [paths]  # type: ignore[arg-type]
    if not listed or not all(isinstance(path, str | os.PathLike) for path in listed):
        raise InputError(f"expected the names of results files, not {excerpt(paths)}")
    return listed


def read_results(paths: Paths, kept: int | None = None) -> Results:
    """All that the files hold. A trial that is in several counts once."""
    results = Results(kept)
    for path in as_paths(paths):
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
                results.read(file, _io.label(path))  # type: ignore[arg-type]
        except OSError as error:
            raise InputError(f"cannot read {_io.label(path)}: {error.strerror}") from None
    for tally in results.tallies.values():
        tally.pass_gaps()
    if lost := sorted(results.tallies.keys() - results.points.keys()):
        warnings.warn(
            f"trials are left out, as no line describes their point: {excerpt(lost)}", stacklevel=3
        )
    return results


def _records(file: io.BufferedReader, name: str) -> Iterator[Point | Trials]:
    opened, skipped = False, []
    for number, line in enumerate(_lines(file, name), 1):
        if not (line := line.strip().lstrip("\ufeff")):
            continue
        try:
            value = json.loads(line)
        except (ValueError, RecursionError):
            value = None
        try:
            if records.is_header(value):
                opened = True
            elif value is None and (opened or records.HEADER.startswith(line)):
                skipped.append(number)
            elif opened:
                yield records.from_value(value)
            else:
                raise InputError(f"not a results file: it does not start with {records.HEADER}")
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None
    if skipped:
        more = f", and {len(skipped) - 1} more" if skipped[1:] else ""
        warnings.warn(
            f"{name}: line {skipped[0]} is cut short or damaged and is left out{more}", stacklevel=5
        )


def _lines(file: io.BufferedReader, name: str) -> Iterator[str]:
    # A byte that is not text must spoil its line, and not pass for part of a name.
    text = io.TextIOWrapper(file, _io.encoding_of(file.peek(4)), "replace")
    try:
        while line := text.readline(MAX_LINE):
            if len(line) == MAX_LINE:
                raise InputError(f"{name} is not a results file: a line is over 64 MB long")
            yield "?" if "\ufffd" in line else line
    except UnicodeError:
        raise InputError(f"{name} is not a results file: it is not text") from None
    finally:
        if not file.closed:
            text.detach()
