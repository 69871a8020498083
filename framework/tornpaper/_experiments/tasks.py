"""What workers do. Tasks are plain data, so a worker can say which plugin it lacks."""

import statistics
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _codefile, _registry
from .._code import Code
from .._component import Component
from .._design import design
from .._errors import DesignError, InputError
from .._simulate import run_trials, trial_seeds
from .._stream import Stream
from .._summary import computed, release
from .experiment import Job, Named
from .held import Held, InUse, held_codes
from .records import Point, Trials, digest, versions


class Mismatch(InputError):
    """A worker's software is not the sweep's. The message lacks its subject, the worker's name."""


@dataclass(frozen=True)
class Software:
    """The versions that a sweep runs with, and the components defined in its script."""

    versions: dict[str, str]
    local: tuple[type[Component], ...]

    @classmethod
    def here(cls) -> "Software":
        """That of this process."""
        local = tuple(e.cls for e in _registry.entries() if e.package == _registry.LOCAL)
        return cls(_versions(), local)

    def require(self, components: Iterable[str]) -> None:
        """On a worker: refuse to go on unless it has the same, for these components."""
        for cls in self.local:
            _registry.register(cls)
        found = _versions()
        for key in ("tornpaper", "numpy", *components):
            wanted, what = self.versions.get(key), f"the {key}" if " " in key else key
            if key not in found:
                raise Mismatch(f"lacks {what}; the sweep has {wanted}")
            if found[key] != wanted:
                raise Mismatch(f"has {what} in {found[key]}, but the sweep has {wanted or 'none'}")


@dataclass(frozen=True)
class Prepare:
    """Design a job's code, unless it has one, and describe its points."""

    job: Job
    in_use: InUse

    def __str__(self) -> str:
        job = self.job
        return f"the design of {job.scheme.typed} for {job.designed_for.typed} at n = {job.n}"

    def run(self, software: Software) -> list[Point]:
        """A point for each of the job's channels."""
        job, document, error = self.job, self.job.code, None
        software.require(needs([job]))
        held = held_codes(self.in_use)
        if document is None:
            try:
                code = design(job.scheme.spec, job.designed_for.spec, job.n, job.target, job.seed)
                document = _codefile.to_document(code)
            except InputError as refusal:
                if not isinstance(refusal, DesignError):  # perhaps a default component is missing
                    software.require(software.versions)
                error = str(refusal)
            else:
                software.require(versions(document["components"]))
                held[job.key] = Held(code, document, self.in_use)
        return [self._point(channel, document, error) for channel in job.channels]

    def _point(self, channel: Named, code: dict[str, Any] | None, error: str | None) -> Point:
        job, figures = self.job, {}
        try:
            medium = _registry.channel(channel.spec)
            figures = computed(_registry.make("scheme", job.scheme.spec), medium, job.n)
            medium.tear(job.n, Stream(job.seed).rng())  # it may not suit this length
        except InputError as refusal:
            error = error or str(refusal)
        built = versions(code["components"], "channel") if code else {}
        declared = job.scheme.versions | built | channel.versions
        resolved = code and [code["scheme"], code["probe"]]
        return Point(
            point=digest(job.key, resolved, channel.spec, declared),
            design=job.key,
            scheme=job.scheme.typed,
            channel=channel.typed,
            channel_spec=channel.spec,
            design_channel=job.designed_for.spec if job.fixed else None,
            order=job.order,
            n=job.n,
            target=job.target,
            seed=job.seed,
            versions=declared,
            **{key: float(value) for key, value in figures.items() if value is not None},  # type: ignore[arg-type]
            tornpaper=release("tornpaper"),
            numpy=np.__version__,
            error=error,
            code=code,
        )


@dataclass(frozen=True)
class Batch:
    """Run trials `start` to `stop` − 1 of a point, or until `errors` of them have failed."""

    point: Point
    start: int
    stop: int
    errors: int | None
    in_use: InUse

    def __str__(self) -> str:
        at = self.point
        return (
            f"trials {self.start} to {self.stop - 1} of {at.scheme} on {at.channel} at n = {at.n}"
        )

    def run(self, software: Software) -> tuple[Trials, float]:
        """The outcome, and the seconds that a trial took."""
        at = self.point
        software.require(at.versions)
        code, channel = _built(at, self.in_use), _registry.channel(at.channel_spec)
        stream = Stream(at.seed).child("sweep", at.point)
        failures: list[list[int]] = []
        wrong: list[list[int]] = []
        times, began = [], time.perf_counter()
        for index, seed in enumerate(trial_seeds(stream, range(self.start, self.stop)), self.start):
            result = run_trials(code, channel, [seed])
            times.append(result.decode_seconds)
            if result.failed_seeds:
                (wrong if result.wrong else failures).append([index, seed])
                if len(failures) + len(wrong) == self.errors:
                    break
        record = Trials(
            point=at.point,
            start=self.start,
            stop=self.start + len(times),
            failures=failures,
            wrong=wrong,
            decode_seconds=statistics.median(times),
            numpy=np.__version__,
        )
        return record, (time.perf_counter() - began) / len(times)


Task = Prepare | Batch


def needs(jobs: Iterable[Job]) -> list[str]:
    """The components that jobs name."""
    named = (part for job in jobs for part in (job.scheme, job.designed_for, *job.channels))
    return sorted({key for part in named for key in part.versions})


def _built(point: Point, in_use: InUse) -> Code:
    held = held_codes(in_use)
    if point.design not in held or held[point.design].document != point.code:
        try:
            code = _codefile.from_document(point.code)
        except InputError as error:
            raise InputError(
                f"the point {point.point} ({point.scheme} at n = {point.n}): {error}; if a "
                "component was changed, raise its version or start another results file"
            ) from None
        held[point.design] = Held(code, point.code, in_use)
    return held[point.design].code


def _versions() -> dict[str, str]:
    found = {"tornpaper": f"version {release('tornpaper')}", "numpy": f"version {np.__version__}"}
    for entry in _registry.entries():
        local = entry.package == _registry.LOCAL
        source = "" if local else f" from {entry.package} {release(entry.package)}"
        found[f"{entry.cls.kind} {entry.cls.name}"] = f"version {entry.cls.version}{source}"
    return found
