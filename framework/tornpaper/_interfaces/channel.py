"""Channels."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._bits import Bits, Integers, Mask, as_bits
from .._component import Component
from .._errors import InputError, PluginError
from .._fragments import Fragments, gather


@dataclass(frozen=True)
class Tearing:
    """What a channel did to a codeword. Designs and diagnostics see this; decoders never do.

    Attributes:
        starts: Where each surviving fragment starts, in the order of delivery; int64.
        lengths: Their lengths; int64.
        cuts: All the cuts in order, those around lost fragments too; int64.
    """

    starts: Integers
    lengths: Integers
    cuts: Integers

    def fragments(self, codeword: Bits) -> Fragments:
        """What the decoder receives."""
        return gather(codeword, self.starts, self.lengths)


class Channel(Component):
    """Cuts a codeword, perhaps loses fragments, and shuffles the rest. Define `cuts`."""

    kind: ClassVar[str] = "channel"

    @abstractmethod
    def cuts(self, n: int, rng: np.random.Generator) -> Integers:
        """Increasing integers in 1 … n−1: a cut at `i` falls just before bit `i`."""

    def survives(self, lengths: Integers, n: int, rng: np.random.Generator) -> Mask:
        """Which fragments arrive, given their lengths in codeword order. By default, all."""
        return np.ones(len(lengths), np.bool_)

    def loses_pieces(self) -> bool:
        """Whether a fragment can be lost: by default, whether `survives` is overridden."""
        return type(self).survives is not Channel.survives

    def capacity(self, n: int) -> float | None:
        """The capacity, a limit for long codewords, with α as it is at length `n`; if known."""
        return None

    def coverage(self, gamma: float, n: int) -> float | None:
        """In that limit, the share of bits in surviving fragments of γ·log n bits or more."""
        return None

    def figures(self, n: int) -> dict[str, float]:
        """Numbers to show beside results at length `n`; plots look for `alpha`."""
        return {}

    def tear(self, n: int, rng: np.random.Generator) -> Tearing:
        """Draw the fate of `n` bits. Not for overriding."""
        cuts = np.asarray(self.cuts(n, rng))
        if cuts.ndim != 1 or (cuts.size and cuts.dtype.kind not in "iu"):
            raise PluginError(f"{self.name}: cuts() must return a 1-D array of integers")
        edges = np.concatenate(([0], cuts.astype(np.int64), [n]))
        lengths = np.diff(edges)
        if lengths.min() < 1:
            raise PluginError(f"{self.name}: cuts() must increase and lie in 1 to {n - 1}")
        kept = np.asarray(self.survives(lengths.copy(), n, rng))
        if kept.shape != lengths.shape or kept.dtype != np.bool_:
            raise PluginError(f"{self.name}: survives() must return one bool for each fragment")
        order = rng.permutation(np.flatnonzero(kept))
        return Tearing(edges[order], lengths[order], edges[1:-1])

    def transmit(self, codeword: ArrayLike, rng: np.random.Generator) -> Fragments:
        """The shuffled fragments of a codeword. Not for overriding."""
        word = as_bits(codeword, "the codeword")
        if not len(word):
            raise InputError("the codeword is empty")
        if not isinstance(rng, np.random.Generator):
            raise InputError("rng must be a NumPy generator, such as numpy.random.default_rng(1)")
        return self.tear(len(word), rng).fragments(word)
