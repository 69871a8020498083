"""The `code.json` format."""

import hashlib
import json
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from . import _io, _registry
from ._bits import as_length, as_seed, as_target
from ._code import AbsentChannel, Code
from ._component import Component, parts
from ._errors import InputError, excerpt
from ._interfaces import Channel, Scheme
from ._stream import Stream

FORMAT = "tornpaper-code"
VERSION = 1
MAX_BYTES = 2**22


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, defer_build=True)


class _Part(_Strict):
    kind: str
    name: str
    package: str
    version: int


class _Document(_Strict):
    n: int
    k: int
    seed: int
    target: float
    estimated_error: float | None
    scheme: str
    channel: str
    components: list[_Part]
    probe: str = Field(pattern="^[0-9a-f]{64}$")


def load(path: _io.PathLike) -> Code:
    """Read a `code.json`. It never designs again, and never runs code from the file.

    Raises:
        InputError: If the file is damaged or newer, or a plugin that it needs is missing or
            no longer gives the same codewords.
    """
    text = _io.read_text(path, MAX_BYTES, "a code file")
    try:
        return from_document(json.loads(text))
    except json.JSONDecodeError as error:
        reason = f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"
    except InputError as error:
        reason = str(error)
    except RecursionError:
        reason = "not a code file: it is nested too deeply"
    except ValueError as error:
        if "integer string conversion" not in str(error):
            raise
        reason = "not a code file: it holds a number with thousands of digits"
    raise InputError(f"{_io.label(path)}: {reason}")


def save(code: Code, path: _io.PathLike) -> None:
    """Write a `code.json`."""
    _io.write_whole(path, as_bytes(to_document(code)))


def as_bytes(document: dict[str, Any]) -> bytes:
    """The contents of a `code.json`."""
    return (json.dumps(document, indent=2) + "\n").encode()


def to_document(code: Code) -> dict[str, Any]:
    """The JSON value that stores a code."""
    channel = code._channel
    others = channel.components if isinstance(channel, AbsentChannel) else describe(channel)
    return {
        "format": FORMAT,
        "version": VERSION,
        "n": code.n,
        "k": code.k,
        "seed": code.seed,
        "target": code.target,
        "estimated_error": code.estimated_error,
        "scheme": code.scheme.spec,
        "channel": channel.spec,
        "components": describe(code.scheme) + others,
        "probe": probe(code),
    }


def from_document(value: object) -> Code:
    """The code that a JSON value stores, built and checked against its probe."""
    stored = _validate(value)
    n, seed, target = as_length(stored.n), as_seed(stored.seed), as_target(stored.target)
    for part in stored.components:
        if part.kind != "channel":
            _require(part)
    scheme: Scheme = _registry.make("scheme", stored.scheme)
    if scheme.k != stored.k or stored.k > n:
        raise InputError(f"damaged: k = {stored.k} does not fit its scheme and n = {n}")
    code = Code(scheme, n, seed, target, stored.estimated_error, _channel(stored))
    if probe(code) != stored.probe:
        raise InputError(f"the code no longer gives its probe codeword: {_why_changed(stored)}")
    return code


def describe(component: Component) -> list[dict[str, object]]:
    """Kind, name, package and version of a component and of all that its slots hold."""
    return [
        {
            "kind": cls.kind,
            "name": cls.name,
            "package": _registry.package_of(cls),
            "version": cls.version,
        }
        for cls in dict.fromkeys(type(part) for part in parts(component))
    ]


def probe(code: Code) -> str:
    """SHA-256 of one seeded message's codeword: it changes if any construction does."""
    _ = code._codec  # built first: it refuses absurd sizes before the message is drawn
    codeword = code.encode(Stream(code.seed).child("probe").bits(code.k))
    return hashlib.sha256(np.packbits(codeword).tobytes()).hexdigest()


def _validate(value: object) -> _Document:
    if not isinstance(value, dict) or value.get("format") != FORMAT:
        raise InputError(f'not a code file: it lacks "format": "{FORMAT}"')
    version = value.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"damaged: its format version is {excerpt(version)}")
    if version > VERSION:
        raise InputError(
            f"its format version is {version}, newer than {VERSION}, which this release reads; "
            "upgrade tornpaper"
        )
    try:
        return _Document.model_validate(value)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"damaged: {'.'.join(map(str, first['loc']))}: {first['msg']}") from None


def _require(part: _Part) -> None:
    if any((e.cls.kind, e.cls.name) == (part.kind, part.name) for e in _registry.entries()):
        return
    if part.package == _registry.LOCAL:
        remedy = "defined in a script or notebook; define it again, with @tornpaper.register"
    else:
        remedy = f"from the package {part.package}, which is not installed or lacks it"
    raise InputError(f"the code needs the {part.kind} {part.name!r}, {remedy}")


def _channel(stored: _Document) -> Channel | AbsentChannel:
    own = [part for part in stored.components if part.kind == "channel"]
    try:
        for part in own:
            _require(part)
    except InputError as error:
        return AbsentChannel(stored.channel, [part.model_dump() for part in own], str(error))
    return _registry.channel(stored.channel)


def _why_changed(stored: _Document) -> str:
    for part in stored.components:
        if part.kind != "channel":
            now = _registry.find(part.kind, part.name).cls.version
            if now != part.version:
                return (
                    f"it was made with version {part.version} of the {part.kind} {part.name!r} "
                    f"from {part.package}, and version {now} is installed"
                )
    return "the file is damaged, or a plugin changed its construction"
