"""Results go to stdout, and all else to stderr."""

import json
import sys

from .._io import WriteError


def say(message: str) -> None:
    """A message for the user."""
    print(message, file=sys.stderr, flush=True)


def emit(text: str) -> None:
    """A result."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        raise  # the reader has what it wanted, as with `head`; typer ends quietly
    except OSError as error:
        sys.stdout = None  # or Python reports the same failure again as it exits
        raise WriteError(f"cannot write to standard output: {error.strerror}") from error


def emit_json(value: object) -> None:
    """A result as one JSON value."""
    emit(json.dumps(value, indent=2, allow_nan=False))


def duration(seconds: float) -> str:
    """A time with a fitting unit."""
    if seconds < 0.9995:
        return f"{1000 * seconds:.3g} ms" if seconds >= 0.01 else f"{1000 * seconds:.1f} ms"
    if seconds >= 7200:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds:.1f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
