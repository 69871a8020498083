"""Strands and fragments as lines of 0 and 1."""

import codecs
import re

import numpy as np

from .. import _io
from .._bits import MAX_LENGTH, Bits
from .._errors import InputError
from .._fragments import Fragments

VERSION = 1
MAX_BYTES = 2**29
MAX_FRAGMENTS = 2**24
MAX_FRAGMENT_BITS = 2 * MAX_LENGTH

_SEPARATORS = b" \t,"
_NEWLINE, _ZERO = ord("\n"), ord("0")
# Both start with a literal, which lets the search skip ahead.
_COMMENT = re.compile(rb"\n[ \t]*#[^\n]*")
_HEADER = re.compile(rb"# tornpaper-(strand|fragments) version ([0-9]{1,9})")


def strand_text(strand: Bits) -> bytes:
    """The contents of a strand file."""
    return _header("strand") + (strand + _ZERO).tobytes() + b"\n"


def fragments_text(fragments: Fragments) -> bytes:
    """The contents of a fragments file."""
    lines = np.insert(fragments.bits + _ZERO, fragments.offsets[1:], _NEWLINE)
    return _header("fragments") + lines.tobytes()


def read_strand(path: _io.PathLike) -> Bits:
    """All the bits of a file, however they are spread over lines."""
    lines, kinds = _read(path, MAX_BYTES, "a strand")
    if "fragments" in kinds:
        raise InputError(f"{_io.label(path)} holds fragments, not a strand, as its comment says")
    digits = lines.replace(b"\n", b"")
    if not digits:
        raise InputError(f"{_io.label(path)} holds no bits; a strand is a line of 0 and 1")
    _check_count(path, len(digits), MAX_LENGTH, "bits")
    return _bits(digits)


def read_fragments(path: _io.PathLike, n: int | None = None) -> Fragments:
    """A fragment for each line with bits. The strand's length, if known, tightens the limit."""
    limit, what = MAX_BYTES, "a fragments file"
    if n is not None:
        limit, what = min(limit, 2**24 + 64 * n), f"the fragments of {n:,} bits"
    lines, _ = _read(path, limit, what)
    digits = lines.replace(b"\n", b"")
    _check_count(path, len(digits), MAX_FRAGMENT_BITS, "bits")
    breaks = np.frombuffer(lines, np.uint8) == _NEWLINE
    changes = breaks[1:] != breaks[:-1]
    _check_count(path, int(np.count_nonzero(changes)) // 2, MAX_FRAGMENTS, "fragments")
    edges = np.flatnonzero(changes)
    return Fragments(_bits(digits), edges[1::2] - edges[::2])


def _bits(digits: bytes) -> Bits:
    return np.frombuffer(digits, np.uint8) & np.uint8(1)


def _header(kind: str) -> bytes:
    return f"# tornpaper-{kind} version {VERSION}\n".encode()


def _read(path: _io.PathLike, limit: int, what: str) -> tuple[bytes, set[str]]:
    """Only 0, 1 and LF, with an LF at both ends; and what the comments say that the file is."""
    data = _io.read_bytes(path, limit, what)
    if _io.encoding_of(data) != "utf-8":  # UTF-8 stays as it is: a comment may be in any code page
        data = _io.as_text(data, path).encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = b"".join((b"\n", data, b"\n"))
    if not data.isascii():  # `cat` and `shuf` move a byte-order mark to any line
        data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n")
    kinds = set()
    if (last := data.rfind(b"#")) >= 0:
        end = data.index(b"\n", last)
        for kind, version in set(_HEADER.findall(data, 0, end)):
            if int(version) > VERSION:
                raise InputError(
                    f"{_io.label(path)}: its format version is {int(version)}, newer than "
                    f"{VERSION}, which this release reads; upgrade tornpaper"
                )
            kinds.add(kind.decode())
        data = b"".join((_COMMENT.sub(b"\n", data[:end]), memoryview(data)[end:]))
    others = data.translate(None, b"01\n")
    if strays := others.translate(None, _SEPARATORS):
        raise _stray(path, data, data.index(strays[:1]))
    return (data.translate(None, _SEPARATORS) if others else data), kinds


def _stray(path: _io.PathLike, data: bytes, at: int) -> InputError:
    line, column = data.count(b"\n", 0, at), at - data.rindex(b"\n", 0, at)
    character = data[at : at + 4].decode(errors="surrogateescape")[0]
    found = repr(character)
    if "\udc80" <= character <= "\udcff":
        found = f"the byte 0x{data[at]:02x}"
    elif not character.isascii():
        found += f" (U+{ord(character):04X})"
    hint = "; a comment needs a line of its own" if character == "#" else ""
    return InputError(
        f"{_io.label(path)}, line {line}, column {column}: expected 0 or 1, found {found}{hint}"
    )


def _check_count(path: _io.PathLike, count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(
            f"{_io.label(path)} is too large: it holds {count:,} {unit}, and the limit is {limit:,}"
        )
