"""A research framework for torn-paper coding. What `__all__` lists is kept for good."""

import importlib
from typing import TYPE_CHECKING

from ._bits import Bits, Floats, Integers, Mask
from ._code import Code
from ._component import Component, slot
from ._design import Goal, design
from ._errors import DecodeError, DesignError, InputError, PluginError
from ._fragments import Fragments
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
    from ._codefile import load
    from ._experiments import plot, report, sweep
    from ._inspection import inspect
    from ._storage import decode_bytes, design_for_bytes, encode_bytes
else:
    # Loaded on first use, to keep start-up quick.
    _LATER = {
        "load": "._codefile",
        "inspect": "._inspection",
        **dict.fromkeys(("plot", "report", "sweep"), "._experiments"),
        **dict.fromkeys(("decode_bytes", "design_for_bytes", "encode_bytes"), "._storage"),
    }

    def __getattr__(name: str) -> object:
        if name not in _LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_LATER[name], __name__), name)

    def __dir__() -> list[str]:
        return [*globals(), *_LATER]
