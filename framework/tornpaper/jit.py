"""Compiled kernels. Importing this loads numba, so import kernel modules only where they run."""

import multiprocessing
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import intrinsic

__all__ = ["kernel", "trailing_zeros"]

F = TypeVar("F", bound=Callable[..., Any])

_ours: set[Any] = set()


def kernel(function: F) -> F:
    """`numba.njit`, cached on disk where that is possible, with its compilation announced."""
    try:
        compiled = numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # no file to cache beside, as in a notebook or a read-only install
        compiled = numba.njit(function, nogil=True, error_model="numpy")
    _ours.add(function)
    return cast(F, compiled)


def _trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.uint64), generate


trailing_zeros: Callable[[Any], int] = intrinsic(_trailing_zeros)
"""Inside a kernel: the index of a uint64's lowest set bit, or 64 if there is none."""


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self.done = multiprocessing.current_process().name != "MainProcess"

    def on_start(self, started: Any) -> None:
        if not self.done and started.data["dispatcher"].py_func in _ours:
            self.done = True
            print("Compiling kernels; they are cached for later runs.", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
