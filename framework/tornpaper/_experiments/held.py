"""The codes that a worker has built, kept for as long as their sweep has use for them."""

import secrets
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from .._code import Code

_memory = threading.local()  # codecs need not be safe across threads


@dataclass(frozen=True)
class InUse:
    """The codes that a sweep has begun and not finished, by their jobs' keys.

    Each task carries one. A task that is run again comes late, so `revision` tells their order.
    """

    keys: frozenset[str] = frozenset()
    revision: int = 0
    sweep: str = field(default_factory=secrets.token_hex)

    def revised(self, keys: frozenset[str]) -> "InUse":
        """The next of the same sweep."""
        return replace(self, keys=keys, revision=self.revision + 1)

    def predates(self, other: "InUse") -> bool:
        """Whether this is older news of the same sweep."""
        return self.sweep == other.sweep and self.revision < other.revision


class Held(NamedTuple):
    """A built code, its stored form, and what was in use when it was built."""

    code: Code
    document: Mapping[str, Any] | None
    since: InUse


def held_codes(in_use: InUse) -> dict[str, Held]:
    """This worker's codes, which the caller may add to, once it has dropped the finished ones."""
    held: dict[str, Held] = vars(_memory)
    for key in held.keys() - in_use.keys:
        if not in_use.predates(held[key].since):
            del held[key]
    return held
