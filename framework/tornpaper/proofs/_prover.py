"""Deciding one obligation, with the guards against empty proofs."""

import contextlib
import dataclasses
import gc
import itertools
import math
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._stream import Stream
from ._circuit import Array, Circuit, NotSymbolic, any_of
from ._obligation import Finding, Obligation, Status, Verdict

MOST_TO_ENUMERATE = 12  # input bits
_NO_PREMISE = "no input meets the premise"


class _Undecided(Exception):
    """Neither proved nor refuted; the message says why."""


class Prover:
    """Decides obligations, each within `timeout` seconds of search."""

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self._context: Any = None
        self._substitutes: dict[str, Verdict] = {}

    def decide(self, obligation: Obligation) -> Verdict:
        """By z3 if it runs on symbolic bits, and otherwise by trying inputs."""
        # Plain bits come first, so that an error of the plugin's own is raised, not worked around.
        samples = _samples(obligation.inputs)
        plain = [obligation.run(sample.copy()) for sample in samples]
        method, note = "z3", ""
        try:
            if not plain[0].faults.size:
                raise _Undecided("there is nothing to check at these parameters")
            try:
                with _collector_paused():
                    found = self._solve(*_trace(obligation, samples, plain))
            except NotSymbolic as error:
                method, note = "enumeration", f"it does not run on symbolic bits: {error}"
                if obligation.inputs <= MOST_TO_ENUMERATE:
                    found = self._enumerate(obligation)
                else:
                    method, found = "sampling", _first_faulty(samples, plain)
                    if found is None and obligation.instead:
                        return self._substitute(obligation.instead(), note)
                    if found is None:
                        raise _Undecided(f"2^{obligation.inputs} inputs are too many") from None
            shown = None if found is None else _replay(obligation, found)
        except _Undecided as reason:
            note = "; ".join(filter(None, (note, str(reason))))
            return _verdict(obligation, "unknown", method=method, note=note)
        if not obligation.exists:
            status: Status = "refuted" if shown else "proved"
            return _verdict(obligation, status, counterexample=shown, method=method, note=note)
        if shown:
            return _verdict(obligation, "proved", witness=shown, method=method, note=note)
        shown = {"fault": "no input reaches it; here is one", **_readable(plain[0].words)}
        return _verdict(obligation, "refuted", counterexample=shown, method=method, note=note)

    def _substitute(self, obligation: Obligation, note: str) -> Verdict:
        key = identity(obligation)  # many lengths shrink to one
        if key not in self._substitutes:
            verdict = self.decide(obligation)
            note = verdict.note or f"in place of another, as {note}"
            self._substitutes[key] = dataclasses.replace(verdict, note=note)
        return self._substitutes[key]

    def _solve(self, circuit: Circuit, premise: int, fault: int) -> Array | None:
        found = self._satisfy(circuit, [premise, fault])
        if found is None and premise != 1 and self._satisfy(circuit, [premise]) is None:
            raise _Undecided(_NO_PREMISE)
        return found

    def _satisfy(self, circuit: Circuit, asserted: list[int]) -> Array | None:
        import z3

        self._context = self._context or z3.Context()
        solver = z3.SimpleSolver(self._context)
        # Left to itself, z3 would swallow Ctrl-C and answer `unknown`.
        solver.set(timeout=math.ceil(1000 * self.timeout), ctrl_c=False)
        solver.from_string(circuit.smtlib(asserted))
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise _Undecided(f"z3 gave up: {solver.reason_unknown()}")
        model, found = solver.model(), np.zeros(len(circuit.inputs), np.uint8)
        for variable in model.decls():
            found[int(variable.name()[1:]) - 2] = z3.is_true(model[variable])
        return found

    def _enumerate(self, obligation: Obligation) -> Array | None:
        deadline, met = time.monotonic() + self.timeout, False
        for bits in itertools.product((0, 1), repeat=obligation.inputs):
            if time.monotonic() > deadline:
                raise _Undecided("trying every input ran out of time")
            finding = obligation.run(np.array(bits, np.uint8))
            met = met or bool(finding.premise)
            if _faulty(finding):
                return np.array(bits, np.uint8)
        if not met:
            raise _Undecided(_NO_PREMISE)
        return None


def identity(claim: Obligation | Verdict) -> str:
    """What tells an obligation, or its verdict, from the others."""
    return repr((claim.lemma, sorted(claim.parameters.items())))


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """A circuit is many small objects that die together; collecting meanwhile costs a fifth."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _samples(inputs: int) -> list[Array]:
    noise = Stream(0).child("proofs").bits(inputs)
    return [np.zeros(inputs, np.uint8), np.ones(inputs, np.uint8), noise]


def _trace(
    obligation: Obligation, samples: list[Array], plain: list[Finding]
) -> tuple[Circuit, int, int]:
    """The circuit of a run on symbolic bits, and the numbers of its premise and of any fault."""
    circuit = Circuit(obligation.inputs)
    try:
        finding = obligation.run(circuit.inputs.copy())
        traced = [circuit.numbers(part) for part in _parts(finding)]
        fault = circuit.number(any_of(finding.faults).item())
    except NotSymbolic:
        raise
    except Exception as error:  # it ran on plain bits, so the cause is the symbolic ones
        raise NotSymbolic(f"{type(error).__name__}: {error}".splitlines()[0]) from error
    if circuit.spoilt:
        raise NotSymbolic("it needs the value of a bit")
    for values, real in zip(circuit.evaluate(samples), plain, strict=True):
        ours = [values[numbers].tolist() for numbers in traced]
        if ours != [part.ravel().tolist() for part in _parts(real)]:
            raise NotSymbolic("it gives other results on them than on plain bits")
    return circuit, int(traced[0][0]), fault


def _parts(finding: Finding) -> list[Array]:
    return [np.asarray(finding.premise), finding.faults, *map(np.asarray, finding.words.values())]


def _faulty(finding: Finding) -> bool:
    return bool(finding.premise and finding.faults.any())


def _first_faulty(samples: Iterable[Array], plain: Iterable[Finding]) -> Array | None:
    return next((bits for bits, real in zip(samples, plain, strict=True) if _faulty(real)), None)


def _replay(obligation: Obligation, bits: Array) -> dict[str, Any]:
    finding = obligation.run(bits.copy())
    if not _faulty(finding):
        raise _Undecided("the input that was found shows no fault when it is replayed")
    index = int(np.flatnonzero(finding.faults)[0])
    where = finding.where(index) if finding.where else {"index": index}
    return _readable({**finding.words, **where})


def _readable(values: Any) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.ndim:
            return "".join(map(str, value.astype(np.uint8).ravel().tolist()))
        return value.item() if isinstance(value, np.generic | np.ndarray) else value

    return {key: plain(value) for key, value in values.items()}


def _verdict(obligation: Obligation, status: Status, **details: Any) -> Verdict:
    parameters, expected = _readable(obligation.parameters), obligation.expected or "proved"
    return Verdict(
        obligation.lemma, parameters, status, expected, claim=obligation.claim, **details
    )
