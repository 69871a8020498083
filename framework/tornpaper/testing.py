"""Each kind's contract, as checks to run on any component. It needs no test library."""

from . import _kit
from ._component import Component
from ._kit.rules import Outcome

__all__ = ["CheckError", "Outcome", "check"]


class CheckError(AssertionError):
    """A component broke its contract. The message has the rule and the smallest input found."""


def check(kind: str, component: str | Component | type[Component]) -> list[Outcome]:
    """Run the contract of `kind` on a component, as `tornpaper check` does.

    The inputs are seeded, so a run repeats. Sizes that the component refuses with `DesignError`
    are passed over, but it fails if that leaves nothing to try.

    Args:
        kind: One of pilot, constraint, erasure, channel, aligner and scheme.
        component: A spec, an instance or a class, which need not be registered. A class or a
            bare name takes its parameters from the class's `example`.

    Returns:
        One outcome for each rule, with the number of inputs tried.

    Raises:
        CheckError: At the first rule that is broken, or if the component raises.
        InputError: If the kind or the spec is not valid.

    >>> {outcome.status for outcome in check("channel", "torn-paper")}
    {'passed'}
    """
    __tracebackhide__ = True  # pytest then shows the caller's line, not this one
    outcomes = []
    for outcome in _kit.examine(kind, component):
        if outcome.status == "failed":
            raise CheckError(f"{outcome.component} fails '{outcome.rule}'\n{outcome.detail}")
        outcomes.append(outcome)
    return outcomes
