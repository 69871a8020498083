"""The exceptions that callers tell apart."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A spec, parameter, array or file is not valid. The message names the cause."""


class DesignError(InputError):
    """No code exists for this scheme, channel, length and target."""


class DecodeError(Exception):
    """The fragments do not determine a message. Simulations count this as a failure."""


class PluginError(Exception):
    """A component raised, or broke its contract. This is never counted as a failure."""


def nearest(word: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown word: what may have been meant."""
    choices = sorted(valid)
    close = difflib.get_close_matches(word, choices, n=3, cutoff=0.5)
    if close:
        return f"did you mean {' or '.join(close)}?"
    return f"choose from {', '.join(choices)}" if choices else "there are none to choose from"


def excerpt(value: object, limit: int = 60) -> str:
    """A value as a message quotes it, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= limit else text[: limit - 3] + "..."
