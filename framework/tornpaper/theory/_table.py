"""What each scheme states of its own rate, side by side."""

from collections.abc import Iterable
from typing import Any

from .. import _registry
from .._bits import as_integer, as_target
from .._errors import InputError
from .._interfaces import Channel, Scheme
from .._interfaces.scheme import Limit
from ._formulas import as_number

PLAIN_CHANNEL = "torn-paper"
USUAL_LENGTH = 2**16
LONGEST_POWER = 256
THRESHOLDS = (2, 3, 4, 6, 10, 20, 40, 100)


def rates(
    channel: float | str | Channel,
    n: int | str | None = None,
    *,
    target: float = 0.01,
    schemes: Iterable[str | Scheme] | None = None,
) -> dict[str, Any]:
    """One row of `tornpaper rates --json`: `alpha`, `capacity`, and an entry for each scheme.

    An entry has the scheme's limit `rate`, its best `m` if it has one, and its `gap` to the
    capacity. Given `n`, it also has `finite`: the `rate` and `m` estimated for that length, or
    `None` where the scheme has no formula or the channel is not plain torn paper.

    Args:
        channel: α, for the torn-paper channel, or any channel or its spec.
        n: A length, up to 2^256. A channel given by `p` is read at this length, or else at 2^16.
        target: The block error that the finite rates allow.
        schemes: Schemes or their specs; by default each installed one that states a rate.

    >>> row = rates(0.1, n=2**40)
    >>> round(row["local-alignment"]["rate"], 3), round(row["local-alignment"]["finite"]["rate"], 2)
    (0.732, 0.58)
    """
    medium, length, target = as_channel(channel), as_any_length(n), as_target(target)
    row: dict[str, Any] = {}
    if isinstance(channel, str | Channel):
        row |= {"channel": medium.spec, "alpha": None, **medium.figures(length)}
    else:
        row |= {"alpha": float(channel), **(medium.figures(length) if n is not None else {})}
    if n is not None:
        row |= {"n": length, "target": target}
    row["capacity"] = capacity = medium.capacity(length)
    for name, scheme in _named(schemes).items():
        limit = scheme.limit(medium, length)
        entry = _entry(limit) or {"rate": None}
        entry["gap"] = None if limit is None or capacity is None else capacity - limit.rate
        if n is not None:
            plain = medium.name == PLAIN_CHANNEL
            finite = scheme.finite_rate(row["alpha"], length, target) if plain else None
            entry["finite"] = _entry(finite)
        if schemes is not None or limit is not None or entry.get("finite"):
            row[name] = entry
    return row


def threshold_gaps(channel: float | str | Channel, n: int | str | None) -> list[dict[str, Any]]:
    """Theorem 2 for growing m: the channel, with every fragment under m·log2 n bits lost too."""
    from scipy.integrate import quad

    medium, length = as_channel(channel), as_any_length(n)
    if medium.coverage(1.0, length) is None:
        raise InputError(f"the channel {medium} does not state its coverage, so no gap is known")

    def coverage(gamma: float) -> float:
        return medium.coverage(gamma, length) or 0.0

    rows = []
    for m in THRESHOLDS:
        # The capacity is ∫ coverage(max(m, 1/x)) dx over (0, 1); the rate is its part above 1/m.
        points = [2.0**-i / m for i in range(1, 30)]
        gap = quad(lambda x: coverage(1 / x), 0, 1 / m, points=points, limit=500, epsabs=0)[0]
        rate = (1 - 1 / m) * coverage(m)
        rows.append({"m": m, "capacity": rate + gap, "rate": rate, "gap": gap})
    return rows


def as_channel(given: float | str | Channel) -> Channel:
    """A channel from itself, its spec or α."""
    if isinstance(given, str | Channel):
        return _registry.channel(given)
    return _registry.channel(PLAIN_CHANNEL, alpha=as_number(given, "alpha"))


def as_any_length(n: int | str | None) -> int:
    """A length for formulas, which may be far past what can be built."""
    length = USUAL_LENGTH if n is None else as_integer(n, "n", least=2)
    if length > 2**LONGEST_POWER:
        raise InputError(f"n is above the limit of 2^{LONGEST_POWER} for computed rates")
    return length


def _named(schemes: Iterable[str | Scheme] | None) -> dict[str, Scheme]:
    if schemes is not None:
        given = [schemes] if isinstance(schemes, str | Scheme) else schemes
        return {str(each): _registry.make("scheme", each) for each in given}
    found = {}
    for entry in _registry.entries():
        if entry.cls.kind == "scheme":
            cls = _registry.find("scheme", entry.cls.name).cls
            if not any(field.is_required() for field in cls.model_fields.values()):
                found[cls.name] = _registry.make("scheme", cls)
            elif cls.example:
                found[cls.name] = _registry.example(cls)
    return found


def _entry(limit: Limit | None) -> dict[str, Any] | None:
    if limit is None:
        return None
    return {"rate": float(limit.rate), **({} if limit.m is None else {"m": int(limit.m)})}
