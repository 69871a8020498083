"""The experiment file, checked whole and laid out as the codes to design."""

import os
import re
import tomllib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from .. import _codefile, _io, _registry
from .._bits import as_integer, as_length, as_seed, as_target
from .._errors import InputError, excerpt, nearest
from .records import digest, versions

T = TypeVar("T")

MAX_BYTES = 2**23
MAX_POINTS = 100_000
MAX_TRIALS = 10**15

_DESIGN_KEYS = ("schemes", "n", "target", "design_channel")
KEYS = (*_DESIGN_KEYS, "codes", "channels", "max_trials", "max_errors", "seed")


@dataclass(frozen=True)
class Named:
    """A component as typed, its canonical spec, and the versions of its parts."""

    typed: str
    spec: str
    versions: dict[str, int]


@dataclass(frozen=True)
class Job:
    """One code, and the channels to try it on: a point for each.

    Attributes:
        key: Names all that the design depends on.
        order: The scheme's place in the experiment, for tables and legends.
        fixed: Whether the code is held over a range of channels.
        code: The stored code, if there is no need to design it.
    """

    key: str
    scheme: Named
    order: int
    designed_for: Named
    n: int
    target: float
    seed: int
    fixed: bool
    channels: tuple[Named, ...]
    code: dict[str, Any] | None = None


@dataclass(frozen=True)
class Experiment:
    """The codes of a grid, and when to stop at each point."""

    jobs: list[Job]
    max_trials: int
    max_errors: int | None


def read_experiment(source: _io.PathLike | Mapping[str, Any]) -> Experiment:
    """An experiment from its file, or from a mapping with the same keys."""
    if isinstance(source, Mapping):
        return _Reader(source, "the experiment", "", Path()).experiment()
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an experiment is a file's name or a dict, not {excerpt(source)}")
    text, name = _io.read_text(source, MAX_BYTES, "an experiment file"), _io.label(source)
    return _Reader(_parse(text, name), name, text, Path(source).parent).experiment()


def _parse(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        reason, _, place = str(error).rpartition(" (at ")
        lines = text.rstrip().split("\n")
        found = re.match(r"line (\d+)", place)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        line = lines[number - 1].strip()
        hint = '; put a power in quotes, as in "2^16"' if re.search(r"[\s=[,]2\^", line) else ""
        raise InputError(
            f"{name}, line {number}: not valid TOML: {reason}, in {excerpt(line)}{hint}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is nested too deeply, or holds a huge number") from None


@dataclass(frozen=True)
class _Reader:
    values: Mapping[str, Any]
    name: str
    text: str
    folder: Path

    def experiment(self) -> Experiment:
        self._check_keys()
        size = 1
        for key in ("schemes", "codes", "channels", "n", "target"):
            size *= len(self._items(key)) or 1
        if size > MAX_POINTS:
            raise InputError(
                f"{self.name}: the grid has {size:,} points, and the limit is {MAX_POINTS:,}"
            )
        max_trials = self._one("max_trials", _count, 200)
        max_errors = self._one("max_errors", _count, None)
        seed = self._one("seed", as_seed, 0)
        channels = _distinct(self._each("channels", lambda text: _named("channel", text)))
        jobs = (self._stored if "codes" in self.values else self._designed)(channels, seed)
        return Experiment(list({job.key: job for job in jobs}.values()), max_trials, max_errors)

    def _designed(self, channels: tuple[Named, ...], seed: int) -> list[Job]:
        schemes = _distinct(self._each("schemes", lambda text: _named("scheme", text)))
        lengths, targets = self._each("n", as_length), self._each("target", _target) or [0.01]
        held = self._one("design_channel", lambda text: _named("channel", text), None)
        groups = [(held, channels)] if held else [(channel, (channel,)) for channel in channels]
        jobs = []
        # The length changes fastest, so that the work done so far predicts the time left.
        for medium, tried in groups:
            for order, scheme in enumerate(schemes):
                asked = (scheme.spec, scheme.versions, medium.spec, medium.versions, bool(held))
                jobs += [
                    Job(key, scheme, order, medium, n, target, seed, bool(held), tried)
                    for target in targets
                    for n in lengths
                    for key in [digest(*asked, n, target, seed)]
                ]
        return jobs

    def _stored(self, channels: tuple[Named, ...], seed: int) -> list[Job]:
        jobs = []
        for order, (typed, code) in enumerate(self._each("codes", self._load)):
            scheme = Named(typed, code["scheme"], versions(code["components"], "channel"))
            medium = Named(code["channel"], code["channel"], {})
            key = digest(scheme.spec, scheme.versions, code["n"], code["seed"], code["probe"], seed)
            n, target = code["n"], code["target"]
            jobs.append(Job(key, scheme, order, medium, n, target, seed, True, channels, code))
        return jobs

    def _load(self, typed: object) -> tuple[str, dict[str, Any]]:
        if not isinstance(typed, str | os.PathLike) or "\0" in os.fspath(typed):
            raise InputError(f"expected the name of a code file, not {excerpt(typed)}")
        return os.fspath(typed), _codefile.to_document(_codefile.load(self.folder / typed))

    def _check_keys(self) -> None:
        for key in self.values:
            if key not in KEYS:
                hint = nearest(str(key).lower(), KEYS)
                raise InputError(f"{self._where(key)}: there is no key {excerpt(key)}; {hint}")
        stored = "codes" in self.values
        for key in _DESIGN_KEYS:
            if stored and key in self.values:
                raise InputError(f"{self._where(key)}: {key} cannot go with codes, which fix it")
        for key in ("codes", "channels") if stored else ("schemes", "channels", "n"):
            if not self._items(key):
                raise InputError(f"{self._where(key)}: {key} needs at least one value")

    def _items(self, key: str) -> list[Any]:
        value = self.values.get(key)
        value = value.tolist() if value is not None and hasattr(value, "tolist") else value
        if isinstance(value, list | tuple | range):
            return list(value[: 10**7])
        return [] if value is None else [value]

    def _each(self, key: str, read: Callable[[Any], T]) -> list[T]:
        try:
            return [read(item) for item in self._items(key)]
        except InputError as error:
            raise InputError(f"{self._where(key)}: {key}: {error}") from None

    def _one(self, key: str, read: Callable[[Any], T], default: T) -> T:
        if len(self._items(key)) > 1:
            raise InputError(f"{self._where(key)}: {key} takes one value, not a list")
        return next(iter(self._each(key, read)), default)

    def _where(self, key: object) -> str:
        found = re.search(rf"""^[ \t["']*{re.escape(str(key))}["' \t]*[=\].]""", self.text, re.M)
        line = self.text.count("\n", 0, found.start()) + 1 if found else None
        return f"{self.name}, line {line}" if line else self.name


def _named(kind: str, typed: object) -> Named:
    if not isinstance(typed, str):
        raise InputError(f"expected the spec of a {kind} as text, not {excerpt(typed)}")
    component = _registry.make(kind, typed)
    return Named(typed, component.spec, versions(_codefile.describe(component)))


def _distinct(items: list[Named]) -> tuple[Named, ...]:
    first: dict[str, Named] = {}
    for item in items:
        first.setdefault(item.spec, item)
    return tuple(first.values())


def _target(value: object) -> float:
    with suppress(ValueError):  # people who quote "2^16" quote this too
        value = float(value) if isinstance(value, str) else value
    return as_target(value)


def _count(value: object) -> int:
    if (count := as_integer(value, "it", least=1)) > MAX_TRIALS:
        raise InputError("it must be at most 10^15")
    return count
