"""What every constraint and every marker pilot must satisfy, through its interface alone."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._bits import as_bits
from .._component import Component, flatten
from .._errors import InputError, PluginError
from .._interfaces.constraint import Constraint
from .._interfaces.pilot import MarkerPilot
from .._stream import Stream
from ._circuit import Array, any_of
from ._obligation import Finding, Obligation
from ._prover import MOST_TO_ENUMERATE


def of_constraint(constraint: Constraint, lengths: Sequence[int]) -> Iterator[Obligation]:
    """By default at lengths that end with a block, just after one, and in the middle of one."""
    run = constraint.longest_zero_run()
    beta = getattr(constraint, "beta", None)
    block = beta if isinstance(beta, int) else max(8, (run or 0) + 1)
    usual = sorted({3 * block, 3 * block + 1, 3 * block + block // 2, 4 * block - 1})
    for length in lengths or usual:
        yield _shrinking(_round_trip, constraint, length)
        if run is not None and length > run:
            yield _shrinking(_zero_run_bound, constraint, length)
    if run:
        yield _shrinking(_zero_run_tight, constraint, max([*lengths, usual[-1]]))


def of_pilot(pilot: MarkerPilot, lengths: Sequence[int]) -> Iterator[Obligation]:
    """By default at lengths that end in a marker, in a block, and with a period."""
    beta, period = _settings(pilot)
    usual = sorted({2 * period + beta // 2, 2 * period + beta + beta // 2 + 1, 3 * period})
    for length in lengths or usual:
        if length >= beta:
            yield marker_uniqueness(pilot, length)
    yield _shrinking(_embedding, pilot, max([*lengths, usual[-1]]))


def marker_uniqueness(pilot: MarkerPilot, length: int) -> Obligation:
    """The obligation that β zeros in a row occur in `embed(q, length)` at the markers alone."""
    return _shrinking(_marker_uniqueness, pilot, length)


def _round_trip(constraint: Constraint, length: int) -> Obligation:
    def run(data: Array) -> Finding:
        word = _checked(constraint.encode(data.copy(), length), length, constraint)
        back, known = constraint.decode(word.copy(), np.ones(length, np.bool_))
        back, known = (_checked(each, len(data), constraint) for each in (back, known))
        words = {"data": data, "word": word, "decoded": back, "known": known}
        return Finding((back ^ data) | (known ^ 1), words)

    claim = "decoding inverts encoding (Lemmas 1, 2)"
    return _obligation("round-trip", constraint, length, run, claim)


def _zero_run_bound(constraint: Constraint, length: int) -> Obligation:
    run = _zero_runs(constraint, length, beyond=1)
    claim = "no zero run is longer than stated (Lemmas 1, 2)"
    return _obligation("zero-run-bound", constraint, length, run, claim)


def _zero_run_tight(constraint: Constraint, length: int) -> Obligation:
    run = _zero_runs(constraint, length, beyond=0)
    claim = "some word has a zero run as long as stated"
    return dataclasses.replace(
        _obligation("zero-run-tight", constraint, length, run, claim),
        exists=True,
        expected="proved" if constraint.tight else None,
    )


def _zero_runs(constraint: Constraint, length: int, beyond: int) -> Callable[[Array], Finding]:
    zeros = (constraint.longest_zero_run() or 0) + beyond

    def run(data: Array) -> Finding:
        word = _checked(constraint.encode(data.copy(), length), length, constraint)
        words = {"data": data, "word": word}
        return Finding(_starts(word, zeros), words, lambda i: {"zeros": zeros, "start": i})

    return run


def _marker_uniqueness(pilot: MarkerPilot, length: int) -> Obligation:
    beta, period = _settings(pilot)

    def where(i: int) -> dict[str, Any]:
        fault = f"{beta} zeros start off a marker" if i % period else "a marker is not all zeros"
        return {"start": i, "fault": fault}

    def run(q: Array) -> Finding:
        word = _checked(pilot.embed(q.copy(), length), length, pilot)
        starts = _starts(word, beta)
        due = (np.arange(len(starts)) % period == 0).astype(np.uint8)
        return Finding(starts ^ due, {"q": q, "pilot": word}, where)

    claim = "beta zeros in a row occur exactly at the markers (Lemma 4)"
    return _obligation("marker-uniqueness", pilot, length, run, claim)


def _embedding(pilot: MarkerPilot, length: int) -> Obligation:
    """This ties the proofs about `embed` to `sequence`, which is what a codeword holds."""

    def run(q: Array) -> Finding:
        zeros, ones = (pilot.embed(np.full(len(q), bit, np.uint8), length) for bit in (0, 1))
        frame, real = _checked(zeros, length, pilot), pilot.sequence(length, Stream(0))
        word, real = (_checked(w, length, pilot) for w in (pilot.embed(q.copy(), length), real))
        carries, words = frame != ones, {"q": q, "pilot": word, "sequence": real}
        if np.count_nonzero(carries) != len(q):
            fault = f"{np.count_nonzero(carries)} bits follow q, not {len(q)}"
            return Finding(np.ones(1, np.uint8), words, lambda _: {"fault": fault})
        due = frame.astype(q.dtype)
        due[carries] = q
        return Finding((word ^ due) | ((real ^ frame) * ~carries), words)

    claim = "the pilot is q, in order, among constants (Definition 3)"
    return _obligation("embedding", pilot, length, run, claim)


def _obligation(
    lemma: str, subject: Any, length: int, run: Callable[[Array], Finding], claim: str
) -> Obligation:
    parameters = {subject.kind: subject.name, **flatten(subject), "length": length}
    return Obligation(lemma, parameters, _inputs(subject, length), run, claim)


def _shrinking(make: Callable[[Any, int], Obligation], subject: Any, length: int) -> Obligation:
    """The obligation, and in reserve the same at the longest length that can be enumerated."""

    def instead() -> Obligation:
        fitting = (n for n in range(length, 0, -1) if _inputs(subject, n) <= MOST_TO_ENUMERATE)
        return make(subject, next(fitting, 1))

    return dataclasses.replace(make(subject, length), instead=instead)


def _inputs(subject: Constraint | MarkerPilot, length: int) -> int:
    if isinstance(subject, Constraint):
        return subject.data_length(length)
    return subject.q_length(length)


def _starts(word: Array, zeros: int) -> Array:
    """One wherever this many zeros in a row start."""
    if len(word) < zeros:
        return word[:0]
    starts: Array = any_of(sliding_window_view(word, zeros)) ^ 1
    return starts


def _checked(result: Any, length: int, component: Component) -> Array:
    word = np.asarray(result)
    if word.shape != (length,):
        raise PluginError(f"{component} returned the shape {word.shape} for {length} bits")
    try:
        return word if word.dtype == object else as_bits(word, "its result")
    except InputError as error:
        raise PluginError(f"{component}: {error}") from None


def _settings(pilot: MarkerPilot) -> tuple[int, int]:
    if pilot.beta is None or pilot.period is None:
        raise InputError(f"{pilot.name} needs beta and period for a proof")
    return pilot.beta, pilot.period
