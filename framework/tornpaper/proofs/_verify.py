"""Gathering obligations and deciding them."""

import numbers
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .. import _registry
from .._bits import as_integer
from .._component import Component
from .._errors import InputError, PluginError, excerpt, nearest
from .._interfaces import Aligner, Constraint, Pilot
from .._interfaces.pilot import MarkerPilot
from .._progress import progress
from . import _lemmas
from ._grid import Family, Grid, families, thinned
from ._obligation import Obligation, Verdict
from ._prover import Prover, identity

BETAS, LANES, ORDERS = range(3, 13), range(2, 7), (4, 16)
TIMEOUT = 30.0

Numbers = int | Iterable[int] | None


def verify(
    *,
    beta: Numbers = None,
    period: Numbers = None,
    m: Numbers = None,
    order: Numbers = None,
    length: Numbers = None,
    constraint: str | Constraint | type[Constraint] | None = None,
    pilot: str | Pilot | type[Pilot] | None = None,
    aligner: str | Aligner | type[Aligner] | None = None,
    lemma: str | Iterable[str] | None = None,
    timeout: float = TIMEOUT,
) -> list[Verdict]:
    """Decide the obligations of every installed constraint, pilot and aligner, over a grid.

    Each of the five numbers takes one value or several.

    Args:
        beta: Marker and block lengths, 3 to 64; by default 3 to 12.
        period: Marker periods, 6 to 384; by default 2β to 6β.
        m: Numbers of lanes, 2 to 16; by default 2 to 6.
        order: De Bruijn orders, 1 to 60; by default 4 and 16.
        length: Lengths of a constrained word or pilot, to 4096; by default a few blocks or periods.
        constraint: The only constraint to take. Parameters left open range over the grid.
        pilot: Likewise the only pilot.
        aligner: Likewise the only aligner.
        lemma: The only lemmas to decide, by name.
        timeout: The seconds that z3, or enumeration, may spend on one search.

    >>> [(v.status, v.expected) for v in verify(beta=4, period=10, lemma="marker-uniqueness")]
    [('refuted', 'refuted')]
    """
    prover, betas = Prover(_as_timeout(timeout)), _values(beta, "beta", 3, 64) or BETAS
    periods, lengths = _values(period, "period", 6, 384), _values(length, "length", 1, 4096)
    lanes, orders = _values(m, "m", 2, 16) or LANES, _values(order, "order", 1, 60) or ORDERS
    shapes = [(b, p) for b in betas for p in periods or range(2 * b, 6 * b + 1) if p > b]
    if not shapes:
        raise InputError(f"the period must be longer than beta, which is at least {min(betas)}")
    chosen = {"constraint": constraint, "pilot": pilot, "aligner": aligner}
    subjects, grid = _populate(
        [family for kind, given in chosen.items() for family in families(kind, given)],
        Grid(tuple(shapes), tuple(lanes), tuple(orders)),
    )
    obligations = _gather(subjects, grid, lengths)
    if lemma is not None:
        wanted = [lemma] if isinstance(lemma, str) else list(lemma)
        names = {each.lemma for each in obligations}
        for name in wanted:
            if name not in names:
                hint = nearest(str(name), names)
                raise InputError(f"there is no lemma {excerpt(name)} at these parameters; {hint}")
        obligations = [each for each in obligations if each.lemma in wanted]
    if not obligations:
        raise InputError("there is nothing to prove of these components at these parameters")
    return _decide(obligations, prover)


