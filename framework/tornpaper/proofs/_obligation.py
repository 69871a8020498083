"""What is to be proved, and what came of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ._circuit import Array

Status = Literal["proved", "refuted", "unknown"]


@dataclass(frozen=True)
class Finding:
    """What a claim comes to on one input, plain or symbolic.

    Attributes:
        faults: One bit for each place that is checked, 1 where the claim fails; 1-D.
        words: What the plugin's functions were given and returned. A counterexample shows these,
            and the symbolic run must agree with plain runs on them.
        where: More to show of the fault with this index. It is called on plain bits only.
        premise: A bit that is 1 for the inputs which the claim is about.
    """

    faults: Array
    words: Mapping[str, Array]
    where: Callable[[int], Mapping[str, Any]] | None = None
    premise: Any = 1


@dataclass(frozen=True)
class Obligation:
    """A claim about all inputs of some number of bits.

    Attributes:
        lemma: The claim's short name.
        parameters: Numbers and names; with `lemma` they tell this obligation from all others.
        inputs: How many bits `run` takes.
        run: Calls the plugin's functions on the bits. It gets symbolic bits (dtype object) for
            the proof and uint8 for the replay, so it must use only `|`, `&`, `^` and `any_of`
            on them, and move them about.
        claim: The claim in words.
        expected: The status that is right; with `None` it is reported only if it is proved.
        exists: Turns the claim round: some input does show a fault.
        instead: What to prove if `run` takes no symbolic bits and there are too many inputs to try.
    """

    lemma: str
    parameters: Mapping[str, Any]
    inputs: int
    run: Callable[[Array], Finding]
    claim: str = ""
    expected: Status | None = "proved"
    exists: bool = False
    instead: "Callable[[], Obligation] | None" = field(default=None, repr=False)


@dataclass(frozen=True)
class Verdict:
    """What came of one obligation.

    Attributes:
        lemma: The claim's short name.
        parameters: For which components and numbers.
        status: `proved`, `refuted` or `unknown`.
        expected: The status that is right.
        counterexample: If refuted: an input and its fault, replayed on plain bits.
        witness: Likewise, if a claim that some input exists is proved.
        claim: The claim in words.
        method: `z3`; `enumeration` of all inputs; or `sampling`, which can only find an input.
        note: Why the status is unknown, or why z3 was not used.
    """

    lemma: str
    parameters: dict[str, Any]
    status: Status
    expected: Status
    counterexample: dict[str, Any] | None = None
    witness: dict[str, Any] | None = None
    claim: str = ""
    method: str = "z3"
    note: str = ""

    @property
    def ok(self) -> bool:
        """Whether the status is the expected one. `unknown` never is."""
        return self.status == self.expected != "unknown"
