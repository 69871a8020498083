"""The parameters and components that proofs range over."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from .. import _registry, _spec
from .._component import Component
from .._errors import InputError
from .._interfaces.constraint import Constraint
from .._interfaces.pilot import MarkerPilot

_USUAL_LENGTH = 2**16
_MOST_OPTIONS = 10


@dataclass(frozen=True)
class Grid:
    """What a plugin's `obligations` should range over.

    Attributes:
        shapes: Pairs of a marker length β and a period P, those that a pilot may refuse too.
        lanes: Values of m.
        orders: De Bruijn orders.
        constraints: The constraints under test, each with all parameters set.
        pilots: Likewise the marker pilots.
    """

    shapes: tuple[tuple[int, int], ...]
    lanes: tuple[int, ...]
    orders: tuple[int, ...]
    constraints: tuple[Constraint, ...] = ()
    pilots: tuple[MarkerPilot, ...] = ()


@dataclass(frozen=True)
class Family:
    """A component class with the parameters that are fixed, and those that a grid may replace."""

    cls: type[Any]
    fixed: dict[str, Any]
    suggested: dict[str, Any]

    def settings(self, points: Iterable[dict[str, int]]) -> list[Any]:
        """An instance for each point that the class accepts; points set only what is open."""
        open_ = self.cls.model_fields.keys() - self.fixed.keys()
        changes = dict.fromkeys(tuple((k, v) for k, v in p.items() if k in open_) for p in points)
        found = []
        for change in changes:
            try:
                instance = self.cls(**{**self.suggested, **self.fixed, **dict(change)})
            except InputError:
                continue
            found += instance.options(_USUAL_LENGTH)[: 1 if change else _MOST_OPTIONS]
        return found

    def example(self) -> Any:
        """An instance, wherever it lies."""
        return self.cls(**{**self.suggested, **self.fixed})


def families(kind: str, given: object = None) -> list[Family]:
    """The one that is given as a spec, class or instance, or else each that is installed."""
    if given is None:
        return list(_installed(kind))
    if isinstance(given, type) and issubclass(given, Component) and given.kind == kind:
        _registry.example(given)
        return [_suggested(given)]
    instance = _registry.make(kind, given)
    return [Family(type(instance), {k: v for k, v in instance if v is not None}, {})]


def thinned(pilots: Sequence[MarkerPilot]) -> list[MarkerPilot]:
    """Those whose period is a multiple of β, if there are any: each pilot costs many proofs."""
    return [p for p in pilots if not (p.period or 0) % (p.beta or 1)] or list(pilots)


def _suggested(cls: type[Component]) -> Family:
    return Family(cls, {}, dict(_spec.parse(f"{cls.name}:{cls.example}")[1]))


def _installed(kind: str) -> Iterator[Family]:
    for entry in _registry.entries():
        if entry.cls.kind == kind:
            cls = _registry.find(kind, entry.cls.name).cls
            try:
                _registry.example(cls)
            except InputError as error:
                warnings.warn(
                    f"{cls.name} is left out, as it has no example: {error}", stacklevel=2
                )
            else:
                yield _suggested(cls)
