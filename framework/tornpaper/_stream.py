"""Seeded randomness."""

import hashlib
import json
import operator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._bits import Bits


@dataclass(frozen=True)
class Stream:
    """Random bits that follow from a seed and a path of labels, the same in every release.

    The bytes are SHAKE-128 of the JSON list `["tornpaper", seed, *path]`. A stream has no state:
    every call reads from its start, so take a `child` for each separate use.

    >>> Stream(0).child("shift", 3).bits(8).shape
    (8,)
    """

    seed: int
    path: tuple[str | int, ...] = ()

    def child(self, *labels: str | int) -> "Stream":
        """An independent stream for one role, lane or size."""
        plain = (label if isinstance(label, str) else operator.index(label) for label in labels)
        return Stream(self.seed, (*self.path, *plain))

    def bits(self, count: int) -> Bits:
        """The first `count` bits, uint8; within a byte the least significant comes first."""
        packed = np.frombuffer(self._bytes(-(-count // 8)), np.uint8)
        return np.unpackbits(packed, count=count, bitorder="little")

    def words(self, count: int) -> NDArray[np.uint64]:
        """The same bits as `count` little-endian uint64 words."""
        return np.frombuffer(self._bytes(8 * count), "<u8").astype(np.uint64)

    def rng(self) -> "np.random.Generator":
        """A NumPy generator, for trials only: its draws may change between NumPy releases."""
        return np.random.default_rng(int.from_bytes(self._bytes(16), "little"))

    def _bytes(self, count: int) -> bytes:
        key = json.dumps(["tornpaper", operator.index(self.seed), *self.path])
        return hashlib.shake_128(key.encode()).digest(count)
