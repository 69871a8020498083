"""The rules that all kinds share, and the pieces that their contracts are made of."""

import pickle
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from .. import _registry, _spec
from .._bits import Bits
from .._component import Component, flatten, parts
from .._errors import DecodeError, DesignError, InputError
from .._fragments import Fragments
from .._interfaces.aligner import Knowledge
from .._stream import Stream
from .rules import Case, Rule, Untried, Violation, require, show

C = TypeVar("C", bound=Component)

LENGTHS = (*range(1, 35), 63, 64, 65, 100, 127, 128, 129, 255, 256, 257, 1000, 1024, 4099)


class Contract(ABC, Generic[C]):
    """What a component of one kind must do."""

    refusal: ClassVar[type[Exception] | tuple[()]] = DesignError

    def __init__(self, component: C) -> None:
        self.component = component

    @abstractmethod
    def cases(self) -> Iterator[Case]:
        """Arguments for `observe`, from the smallest up."""

    @abstractmethod
    def observe(self, *arguments: Any, **case: Any) -> Sequence[Any]:
        """Use the component once, check the form of its results, and return them."""

    @abstractmethod
    def rules(self) -> Iterator[Rule]:
        """The rules of this kind alone."""

    def all_rules(self) -> Iterator[Rule]:
        """Every rule, the most basic first."""
        refusal = self.refusal
        yield Rule("edge lengths, inputs left unchanged", self.observe, self.cases, False, refusal)
        yield Rule("same seed, same result", self._repeats, self._sample, False, refusal)
        yield from self.rules()
        yield Rule("its spec reads back", self._reads_back, optional=True)
        yield Rule("pickles, same result in a worker process", self._in_a_worker, optional=True)

    def _sample(self) -> list[Case]:
        """About 40 cases, the first that it accepts among them."""
        cases = list(self.cases())
        while cases and self._outcome(cases[0]) is None:
            del cases[0]
        return cases[:: len(cases) // 40 + 1]

    def _outcome(self, case: Case) -> list[Any] | None:
        try:
            return [np.asarray(result).tolist() for result in self.observe(**case)]
        except self.refusal:
            return None

    def _repeats(self, **case: Any) -> None:
        first = [np.array(result) for result in self.observe(**case)]
        for before, after in zip(first, self.observe(**case), strict=True):
            require(
                np.array_equal(before, after),
                f"two equal calls gave {show(before)} and {show(after)}; "
                "draw only from the stream or rng that is passed in, and keep no state",
            )

    def _reads_back(self) -> None:
        component = self.component
        if any(map(callable, flatten(component).values())):
            raise Untried("a parameter is a function, of which a spec holds only the name")
        if not all(map(registered, list(parts(component))[1:])):
            raise Untried("a slot holds a component that is not registered")
        again = type(component)(**_spec.parse(component.spec)[1])
        require(again == component, f"the spec of {component!r} reads back as {again!r}")

    def _in_a_worker(self) -> None:
        import cloudpickle
        from joblib import Parallel, delayed

        cases = self._sample()
        here = [self._outcome(case) for case in cases]
        payload = cloudpickle.dumps((self, cases))
        (there,) = Parallel(2)([delayed(_outcomes)(sys.path, payload)])
        for case, ours, theirs in zip(cases, here, there, strict=True):
            given = "".join(f"\n  {key} = {show(value)}" for key, value in case.items())
            require(
                ours == theirs,
                "another process gives another result: is something drawn at import, or from "
                f"hash()?\nsmallest input found:{given}",
            )


def _outcomes(path: list[str], payload: bytes) -> list[Any]:
    sys.path += [folder for folder in path if folder not in sys.path]  # the worker may be older
    try:
        contract, cases = pickle.loads(payload)
    except ModuleNotFoundError as error:  # as for a test file that was loaded by its path
        raise Untried(f"workers cannot import the module {error.name}") from None
    return [contract._outcome(case) for case in cases]


def call(method: Callable[..., Any], *arguments: Any) -> Any:
    """Call a component's method, which must leave its arguments as they were."""
    before = [array.copy() for array in _arrays(arguments)]
    name = getattr(method, "__name__", "it")

    def compare() -> None:
        for old, new in zip(before, _arrays(arguments), strict=False):
            if not np.array_equal(old, new):
                raise Violation(f"{name}() changed its input from {show(old)} to {show(new)}")

    try:
        result = method(*arguments)
    except DecodeError:
        compare()
        raise
    compare()
    return result


def _arrays(values: Sequence[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, Fragments):
            yield from (value.bits, value.offsets, value.lengths)
        elif isinstance(value, Knowledge):
            yield from value.lanes.values()


def vector(result: Any, length: int, dtype: type, what: str) -> Any:
    """A copy of a result, which must be an array of this length and type that holds only bits."""
    wanted = f"{what} must return {length} values of {np.dtype(dtype)}"
    require(isinstance(result, np.ndarray), f"{wanted} in an array, not a {type(result).__name__}")
    if result.shape != (length,) or result.dtype != dtype:
        raise Violation(f"{wanted}, but gave {result.dtype} of shape {result.shape}")
    require(result.max(initial=0) <= 1, f"{what} must return only 0 and 1")
    return result.copy()


def words(length: int, random: int = 2) -> list[Bits]:
    """Distinct words: zeros, ones, and some random ones."""
    found = [np.zeros(length, np.uint8), np.ones(length, np.uint8)]
    found += [Stream(seed).child("check", length).bits(length) for seed in range(random)]
    return list({word.tobytes(): word for word in found}.values())


def erasures(length: int) -> Iterator[Any]:
    """Masks of known bits: single erasures, bursts, scattered erasures, and nothing known."""
    rng, places = np.random.default_rng(length), np.arange(length)
    for place in range(length) if length <= 16 else (0, rng.integers(length), length - 1):
        yield places != place
    for share in (0.1, 0.3, 0.5, 0.8) if length > 2 else ():
        start = rng.integers(length - int(share * length))
        yield (places < start) | (places > start + share * length)
        yield rng.random(length) >= share
    yield np.zeros(length, np.bool_)


def settings(component: C) -> list[C]:
    """The first, a middle and the last of the settings that a design would try."""
    options = list(component.options(4096))
    return [options[i] for i in sorted({0, len(options) // 2, len(options) - 1}) if options]


def registered(component: Component) -> bool:
    """Whether specs can name it."""
    return any(entry.cls is type(component) for entry in _registry.entries())


def partners(kind: str, of: Component) -> list[Any]:
    """Components to try another with: the built-in ones and those of its own package.

    A stranger's are left out, so that their faults are not blamed on it.
    """
    packages = ["tornpaper", _registry.package_of(type(of))]
    entries = [e for e in _registry.entries() if e.cls.kind == kind and e.package in packages]
    entries.sort(key=lambda entry: packages.index(entry.package))
    found = []
    for entry in entries:
        try:
            found += settings(_registry.example(entry.cls))
        except InputError:
            continue  # it has no example, which its own check reports
    return found
