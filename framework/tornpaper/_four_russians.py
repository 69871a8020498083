"""Gauss–Jordan elimination over GF(2), 64 columns at a time.

For each word of columns, up to 64 pivot rows are chosen by looking at that word alone. Every row,
pivots included, then takes one sum of those rows, looked up a byte at a time in eight tables.
The matrix is held in strips a few cache lines wide, so that a strip's tables stay in cache.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from numpy.typing import NDArray

from ._bits import Integers
from .jit import kernel, trailing_zeros

Words = NDArray[np.uint64]

STRIP = 16
ONE = np.uint64(1)


def eliminate(words: Words, columns: int) -> Integers:
    """See `gf2.eliminate`."""
    rows, width = words.shape
    strips = _aligned((-(-width // STRIP), rows, STRIP))
    views = [words[:, first : first + STRIP] for first in range(0, width, STRIP)]
    for strip, view in zip(strips, views, strict=True):
        strip[:, : view.shape[1]] = view
    pivots = _eliminate(strips, _aligned((8 * 256, STRIP)), columns)
    for strip, view in zip(strips, views, strict=True):
        view[:] = strip[:, : view.shape[1]]
    return pivots


def _aligned(shape: tuple[int, ...]) -> Words:
    """Zeros that start on a cache line; a vector load across two lines costs double."""
    size = int(np.prod(shape))
    spare = np.zeros(size + 8, np.uint64)
    skip = -spare.ctypes.data % 64 // 8
    return spare[skip : skip + size].reshape(shape)


def _sum_rows_code(typing_context: Any, out: Any, at: Any, a: Any, i: Any, b: Any, js: Any) -> Any:
    """`out[at] = a[i] ^ b[js[0]] ^ b[js[1]] ^ ...` on whole rows of a strip.

    It is written as LLVM vectors because the loop vectoriser gives up on nine pointers that may
    alias. LLVM splits them to fit any processor.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(64), STRIP)

        def row(argument: int, index: Any) -> Any:
            array = context.make_array(signature.args[argument])
            data = array(context, builder, arguments[argument]).data
            return builder.gep(builder.bitcast(data, vector.as_pointer()), [index])

        total = builder.load(row(2, arguments[3]), align=8)
        for term in range(len(js)):
            index = builder.extract_value(arguments[5], term)
            total = builder.xor(total, builder.load(row(4, index), align=8))
        builder.store(total, row(0, arguments[1]), align=8)
        return context.get_dummy_value()

    return numba.void(out, numba.int64, a, numba.int64, b, js), generate


_sum_rows = intrinsic(_sum_rows_code)


@kernel
def _choose_pivots(
    strips: Words, word: int, mask: np.uint64, top: int, basis: Words, recipe: Words
) -> tuple[int, np.uint64]:
    """Move independent rows up to `top`, and return their count and their pivot bits.

    `basis[b]` becomes the reduced word with its pivot at bit `b`, and `recipe[b]` says which of
    the chosen rows add up to it.
    """
    column = strips[word // STRIP, :, word % STRIP]
    count, taken = 0, np.uint64(0)
    for b in range(64):
        basis[b] = recipe[b] = 0
    for row in range(top, len(column)):
        value, made = column[row] & mask, ONE << np.uint64(count)
        hits = value & taken
        while hits:
            b = trailing_zeros(hits)
            value ^= basis[b]
            made ^= recipe[b]
            hits &= hits - ONE
        if not value:
            continue
        pivot = trailing_zeros(value)
        for b in range(64):
            has = np.uint64(0) - (basis[b] >> np.uint64(pivot) & ONE)
            basis[b] ^= value & has
            recipe[b] ^= made & has
        basis[pivot], recipe[pivot] = value, made
        taken |= ONE << np.uint64(pivot)
        for s in range(word // STRIP, len(strips)):
            for w in range(STRIP):
                upper = strips[s, top + count, w]
                strips[s, top + count, w] = strips[s, row, w]
                strips[s, row, w] = upper
        count += 1
        if taken == mask:
            break
    return count, taken


@kernel
def _add_sums(strip: Words, top: int, count: int, sums: Words, tables: Words) -> None:
    """Add to each row the pivot rows that its word in `sums` selects."""
    for first in range(0, count, 8):
        base = 32 * first
        for b in range(min(8, count - first)):
            for low in range(1 << b):
                _sum_rows(tables, base + (1 << b) + low, tables, base + low, strip,
                          (top + first + b,))  # fmt: skip
    for row in range(len(sums)):
        s = np.int64(sums[row])
        if s:
            _sum_rows(strip, row, strip, row, tables, (
                s & 255, 256 + (s >> 8 & 255), 512 + (s >> 16 & 255), 768 + (s >> 24 & 255),
                1024 + (s >> 32 & 255), 1280 + (s >> 40 & 255), 1536 + (s >> 48 & 255),
                1792 + (s >> 56 & 255),
            ))  # fmt: skip


@kernel
def _eliminate(strips: Words, tables: Words, columns: int) -> Integers:
    rows = strips.shape[1]
    pivots = np.empty(min(rows, columns), np.int64)
    basis, recipe = np.empty(64, np.uint64), np.empty(64, np.uint64)
    clears, sums = np.zeros(8 * 256, np.uint64), np.empty(rows, np.uint64)
    top = int(np.int64(0))  # a literal would make numba compile the callees twice
    for word in range((columns + 63) // 64):
        mask = ~np.uint64(0) >> np.uint64(max(0, 64 * word + 64 - columns))
        count, taken = _choose_pivots(strips, word, mask, top, basis, recipe)
        if count == 0:
            continue
        # clears[256 * byte + v] selects the pivot rows that clear the value v in that byte.
        for b in range(64):
            base, step = 256 * (b // 8), 1 << b % 8
            for low in range(step):
                clears[base + step + low] = clears[base + low] ^ recipe[b]
        for row in range(rows):
            value, total = np.int64(strips[word // STRIP, row, word % STRIP]), np.uint64(0)
            for byte in range(8):
                total ^= clears[256 * byte + (value >> 8 * byte & 255)]
            sums[row] = total
        for i in range(count):
            b = trailing_zeros(taken)
            taken &= taken - ONE
            pivots[top + i] = 64 * word + b
            sums[top + i] = recipe[b] ^ (ONE << np.uint64(i))
        for s in range(word // STRIP, len(strips)):
            _add_sums(strips[s], top, count, sums, tables)
        top += count
    return pivots[:top]
