"""No constraint."""

import tornpaper as tp


class NoConstraint(tp.Constraint):
    """Leaves the bits as they are."""

    name = "none"

    def data_length(self, length: int) -> int:
        return length

    def encode(self, data: tp.Bits, length: int) -> tp.Bits:
        return data

    def decode(self, word: tp.Bits, known: tp.Mask) -> tuple[tp.Bits, tp.Mask]:
        return word, known

    def limit(self) -> float:
        return 1.0
