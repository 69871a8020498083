"""The machinery of `tornpaper.testing`: one contract for each kind."""

from collections.abc import Iterator
from typing import Any

from .. import _registry, _spec
from .._component import Component
from .._errors import InputError, PluginError
from .._progress import display
from .aligner import AlignerContract
from .channel import ChannelContract
from .constraint import ConstraintContract
from .contract import Contract, settings
from .erasure import ErasureContract
from .pilot import PilotContract
from .rules import Outcome, run
from .scheme import SchemeContract

_CONTRACTS: dict[str, type[Contract[Any]]] = {
    "pilot": PilotContract,
    "constraint": ConstraintContract,
    "erasure": ErasureContract,
    "channel": ChannelContract,
    "aligner": AlignerContract,
    "scheme": SchemeContract,
}


def examine(kind: str, given: object) -> Iterator[Outcome]:
    """The outcome of each rule, up to the first failure: later rules build on earlier ones."""
    for component in _subjects(kind, given):
        for rule in _CONTRACTS[kind](component).all_rules():
            token = display.set(None)  # the many small designs need no progress bars
            try:
                outcome = run(rule, component.spec)
            finally:
                display.reset(token)
            yield outcome
            if outcome.status == "failed":
                return


def _subjects(kind: str, given: object) -> list[Component]:
    """What a bare name, a class, a spec or an instance stands for."""
    if isinstance(given, str) and ":" not in given:
        given = _registry.find(kind, _spec.parse(given)[0]).cls
    if isinstance(given, type):
        _registry.check_class(given)
        try:
            given = _registry.example(given)
        except InputError as error:
            hint = 'give parameters in the spec, or set example = "key=value" in the class'
            raise InputError(f"{error}; {hint}") from None
    component: Component = _registry.make(kind, given)
    if kind not in ("pilot", "constraint"):
        return [component]
    # A design chooses the open parameters of these two kinds, so some of its choices are tried.
    try:
        found = settings(component)
    except InputError as error:
        raise PluginError(f"{component}: options() fails: {error}") from error
    if not found:
        raise InputError(f"{component} offers no settings to check; give all its parameters")
    return found
