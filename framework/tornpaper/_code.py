"""A designed code."""

import os
import secrets
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ._bits import Bits, as_bits, returned_bits
from ._errors import DecodeError, InputError
from ._fragments import Fragments
from ._interfaces import Channel, Scheme
from ._interfaces.scheme import Codec
from ._stream import Stream


@dataclass(frozen=True)
class AbsentChannel:
    """Stands for a stored code's channel that is not installed; decoding does not need it."""

    spec: str
    components: list[dict[str, object]]
    reason: str


# A worker gets a fresh copy of its code with every task. The token finds the codec built before.
_codecs: dict[str, Codec] = {}
_CODECS_KEPT = 3


@dataclass(frozen=True, repr=False)
class Code:
    """A code from `k` bits to `n`, as `design` and `load` return it.

    Attributes:
        scheme: The scheme with every parameter resolved.
        n: The codeword's length.
        seed: The seed of its construction.
        target: The block error that was asked for.
        estimated_error: The block error that the design expects on its channel, if it has one.
    """

    scheme: Scheme
    n: int
    seed: int
    target: float
    estimated_error: float | None
    _channel: Channel | AbsentChannel = field(compare=False)
    _token: str = field(default_factory=secrets.token_hex, compare=False, init=False)

    @property
    def k(self) -> int:
        """The message's length."""
        assert self.scheme.k is not None
        return self.scheme.k

    @property
    def rate(self) -> float:
        """`k / n`, so all overhead is counted."""
        return self.k / self.n

    @property
    def channel(self) -> Channel:
        """The channel that it was designed for."""
        if isinstance(self._channel, AbsentChannel):
            raise InputError(self._channel.reason)
        return self._channel

    def encode(self, message: ArrayLike) -> Bits:
        """The codeword, `n` bits of uint8, for a message of `k` bits."""
        bits = as_bits(message, "the message")
        if len(bits) != self.k:
            raise InputError(f"the message has {len(bits)} bits, but this code takes k = {self.k}")
        return returned_bits(self._codec.encode(bits), self.n, f"{self.scheme.name}: encode()")

    def decode(self, fragments: "Fragments | list[Bits] | ArrayLike") -> Bits:
        """The message, `k` bits of uint8, from fragments in any order.

        Raises:
            DecodeError: If they do not determine it, or contradict each other or the code.
        """
        pieces = screen(Fragments.of(fragments), self.n)  # type: ignore[arg-type]
        return returned_bits(self._codec.decode(pieces), self.k, f"{self.scheme.name}: decode()")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `code.json`, whole or not at all."""
        from ._codefile import save

        save(self, path)

    def __repr__(self) -> str:
        return f"<Code {self.scheme.name}: n={self.n}, k={self.k}, rate={self.rate:.4f}>"

    @property
    def _codec(self) -> Codec:
        if "_built" not in self.__dict__:
            codec = _codecs.pop(self._token, None)
            if codec is None:
                codec = self.scheme.build(self.n, construction_stream(self.seed))
            if "_copied" in self.__dict__:
                _codecs[self._token] = codec
                for stale in list(_codecs)[:-_CODECS_KEPT]:
                    _codecs.pop(stale, None)
            self.__dict__["_built"] = codec
        built: Codec = self.__dict__["_built"]
        return built

    def __getstate__(self) -> dict[str, object]:
        state = {key: value for key, value in self.__dict__.items() if key != "_built"}
        return {**state, "_copied": True}


def construction_stream(seed: int) -> Stream:
    """The bits that define a code. Its label is part of the stored format."""
    return Stream(seed).child("construction")


def screen(fragments: Fragments, n: int) -> Fragments:
    """Drop empty fragments, and refuse what cannot have come from `n` bits.

    Repeats are dropped only when there are too many bits, since a channel can give equal pieces.
    """
    if not len(fragments.bits):
        raise DecodeError("there are no fragments")
    if (longest := int(fragments.lengths.max())) > n:
        raise DecodeError(f"a fragment has {longest} bits, but the codeword has only {n}")
    if len(fragments.bits) > n:
        raw, ends = fragments.bits.tobytes(), fragments.offsets.tolist()
        distinct = sorted(set(map(raw.__getitem__, map(slice, ends, ends[1:]))))
        fragments = Fragments(np.frombuffer(b"".join(distinct), np.uint8), list(map(len, distinct)))
        if len(fragments.bits) > n:
            raise DecodeError(
                f"the fragments hold {len(fragments.bits)} bits without repeats, but the codeword "
                f"has only {n}: some belong to another codeword"
            )
    if not fragments.lengths.all():
        fragments = Fragments(fragments.bits, fragments.lengths[fragments.lengths > 0])
    return fragments
