"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import contextlib
import os
import secrets
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

from ._errors import InputError

PathLike = str | os.PathLike[str]


class WriteError(OSError):
    """An output could not be written."""


def label(path: PathLike) -> str:
    """What messages call an input."""
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def read_bytes(path: PathLike, limit: int, what: str) -> bytes:
    """A file, or standard input for `-`; refused if it has more than `limit` bytes."""
    too_large = InputError(f"{label(path)} is too large for {what}: the limit is {limit:,} bytes")
    try:
        if os.fspath(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                if os.fstat(file.fileno()).st_size > limit:
                    raise too_large
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {label(path)}: {error.strerror}") from None
    if len(data) > limit:
        raise too_large
    return data


def read_text(path: PathLike, limit: int, what: str) -> str:
    """A text file in UTF-8, -16 or -32, with or without a byte-order mark; lines end in LF."""
    return as_text(read_bytes(path, limit, what), path)


def as_text(data: bytes, path: PathLike) -> str:
    """The text in bytes that were read from `path`."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = _with_lf(error.object[: error.start].decode(error.encoding, "replace"))
        line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
        raise InputError(
            f"{label(path)}, line {line}, column {column}: the byte "
            f"0x{error.object[error.start]:02x} is not valid text; save the file as UTF-8"
        ) from None
    return _with_lf(text.lstrip("\ufeff"))


def encoding_of(data: bytes) -> str:
    """The encoding of text that starts with a byte-order mark or an ASCII character."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    zeros = tuple(byte == 0 for byte in data[:4])
    if zeros in ((False, True, True, True), (True, True, True, False)):
        return "utf-32-be" if zeros[0] else "utf-32-le"
    if zeros[:2] in ((False, True), (True, False)):
        return "utf-16-be" if zeros[0] else "utf-16-le"
    return "utf-8"


def check_writable(path: PathLike) -> None:
    """Fail before long work, not after it, if the output plainly cannot be written."""
    if os.fspath(path) == "-":
        return
    if os.path.isdir(path) or not os.fspath(path):
        raise WriteError(f"cannot write {os.fspath(path)!r}: give the name of a file")
    folder = Path(os.path.realpath(path)).parent
    if os.path.exists(path):
        if not os.access(path, os.W_OK):  # a rename would not ask
            raise WriteError(f"cannot write {os.fspath(path)}: it is read-only")
    elif not os.path.isdir(folder):
        raise WriteError(f"cannot write {os.fspath(path)}: its folder does not exist")
    if not _is_stream(path) and not os.access(folder, os.W_OK):
        raise WriteError(f"cannot write {os.fspath(path)}: its folder is read-only")


def write_whole(path: PathLike, data: bytes) -> None:
    """Write beside the target and rename, so that a failure leaves it as it was. `-` is stdout."""
    write_together({path: data})


def write_together(outputs: Mapping[PathLike, bytes]) -> None:
    """Like `write_whole`, but no file is replaced until all the data have been written."""
    drafts: dict[PathLike, Path] = {}
    try:
        for path in sorted(outputs, key=_is_stream):
            if _is_stream(path):
                _write_stream(path, outputs[path])
            else:
                name = f".tornpaper-{secrets.token_hex(6)}.tmp"
                drafts[path] = Path(os.path.realpath(path)).parent / name
                _write_draft(drafts[path], path, outputs[path])
        for path, draft in drafts.items():
            os.replace(draft, os.path.realpath(path))
    except OSError as error:
        if os.fspath(path) != "-":
            raise WriteError(f"cannot write {os.fspath(path)}: {error.strerror}") from error
        if isinstance(error, BrokenPipeError):
            raise  # the reader has what it wanted, as with `head`; typer ends quietly
        sys.stdout = None  # or Python reports the same failure again as it exits
        raise WriteError(f"cannot write to standard output: {error.strerror}") from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def _is_stream(path: PathLike) -> bool:
    """Standard output, a device or a pipe: these must not be replaced."""
    return os.fspath(path) == "-" or (os.path.exists(path) and not os.path.isfile(path))


def _write_stream(path: PathLike, data: bytes) -> None:
    if os.fspath(path) != "-":
        Path(path).write_bytes(data)
        return
    sys.stdout.flush()
    rest = memoryview(data)
    while rest:  # unbuffered, as under `python -u`, a write may take only a part
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()


def _write_draft(draft: Path, target: PathLike, data: bytes) -> None:
    with open(draft, "xb") as file:
        if os.path.exists(target):
            shutil.copymode(target, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _with_lf(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
