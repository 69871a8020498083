"""One row of results, as `compare`, `simulate` and `report` give it."""

import functools
from importlib.metadata import version
from typing import Any

import numpy as np

from ._code import Code
from ._component import Component, flatten
from ._interfaces import Channel, Scheme
from ._simulate import Result
from ._spec import show

_FIGURES = ("resolved", "k", "rate", "estimated_error", "trials", "failures", "wrong", "interval")

release = functools.cache(version)  # each look-up searches the disk


def setting(scheme: str, channel: str, n: int, target: float, seed: int) -> dict[str, Any]:
    """A row with null figures; `scheme` and `channel` are as the user typed them."""
    return {
        "scheme": scheme,
        "channel": channel,
        "n": n,
        "target": target,
        "seed": seed,
        **dict.fromkeys((*_FIGURES, "block_error", "decode_seconds", "failed_seeds")),
        **dict.fromkeys(("alpha", "p", "capacity", "limit")),
        "tornpaper": release("tornpaper"),
        "numpy": np.__version__,
    }


def computed(scheme: Scheme, channel: Channel, n: int) -> dict[str, Any]:
    """The row's figures that come from formulas."""
    limit, figures = scheme.limit(channel, n), channel.figures(n)
    return {
        "alpha": figures.get("alpha"),
        "p": figures.get("p"),
        "capacity": channel.capacity(n),
        "limit": None if limit is None else limit.rate,
    }


def measured(code: Code, result: Result) -> dict[str, Any]:
    """The row's figures that come from a design and its trials."""
    return {
        "resolved": code.scheme.spec,
        "k": code.k,
        "rate": code.rate,
        "estimated_error": code.estimated_error,
        **counted(result),
    }


def counted(result: Result) -> dict[str, Any]:
    """The row's figures that come from trials alone."""
    return {
        "trials": result.trials,
        "failures": result.failures,
        "wrong": result.wrong,
        "interval": list(result.interval),
        "block_error": result.block_error,
        "decode_seconds": result.decode_seconds,
        "failed_seeds": list(result.failed_seeds),
    }


def chosen(resolved: Scheme, given: Scheme) -> str:
    """What the design chose, briefly: no `k`, no long list, and no value twice."""
    before, after = flatten(given), flatten(resolved)
    words = [
        f"{key}={show(value)}"
        for key, value in after.items()
        if key not in ("k", "scramble")
        and not isinstance(value, tuple)
        and (key not in before or key == "m")
        and not ("." in key and after.get(key.rpartition(".")[2]) == value)
        and not _is_default(resolved, key, value)
    ]
    return " ".join(words)


def channel_line(channel: Channel, n: int) -> str:
    """The channel and the length, with p wherever there is an α."""
    figures = ", ".join(f"{key} = {value:.4g}" for key, value in channel.figures(n).items())
    return f"{channel.spec} at n = {n}" + (f" ({figures})" if figures else "")


def _is_default(component: Component, key: str, value: object) -> bool:
    head, dot, rest = key.partition(".")
    if dot:
        return _is_default(getattr(component, head), rest, value)
    return bool(type(component).model_fields[key].default == value)