def verify_component(component: Component, timeout: float = TIMEOUT) -> list[Verdict]:
    """Decide the obligations of one component whose parameters are set; none if nothing applies.

    An aligner meets the pilots and constraints of its own package, or else the installed ones,
    on a small grid.

    >>> verdicts = verify_component(_registry.component("constraint", "rll:beta=4"))
    >>> sorted({v.lemma for v in verdicts}), all(v.ok for v in verdicts)
    (['round-trip', 'zero-run-bound', 'zero-run-tight'], True)
    """
    prover = Prover(_as_timeout(timeout))
    if not isinstance(component, Component):
        raise InputError(f"expected a component, as tp.component gives, not {excerpt(component)}")
    grid = Grid(((4, 12), (7, 21)), (3,), ORDERS)
    if isinstance(component, Aligner):
        package, partners = _registry.package_of(type(component)), []
        for kind in "constraint", "pilot":
            every = [f for f in families(kind) if issubclass(f.cls, Constraint | MarkerPilot)]
            partners += [f for f in every if _registry.package_of(f.cls) == package] or every
        grid = _populate(partners, grid)[1]
    elif isinstance(component, MarkerPilot) and component.beta and component.period:
        grid = Grid(((component.beta, component.period),), grid.lanes, ORDERS, (), (component,))
    elif isinstance(component, Constraint):
        grid = Grid(grid.shapes, grid.lanes, ORDERS, (component,))
    elif not isinstance(component, Pilot):
        return []
    return _decide(_gather([component], grid, ()), prover)


def _populate(chosen: list[Family], grid: Grid) -> tuple[list[Any], Grid]:
    """The instances to ask for obligations, and the grid with its components."""
    subjects, constraints, pilots = [], [], []
    for family in chosen:
        if issubclass(family.cls, MarkerPilot):
            found = family.settings({"beta": b, "period": p} for b, p in grid.shapes)
            pilots += thinned(found)
        elif issubclass(family.cls, Constraint):
            found = family.settings({"beta": b} for b, _ in grid.shapes)
            constraints += found
        else:
            found = family.settings([{}])
        # A class that refuses the whole grid may still have something to say about why.
        subjects += found or [_Outside(family.example())]
    return subjects, Grid(grid.shapes, grid.lanes, grid.orders, tuple(constraints), tuple(pilots))


class _Outside:
    """A component that lies off the grid: only the obligations that it offers count."""

    def __init__(self, component: Any) -> None:
        self.name, self.obligations = component.name, component.obligations


def _gather(subjects: Iterable[Any], grid: Grid, lengths: Sequence[int]) -> list[Obligation]:
    found: dict[str, Obligation] = {}
    for subject in subjects:
        for obligation in _obligations(subject, grid, lengths):
            if not isinstance(obligation, Obligation):
                raise PluginError(f"{subject.name}: obligations() must give proofs.Obligation")
            found.setdefault(identity(obligation), obligation)
    return list(found.values())


def _obligations(subject: Any, grid: Grid, lengths: Sequence[int]) -> Iterator[Obligation]:
    if isinstance(subject, Constraint):
        yield from _lemmas.of_constraint(subject, lengths)
    if isinstance(subject, MarkerPilot):
        yield from _lemmas.of_pilot(subject, lengths)
    yield from subject.obligations(grid)


def _decide(obligations: list[Obligation], prover: Prover) -> list[Verdict]:
    verdicts: dict[str, Verdict] = {}
    with progress("Proving", len(obligations)) as advance:
        for obligation in obligations:
            verdict = prover.decide(obligation)
            if obligation.expected is not None or verdict.status == "proved":
                verdicts.setdefault(identity(verdict), verdict)
            advance(1)
    return list(verdicts.values())


def _values(given: Numbers, what: str, least: int, most: int) -> list[int]:
    if given is None:
        return []
    values = set()
    for each in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        value = as_integer(each, what, least)
        if value > most:
            raise InputError(f"{what} is above the limit of {most} for proofs")
        values.add(value)
    if not values:
        raise InputError(f"{what} needs at least one value")
    return sorted(values)


def _as_timeout(timeout: object) -> float:
    if isinstance(timeout, numbers.Real) and 0 < float(timeout) <= 10**6:
        return float(timeout)
    raise InputError(f"the time-out must be above 0 and at most 10^6 s, not {excerpt(timeout)}")
