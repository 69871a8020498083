"""A research framework for torn-paper coding. What `__all__` lists is kept for good."""

import importlib
from typing import Any

from ._bits import Bits, Floats, Integers, Mask
from ._code import Code
from ._codefile import load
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
    "design",
    "hookimpl",
    "load",
    "plan_redundancy",
    "progress",
    "register",
    "simulate",
    "slot",
]

_LATER = {
    "encode_bytes": "_storage",
    "decode_bytes": "_storage",
    "design_for_bytes": "_storage",
    "sweep": "_experiments",
    "report": "_experiments",
    "plot": "_experiments",
    "inspect": "_inspection",
}


def __getattr__(name: str) -> Any:
    if name in _LATER:
        return getattr(importlib.import_module(f"{__name__}.{_LATER[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
