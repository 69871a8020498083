"""The contract of a constraint code."""

import itertools
import numbers
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._bits import Bits, Mask
from .._interfaces import Constraint
from .contract import LENGTHS, Contract, call, erasures, vector, words
from .lemmas import lemmas
from .rules import Case, Rule, Untried, Violation, require, show

_ALL_WORDS_UP_TO = 8  # data bits


class ConstraintContract(Contract[Constraint]):
    """Bits come back, erasures are never passed off as data, and the declared bound holds."""

    refusal = ()  # a lane may have any length

    def cases(self) -> Iterator[Case]:
        for length in (0, *LENGTHS):
            for data in words(self._size(length)):
                yield {"length": length, "data": data}

    def observe(self, length: int, data: Bits) -> list[Any]:
        word = self._encode(length, data)
        return [word, *self._decode(word, np.ones(length, np.bool_))]

    def rules(self) -> Iterator[Rule]:
        yield Rule("round trip", self._round_trip, self._many, refusal=())
        yield Rule("no silently wrong bit under erasures", self._erased, self._masks, refusal=())
        yield Rule("erasures follow from the mask alone", self._blind, self._masks, refusal=())
        yield Rule("the declared zero run holds", self._bounded, self._many, True, ())
        yield lemmas(self.component)

    def _many(self) -> Iterator[Case]:
        """Every short word, and on long ones enough for each entry of a table to turn up."""
        for length in LENGTHS:
            size = self._size(length)
            if size <= _ALL_WORDS_UP_TO:
                every = [np.array(w, np.uint8) for w in itertools.product((0, 1), repeat=size)]
            else:
                every = words(size, 8)
            yield from ({"length": length, "data": data} for data in every)

    def _masks(self) -> Iterator[Case]:
        for length in LENGTHS:
            for known in erasures(length):
                for data in words(self._size(length), 1):
                    yield {"length": length, "data": data, "known": known}

    def _size(self, length: int) -> int:
        size = self.component.data_length(length)
        require(
            isinstance(size, numbers.Integral) and 0 <= size <= length,
            f"data_length({length}) must be a whole number from 0 to {length}, not {size!r}",
        )
        return size

    def _encode(self, length: int, data: Bits) -> Bits:
        word: Bits = vector(call(self.component.encode, data, length), length, np.uint8, "encode()")
        return word

    def _decode(self, word: Bits, known: Mask) -> tuple[Bits, Mask]:
        size, pair = self._size(len(word)), call(self.component.decode, word, known)
        require(isinstance(pair, tuple | list) and len(pair) == 2, "decode() must return a pair")
        return (
            vector(pair[0], size, np.uint8, "decode(), for the data,"),
            vector(pair[1], size, np.bool_, "decode(), for the mask,"),
        )

    def _round_trip(self, length: int, data: Bits) -> None:
        if not len(data):
            raise Untried(f"no data fits into {length} bits")
        word, back, seen = self.observe(length, data)
        if not seen.all():
            raise Violation(f"nothing of {show(word)} is erased, but the mask is {show(seen)}")
        if (back != data).any():
            raise Violation(f"the data encodes to {show(word)}, which decodes to {show(back)}")

    def _erased(self, length: int, data: Bits, known: Mask) -> None:
        word = self._encode(length, data)
        for received in (word ^ ~known, word & known):
            back, seen = self._decode(received, known)
            if (wrong := seen & (back != data)).any():
                raise Violation(
                    f"{show(received)} decodes to {show(back)}, and data bit {wrong.argmax()} is "
                    "wrong but marked as known"
                )

    def _blind(self, length: int, data: Bits, known: Mask) -> None:
        seen = self._decode(self._encode(length, data), known)[1]
        for other in words(length, 1):
            if (self._decode(other, known)[1] != seen).any():
                raise Violation(
                    f"decode() marks other bits as known when the word is {show(other)}. A design "
                    "counts erasures on blank words, so the mask must depend on `known` alone"
                )

    def _bounded(self, length: int, data: Bits) -> None:
        bound = self.component.longest_zero_run()
        if bound is None:
            raise Untried("it declares no bound")
        word = self._encode(length, data)
        if bytes(bound + 1) in word.tobytes():
            raise Violation(f"longest_zero_run() is {bound}, but the data encodes to {show(word)}")
