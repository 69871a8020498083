"""The contract of an erasure code."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._bits import Bits, Mask
from .._errors import DecodeError, DesignError
from .._interfaces import Erasure
from .._interfaces.erasure import ErasureCode
from .._stream import Stream
from .contract import Contract, call, erasures, vector, words
from .rules import Case, Rule, Untried, Violation, require, show, too_many

_LENGTHS = (1, 2, 3, 4, 7, 8, 15, 16, 24, 63, 64, 65, 130, 256, 701, 1024)
_TRIALS = 12


class ErasureContract(Contract[Erasure]):
    """The message or a declared failure, and failures no more often than it tells the design."""

    def __init__(self, component: Erasure) -> None:
        super().__init__(component)
        self._found: list[tuple[int, int]] = []

    def cases(self) -> Iterator[Case]:
        for n, k in self._sizes():
            yield from ({"n": n, "k": k, "message": message} for message in words(k, 1))

    def observe(self, n: int, k: int, message: Bits) -> list[Any]:
        code = self.component.build(n, k, Stream(0))
        word = self._encode(code, n, message)
        back = self._decode(code, k, word, np.ones(n, np.bool_))
        return [word, [] if back is None else back]

    def rules(self) -> Iterator[Rule]:
        yield Rule("round trip", self._round_trip, self.cases)
        yield Rule("no silently wrong decode", self._never_wrong, self._masks)
        yield Rule("fails no more often than failure() says", self._as_declared, self._loads)

    def _sizes(self) -> list[tuple[int, int]]:
        """The sizes that it accepts; if it refuses the usual ones, any small ones."""
        usual = [
            (n, k) for n in _LENGTHS for k in sorted({1, n // 4, n // 2, n - 16, n - 1, n}) if k > 0
        ]
        others = [(n, k) for n in (*range(1, 65), 127, 255, 2040, 4096) for k in range(1, n + 1)]
        refusal = None
        for sizes in (usual, others):
            for n, k in () if self._found else sizes:
                try:
                    self.component.build(n, k, Stream(0))
                except DesignError as error:
                    refusal = error
                    continue
                except Exception:
                    pass  # the first rule meets it again, and reports it with its input
                self._found.append((n, k))
                if len(self._found) == len(usual):
                    break
        if not self._found:
            raise Untried(f"it refuses every size: {refusal}")
        return self._found

    def _masks(self) -> Iterator[Case]:
        for n, k in self._sizes():
            message = Stream(n).child("message").bits(k)
            # Around n − k erasures lies the edge of what can be decoded.
            edge = [_pattern(n, n - k + extra, extra + 2) for extra in (-2, -1, 0, 1)]
            for known in (*erasures(n), *edge):
                yield {"n": n, "k": k, "message": message, "known": known}

    def _loads(self) -> Iterator[Case]:
        for n, k in self._sizes():
            for erased in sorted({0, 1, (n - k) // 8, (n - k) // 2, max(0, n - k - 10)}):
                yield {"n": n, "k": k, "erased": erased}

    def _encode(self, code: ErasureCode, n: int, message: Bits) -> Bits:
        word: Bits = vector(call(code.encode, message), n, np.uint8, "encode()")
        return word

    def _decode(self, code: ErasureCode, k: int, word: Bits, known: Mask) -> Bits | None:
        try:
            message: Bits = vector(call(code.decode, word, known), k, np.uint8, "decode()")
        except DecodeError:
            return None
        return message

    def _round_trip(self, n: int, k: int, message: Bits) -> None:
        word, back = self.observe(n, k, message)
        if not np.array_equal(back, message):
            outcome = f"decodes to {show(back)}" if len(back) else "fails to decode"
            raise Violation(f"with nothing erased, the codeword {show(word)} {outcome}")

    def _never_wrong(self, n: int, k: int, message: Bits, known: Mask) -> None:
        code = self.component.build(n, k, Stream(0))
        word = self._encode(code, n, message)
        for received in (word ^ ~known, word & known):
            back = self._decode(code, k, received, known)
            if back is not None and (back != message).any():
                raise Violation(
                    f"{show(received)} decodes to the wrong message {show(back)}; raise "
                    "DecodeError where the known bits do not determine it"
                )

    def _as_declared(self, n: int, k: int, erased: int) -> None:
        family, expected, failures = self.component, 0.0, 0
        for seed in range(_TRIALS):
            known = _pattern(n, erased, seed)
            load = np.array([call(family.load, known)])
            # The design passes a column of dimensions and a matrix of loads.
            chance = np.asarray(family.failure(n, np.full((2, 1), k), np.tile(load, (2, 3))))
            require(chance.shape == (2, 3), "failure() must broadcast k and load together")
            require(0 <= chance[0, 0] <= 1, f"failure() must be a chance, not {chance[0, 0]}")
            code = family.build(n, k, Stream(seed))
            word = self._encode(code, n, Stream(seed).child("message").bits(k))
            # Flipped bits show up a decoder that reads what is erased.
            failures += self._decode(code, k, word ^ ~known, known) is None
            expected += float(chance[0, 0])
        require(
            not too_many(failures, expected),
            f"{failures} of {_TRIALS} decodes failed where load() and failure() expect "
            f"{expected:.2g}, so designs would miss their target; define these two for this code",
        )


def _pattern(n: int, erased: int, seed: int) -> Mask:
    """So many erasures: scattered for even seeds, and in one cyclic burst for odd ones."""
    rng = Stream(seed).child("erasures", n, erased).rng()
    order = np.roll(np.arange(n), rng.integers(n)) if seed % 2 else rng.permutation(n)
    return order >= erased
