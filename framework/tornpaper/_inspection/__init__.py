"""Replaying and drawing one trial."""

from .._code import Code
from .._interfaces import Channel
from .._io import PathLike
from .replay import replay

__all__ = ["inspect"]


def inspect(
    code: Code, channel: str | Channel | None = None, seed: int = 0, output: PathLike | None = None
) -> str:
    """Replay the trial with this seed, and say how it went and why.

    Args:
        code: The code.
        channel: A channel or its spec; by default the code's own.
        seed: The trial's own seed, such as one of a result's `failed_seeds`.
        output: Where to draw it, as PNG, SVG or PDF by the name's ending.
    """
    if output is None:
        return replay(code, channel, seed).account()
    from . import drawing

    kind = drawing.format_of(output)
    trial = replay(code, channel, seed)
    drawing.save(trial, output, kind)
    return trial.account()
