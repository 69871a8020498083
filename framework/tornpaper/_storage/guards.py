"""Refusing an output that would destroy something."""

import json
import os
import stat
import sys
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, TextIO

from .. import _codefile, _io
from .._errors import InputError

_IDENTITY = ("n", "seed", "scheme", "probe")


def check_paths(inputs: Sequence[str], outputs: Sequence[str]) -> None:
    """Every output must be writable, and neither an input nor another output under any name."""
    for paths, stream in ((inputs, "input"), (outputs, "output")):
        if paths.count("-") > 1:
            raise InputError(f"only one file can be -, the standard {stream}")
    read = {_identity(path, sys.stdin) for path in inputs} - {None}
    written = [(path, _identity(path, sys.stdout)) for path in outputs]
    for path, identity in written:
        if identity in read:
            name = "standard output" if path == "-" else path
            raise InputError(f"{name} is both an input and the output; write to another file")
    for (path, first), (_, second) in combinations(written, 2):
        if first is not None and first == second:
            raise InputError(f"{path} is given for two outputs; each needs a file of its own")
    for path in outputs:
        _io.check_writable(path)


def keep_code(path: str, replacement: bytes | None = None) -> None:
    """Refuse to write other data over a code file."""
    if _stored(path).get("format") != _codefile.FORMAT:
        return
    if replacement != _io.read_bytes(path, _codefile.MAX_BYTES, "a code file"):
        raise InputError(
            f"{path} is a code file, and stored strands may depend on it; "
            "write to another file, or replace it with --force"
        )


def check_code_slot(path: str, known: Mapping[str, object], least_k: int = 0) -> None:
    """Refuse before the design if `path` holds what cannot be the code with these values."""
    if not _occupied(path):
        return
    stored = _stored(path)
    k = stored.get("k")
    if any(stored.get(key) != known[key] for key in known) or type(k) is not int or k < least_k:
        raise _different(path, stored)


def check_same_code(path: str, document: Mapping[str, Any]) -> None:
    """Refuse if `path` holds anything but a code with the same codewords."""
    check_code_slot(path, {key: document[key] for key in _IDENTITY})


def _different(path: str, stored: Mapping[str, Any]) -> InputError:
    reason = "exists and is not a readable code file"
    if stored.get("format") == _codefile.FORMAT:
        reason = "holds a different code, and stored strands may depend on it"
    return InputError(f"{path} {reason}; choose another name, or replace it with --force")


def _occupied(path: str) -> bool:
    return path != "-" and os.path.isfile(path) and os.path.getsize(path) > 0


def _stored(path: str) -> dict[str, Any]:
    """The JSON object in a file, if it has one. It is not built: its plugins may be missing."""
    if not _occupied(path):
        return {}
    try:
        value = json.loads(_io.read_text(path, _codefile.MAX_BYTES, "a code file"))
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def _identity(path: str, stream: TextIO | None) -> object:
    """Equal for two names of one regular file; None for pipes and devices."""
    try:
        if path != "-":
            status = os.stat(path)
        elif stream is None:
            return None
        else:
            status = os.fstat(stream.fileno())
    except (OSError, ValueError):
        return None if path == "-" else os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
