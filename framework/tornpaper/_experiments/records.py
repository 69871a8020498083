"""The lines of a results file. The format is in docs/experiments.md."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from .. import _codefile
from .._errors import InputError, excerpt

FORMAT = "tornpaper-results"
VERSION = 1
HEADER = json.dumps({"format": FORMAT, "version": VERSION}, separators=(",", ":"))


class Record(BaseModel):
    """One line."""

    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False, defer_build=True)


class Point(Record):
    """One code on one channel, or the reason why there is none."""

    type: Literal["point"] = "point"
    point: str
    design: str
    scheme: str
    channel: str
    channel_spec: str
    design_channel: str | None
    order: int
    n: int = Field(ge=2, le=2**53)
    target: float
    seed: int
    versions: dict[str, int]
    alpha: float | None = None
    p: float | None = None
    capacity: float | None = None
    limit: float | None = None
    tornpaper: str
    numpy: str
    error: str | None
    code: dict[str, Any] | None

    @model_validator(mode="after")
    def _code_or_reason(self) -> Self:
        if self.code is not None:
            _codefile._validate(self.code)
        elif self.error is None:
            raise ValueError("it has neither a code nor an error")
        return self


_Failed = list[Annotated[list[int], Field(min_length=2, max_length=2)]]


class Trials(Record):
    """Trials `start` to `stop` − 1 of a point, with the index and seed of each that failed."""

    type: Literal["trials"] = "trials"
    point: str
    start: int = Field(ge=0)
    stop: int = Field(le=2**53)
    failures: _Failed
    wrong: _Failed
    decode_seconds: float = Field(ge=0)
    numpy: str

    @model_validator(mode="after")
    def _within_range(self) -> Self:
        indices = [index for index, _ in self.failures + self.wrong]
        if self.stop <= self.start:
            raise ValueError("its range of trials is empty")
        if len({i for i in indices if self.start <= i < self.stop}) < len(indices):
            raise ValueError("a failed trial is listed twice, or lies outside its range")
        return self

    def between(self, start: int, stop: int) -> "Trials":
        """The part of it within a range that overlaps its own."""
        start, stop = max(start, self.start), min(stop, self.stop)
        kept = {
            kind: [pair for pair in getattr(self, kind) if start <= pair[0] < stop]
            for kind in ("failures", "wrong")
        }
        return self.model_copy(update={"start": start, "stop": stop, **kept})

    def failed(self) -> list[list[int]]:
        """Block errors of both kinds, in order."""
        return sorted(self.failures + self.wrong)


def to_line(record: Record) -> bytes:
    """A record as a file holds it."""
    return json.dumps(record.model_dump(), separators=(",", ":")).encode() + b"\n"


def is_header(value: object) -> bool:
    """Whether a line's value opens a results file; one of a later version is refused."""
    if not isinstance(value, dict) or value.get("format") != FORMAT:
        return False
    if type(version := value.get("version")) is not int or version < 1:
        raise InputError(f"damaged: its format version is {excerpt(version)}")
    if version > VERSION:
        raise InputError(
            f"the results are in format version {version}, and this release reads up to "
            f"{VERSION}; upgrade tornpaper"
        )
    return True


def from_value(value: object) -> Point | Trials:
    """The record that a line's value holds."""
    kind = value.get("type") if isinstance(value, dict) else None
    if kind not in ("point", "trials"):
        raise InputError('damaged: its "type" is neither "point" nor "trials"')
    try:
        return (Point if kind == "point" else Trials).model_validate(value)
    except ValidationError as error:
        first = error.errors()[0]
        reason = first["msg"].removeprefix("Value error, ").removeprefix("damaged: ")
        raise InputError(": ".join(["damaged", *map(str, first["loc"][:1]), reason])) from None


def digest(*values: object) -> str:
    """An id for JSON values: 64 bits of their SHA-256."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:16]


def versions(components: Iterable[Mapping[str, Any]], without: str = "") -> dict[str, int]:
    """Each component's declared version under `"kind name"`, leaving out one kind."""
    return {f"{c['kind']} {c['name']}": c["version"] for c in components if c["kind"] != without}
