"""The asymptotic curves that figures draw behind the measured points."""

from collections.abc import Sequence

import numpy as np

from .. import _registry
from .._errors import InputError
from .rows import Row, family

_STEPS = 60


def curve(rows: Sequence[Row], figure: str, last: float) -> tuple[list[float], list[float]]:
    """`capacity` or `limit` against α up to `last`, for rows of one length and family of channels.

    It is smooth where the installed components give the values stored with the rows. If they do
    not, or are missing, it joins the stored values.
    """
    stored = sorted({(row["alpha"], row[figure]) for row in rows if row[figure] is not None})
    points = stored
    if stored:
        try:
            if np.allclose(_values(rows[0], figure, [a for a, _ in stored]), stored):
                alphas = (last * np.linspace(0.06, 1, _STEPS) ** 2).tolist()
                points = _values(rows[0], figure, alphas)
        except InputError:
            pass
    return [alpha for alpha, _ in points], [value for _, value in points]


def _values(row: Row, figure: str, alphas: Sequence[float]) -> list[tuple[float, float]]:
    scheme = _registry.make("scheme", row["scheme"]) if figure == "limit" else None
    values = []
    for alpha in alphas:
        channel = _registry.channel(family(row), alpha=alpha)
        if scheme is None:
            value = channel.capacity(row["n"])
        else:
            value = limit.rate if (limit := scheme.limit(channel, row["n"])) else None
        values.append((alpha, np.nan if value is None else value))
    return values
