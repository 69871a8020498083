"""A research framework for torn-paper coding. What `__all__` lists is kept for good."""

from typing import TYPE_CHECKING

from ._bits import Bits, Floats, Integers, Mask
from ._code import Code
from ._codefile import load
from ._component import Component, slot
from ._design import Goal, design
from ._errors import DecodeError, DesignError, InputError, PluginError
from ._fragments import Fragments
from ._inspection import inspect
from ._interfaces.aligner import Aligner, Frame, Knowledge
from ._interfaces.channel import Channel, Tearing
from ._interfaces.constraint import Constraint
from ._interfaces.erasure import Erasure, ErasureCode
from ._interfaces.pilot import MarkerPilot, Pilot
from ._interfaces.scheme import Codec, Limit, Scheme
from ._lanes.scheme import Interleaved
from ._planning import plan_redundancy
from ._progress import progress
from ._registry import channel, component, hookimpl, register
from ._simulate import Result, simulate
from ._storage import decode_bytes, design_for_bytes, encode_bytes
from ._stream import Stream

__all__ = [
    "Aligner",
    "Bits",
    "Channel",
    "Code",
    "Codec",
    "Component",
    "Constraint",
    "DecodeError",
    "DesignError",
    "Erasure",
    "ErasureCode",
    "Floats",
    "Fragments",
    "Frame",
    "Goal",
    "InputError",
    "Integers",
    "Interleaved",
    "Knowledge",
    "Limit",
    "MarkerPilot",
    "Mask",
    "Pilot",
    "PluginError",
    "Result",
    "Scheme",
    "Stream",
    "Tearing",
    "channel",
    "component",
    "decode_bytes",
    "design",
    "design_for_bytes",
    "encode_bytes",
    "hookimpl",
    "inspect",
    "load",
    "plan_redundancy",
    "plot",
    "progress",
    "register",
    "report",
    "simulate",
    "slot",
    "sweep",
]

if TYPE_CHECKING:
    from ._experiments import plot, report, sweep
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use, to keep start-up quick.
        if name in ("plot", "report", "sweep"):
            from . import _experiments

            return getattr(_experiments, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*globals(), "plot", "report", "sweep"]
