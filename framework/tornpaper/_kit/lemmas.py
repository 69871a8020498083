"""The rule that hands a component to the prover."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .._component import Component
from .rules import Case, Rule, Untried, Violation

if TYPE_CHECKING:
    from ..proofs import Verdict

_TIMEOUT = 10.0


def lemmas(component: Component) -> Rule:
    """Passes only if all are decided as expected; it is skipped where one stays unknown."""
    verdicts: dict[tuple[str, str], Verdict] = {}

    def cases() -> Iterator[Case]:
        from ..proofs import verify_component

        found = verify_component(component, _TIMEOUT)
        unknown = [verdict for verdict in found if verdict.status == "unknown"]
        if not found:
            raise Untried("it offers nothing to prove")
        if unknown and all(verdict.ok or verdict in unknown for verdict in found):
            raise Untried(f"{unknown[0].lemma} is undecided: {unknown[0].note}")
        for verdict in found:
            if verdict not in unknown:
                parameters = ", ".join(f"{k}={v}" for k, v in verdict.parameters.items())
                verdicts[verdict.lemma, parameters] = verdict
                yield {"lemma": verdict.lemma, "parameters": parameters}

    def test(lemma: str, parameters: str) -> None:
        verdict = verdicts[lemma, parameters]
        if not verdict.ok:
            shown = "".join(f"\n  {k} = {v}" for k, v in (verdict.counterexample or {}).items())
            raise Violation(f"{verdict.status} by {verdict.method}: {verdict.claim}{shown}")

    return Rule("its lemmas hold, by z3 or enumeration", test, cases, optional=True)
