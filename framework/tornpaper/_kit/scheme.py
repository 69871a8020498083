"""The contract of a scheme."""

import dataclasses
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import _codefile, _registry
from .._bits import Bits
from .._code import Code
from .._component import parts
from .._design import design
from .._errors import DecodeError, DesignError
from .._fragments import Fragments
from .._interfaces import Channel, Scheme
from .._simulate import run_trials, trial_seeds
from .._stream import Stream
from .contract import Contract, call, partners, registered, words
from .rules import Case, Rule, Untried, Violation, require, show, too_many

_CHANNEL = "torn-paper:alpha=0.1"
_LENGTHS = (2, 24, 131, 1024)
_OTHER_LENGTHS = (8, 16, 64, 256, 4096, 2**14, 2**16)
_TARGET = 0.05
_TRIALS = 40


class SchemeContract(Contract[Scheme]):
    """Its codes have the length asked for, meet their target, and can be stored."""

    def __init__(self, component: Scheme) -> None:
        super().__init__(component)
        self._codes: dict[tuple[int, str], Code] = {}

    def all_rules(self) -> Iterator[Rule]:
        yield Rule("designs a code, or refuses with DesignError", self._design, self._goals)
        yield from super().all_rules()

    def cases(self) -> Iterator[Case]:
        for case in self._served():
            yield from ({**case, "message": word} for word in words(self._code(**case).k))

    def observe(self, n: int, channel: Channel, message: Bits) -> list[Any]:
        code = dataclasses.replace(self._code(n, channel))  # a copy, so that it is built anew
        word = call(code.encode, message).copy()
        back = _decode(code, channel.transmit(word, np.random.default_rng(0)))
        return [word, [] if back is None else back]

    def rules(self) -> Iterator[Rule]:
        yield Rule("round trip of an uncut codeword", self._round_trip, self.cases)
        yield Rule("meets its target, for zeros too", self._meets_target, self._served, True)
        yield Rule("bad fragments raise only DecodeError", self._withstands, self.cases)
        yield Rule("same seed, same design", self._same_design, self._first)
        yield Rule("a given k is kept", self._keeps_k, self._first, optional=True)
        yield Rule("code.json reads back", self._stored, self._served, optional=True)

    def _goals(self) -> Iterator[Case]:
        """The usual lengths on the usual channel; then others, until there is a code."""
        usual = _registry.channel(_CHANNEL)
        yield from ({"n": n, "channel": usual} for n in _LENGTHS)
        for channel in (usual, *partners("channel", self.component)):
            for n in sorted({*_LENGTHS, *_OTHER_LENGTHS}):
                if self._codes:
                    return
                if channel is not usual or n not in _LENGTHS:
                    yield {"n": n, "channel": channel}

    def _served(self) -> list[Case]:
        return [{"n": code.n, "channel": code.channel} for code in self._codes.values()]

    def _first(self) -> list[Case]:
        return self._served()[:1]

    def _code(self, n: int, channel: Channel) -> Code:
        return self._codes[n, channel.spec]

    def _design(self, n: int, channel: Channel) -> None:
        code = design(self.component, channel, n, _TARGET)
        require(code.n == n and 1 <= code.k <= n, f"it designed n = {code.n} and k = {code.k}")
        if self.component.k is not None and (code.estimated_error or 0) > 0.5:
            raise DesignError(f"k = {code.k} is too much for n = {n}")
        self._codes[n, channel.spec] = code

    def _round_trip(self, n: int, channel: Channel, message: Bits) -> None:
        code = self._code(n, channel)
        back = _decode(code, Fragments.of([code.encode(message)]))
        if back is None:  # within the target, as when two random codewords are equal
            raise Untried("even uncut codewords fail to decode")
        if (back != message).any():
            raise Violation(f"the uncut codeword decodes to the wrong message {show(back)}")

    def _meets_target(self, n: int, channel: Channel) -> None:
        code = self._code(n, channel)
        promised = _TARGET if self.component.k is None else code.estimated_error
        if promised is None:
            raise Untried("k is given, and the design estimates no error")
        seeds = trial_seeds(Stream(0).child("trials"), range(_TRIALS))
        for name, message in (("random", None), ("all-zero", np.zeros(code.k, np.uint8))):
            result = run_trials(code, channel, seeds, message)
            if too_many(len(result.failed_seeds), _TRIALS * max(promised, _TARGET)):
                raise Violation(
                    f"it promised a block error of {promised:.2g}, but of {_TRIALS} {name} "
                    f"messages {result.failures} failed and {result.wrong} came back wrong, "
                    f"first in the trial with seed {result.failed_seeds[0]}"
                )

    def _withstands(self, n: int, channel: Channel, message: Bits) -> None:
        code = self._code(n, channel)
        word, noise = code.encode(message), Stream(n).bits(n)
        for pieces in ([word[:1]], [word[1:]], [word[: n // 2]], [noise], np.array_split(noise, 3)):
            _decode(code, Fragments.of(pieces))

    def _same_design(self, n: int, channel: Channel) -> None:
        first, second = self._code(n, channel), design(self.component, channel, n, _TARGET)
        require(
            (first.scheme, first.estimated_error) == (second.scheme, second.estimated_error),
            f"it designed {first.scheme} with error {first.estimated_error} and then "
            f"{second.scheme} with {second.estimated_error}; draw only from goal.stream",
        )

    def _keeps_k(self, n: int, channel: Channel) -> None:
        k = self.component.k or (self._code(n, channel).k + 1) // 2
        try:
            asked = self.component.replace(k=k)
        except ValueError as error:
            raise Untried(f"its other parameters fix k: {error}") from None
        found = design(asked, channel, n, _TARGET).k
        require(found == k, f"asked for k = {k}, it designed k = {found}")

    def _stored(self, n: int, channel: Channel) -> None:
        code = self._code(n, channel)
        if not all(map(registered, parts(code.scheme))):
            raise Untried("it is not registered, so no file can name it")
        loaded = _codefile.from_document(json.loads(json.dumps(_codefile.to_document(code))))
        require(loaded == code, f"{code.scheme!r} was saved, and {loaded.scheme!r} loaded")


def _decode(code: Code, fragments: Fragments) -> Bits | None:
    try:
        message: Bits = call(code.decode, fragments)
    except DecodeError:
        return None
    return message
