"""Array types, and the checks on what callers pass for them."""

import numbers
import re

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, PluginError, excerpt

Bits = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

MAX_LENGTH = 2**26


def as_bits(values: ArrayLike, what: str, ndim: int = 1) -> Bits:
    """`values` as a contiguous uint8 array, refused unless it holds only 0 and 1."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} must be a {ndim}-D array of bits, but is ragged") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what} must be an array of the numbers 0 and 1, not {excerpt(values)}")
    if array.ndim != ndim:
        raise InputError(f"{what} must be a {ndim}-D array of bits, not {array.ndim}-D")
    if array.size and (array.dtype.kind not in "bu" or array.max() > 1):
        bad = (array != 0) & (array != 1)
        if bad.any():
            where = ", ".join(map(str, np.unravel_index(bad.argmax(), bad.shape)))
            found = array.flat[bad.argmax()]
            raise InputError(f"{what} must hold only 0 and 1, but has {found} at index {where}")
    # Writable too: numba would compile every kernel again for a read-only array.
    if array.dtype == np.uint8 and array.flags.carray:
        return array
    return np.array(array, np.uint8, order="C")


def returned_bits(result: ArrayLike, length: int, source: object) -> Bits:
    """What a component returned, if it is `length` bits; else the fault is the component's."""
    try:
        bits = as_bits(result, "its result")
    except InputError as error:
        raise PluginError(f"{source} is at fault: {error}") from None
    if len(bits) != length:
        raise PluginError(f"{source} is at fault: it returned {len(bits)} bits, not {length}")
    return bits


def as_integer(value: object, what: str, least: int = 0) -> int:
    """A whole number, given as such or as text like `65536` or `2^16`."""
    if isinstance(value, str):
        match = re.fullmatch(r"\s*(-?[0-9_]{1,40})(?:\s*(?:\^|\*\*)\s*([0-9]{1,4}))?\s*", value)
        if match and re.fullmatch(r"-?\d+(_\d+)*", match[1]):
            sign = -1 if match[1].startswith("-") else 1
            value = sign * abs(int(match[1])) ** int(match[2] or 1)
    elif isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number like 4096 or 2^12, not {excerpt(value)}")
    if int(value) < least:
        raise InputError(f"{what} must be at least {least}, not {_short(int(value))}")
    return int(value)


def as_length(value: object) -> int:
    """A codeword length within the supported range."""
    n = as_integer(value, "n", least=2)
    if n > MAX_LENGTH:
        raise InputError(f"n = {_short(n)} is above the limit of 2^26 = {MAX_LENGTH} bits")
    return n


def as_seed(value: object) -> int:
    """A seed: a whole number that fits 128 bits."""
    seed = as_integer(value, "the seed")
    if seed >> 128:
        raise InputError("the seed must be below 2^128")
    return seed


def as_target(value: object) -> float:
    """A target block error, strictly between 0 and 1."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not 0 < float(value) < 1:
        raise InputError(f"the target error must lie between 0 and 1, not {excerpt(value)}")
    return float(value)


def _short(number: int) -> str:
    size = number.bit_length()
    return str(number) if size < 64 else f"about {'-' * (number < 0)}2^{size - 1}"
