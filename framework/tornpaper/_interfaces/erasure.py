"""Erasure codes."""

from abc import abstractmethod
from typing import ClassVar, Protocol

import numpy as np

from .._bits import Bits, Floats, Integers, Mask
from .._component import Component
from .._stream import Stream


class ErasureCode(Protocol):
    """One built code from k bits to n."""

    def encode(self, message: Bits) -> Bits:
        """The n bits for a message of k bits."""

    def decode(self, word: Bits, known: Mask) -> Bits:
        """The message, or `DecodeError`; never a guess. `word` is arbitrary where not `known`."""


class Erasure(Component):
    """A family of erasure codes, one for each length and dimension.

    Attributes:
        ideal: Whether its overhead can be made to vanish as n → ∞. Only then does a scheme
            that uses it state a limit.
    """

    kind: ClassVar[str] = "erasure"
    ideal: ClassVar[bool] = False

    @abstractmethod
    def build(self, n: int, k: int, stream: Stream) -> ErasureCode:
        """The code with 1 ≤ k ≤ n. Any randomness must come from `stream`."""

    def load(self, known: Mask) -> int:
        """The redundancy, in bits, that an erasure pattern uses up: by default its erased bits."""
        return len(known) - int(np.count_nonzero(known))

    def failure(self, n: int, k: Integers, load: Integers) -> Floats:
        """The chance that decoding fails under a load; `k` and `load` broadcast together.

        The design sets each lane's rate from this. The default is the bound for a random
        linear code, $2^{\\text{load} - (n - k)}$.
        """
        chance: Floats = np.exp2(np.clip(load - (n - k), -1000.0, 0.0)) * (load > 0)
        return chance

    def memory(self, n: int, k: int) -> int:
        """About how many bytes `build` takes, so that a code too large is refused first."""
        return n
