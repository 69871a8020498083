"""The random pilot."""

import tornpaper as tp


class RandomPilot(tp.Pilot):
    """Seeded random bits.

    Its windows are distinct only with high probability, and only from about twice the length
    that a De Bruijn sequence needs.
    """

    name = "random"

    def sequence(self, length: int, stream: tp.Stream) -> tp.Bits:
        return stream.bits(length)
