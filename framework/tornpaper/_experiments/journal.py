"""The results file of a running sweep: locked, and only ever added to."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .. import _io
from .._errors import InputError, excerpt
from . import records
from .results import Results


class Journal:
    """Appends whole lines. The lock is the system's, so it ends with the process, however."""

    def __init__(self, path: _io.PathLike, results: Results) -> None:
        """Lock the file, read it into `results`, and mend a last line that was cut short."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"the output must be the name of a file, not {excerpt(path)}")
        self.name = os.fspath(path)
        _io.check_writable(path)
        if self.name == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError(f"a sweep resumes from its output, so {self.name} must be a file")
        with self._writing():
            self._file = open(path, "a+b", buffering=0)  # noqa: SIM115
        try:
            with self._writing():
                self._lock()
                self._resume(results)
        except BaseException:
            self._file.close()
            raise

    def append(self, *lines: records.Record) -> None:
        """Add records, all or none."""
        self._write(b"".join(map(records.to_line, lines)))

    def sync(self) -> None:
        """Have what was written outlast a power cut."""
        with self._writing():
            os.fsync(self._file.fileno())

    def close(self) -> None:
        """Release the file."""
        self._file.close()

    def _lock(self) -> None:
        try:
            if sys.platform == "win32":
                import msvcrt

                self._file.seek(2**31 - 2)  # these locks bar readers, so take a byte far out
                msvcrt.locking(self._file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"another sweep is writing to {self.name}; wait for it, or name another file"
            ) from None

    def _resume(self, results: Results) -> None:
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            if _io.encoding_of(file.peek(4)) != "utf-8":
                raise InputError(f"{self.name} is not in UTF-8, so a sweep cannot add to it")
            results.read(file, self.name)
            file.seek(0)
            last, written = b"\n", False
            for line in file:
                written |= bool(last.strip().strip(b"\xef\xbb\xbf"))
                last = line
            size = file.tell()
        try:
            json.loads(last.rpartition(b"\r")[2] or last)
        except (ValueError, RecursionError):
            if not last.endswith(b"\n") and b"\r" not in last:
                self._file.truncate(size - len(last))
                last = b"\n"
        if not last.endswith(b"\n"):
            self._write(b"\n")
        if not written and records.FORMAT.encode() not in last:
            self._write(records.HEADER.encode() + b"\n")

    def _write(self, data: bytes) -> None:
        with self._writing():
            size = self._file.seek(0, os.SEEK_END)
            try:
                while data:
                    data = data[self._file.write(data) :]
            except OSError:
                with suppress(OSError):
                    self._file.truncate(size)
                raise

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except _io.WriteError:
            raise
        except OSError as error:
            raise _io.WriteError(
                f"cannot write {self.name}: {error.strerror}; once that is mended, the same "
                "command carries on"
            ) from error
