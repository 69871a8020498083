"""The open assembly."""

import tornpaper as tp

DENSE_UP_TO = 100_000


class Interleaved(tp.Interleaved):
    """A pilot interleaved with erasure-coded lanes, with all four slots open.

    Lane 0 is the pilot. Each other lane is an erasure codeword, shifted if the aligner needs it,
    then constrained. The decoder aligns once and decodes each lane by itself. Unless it is named,
    the erasure code is `random-linear` up to n = 100,000 and `banded` beyond.

    The error target holds for any message chosen without knowledge of the seed, and with the
    `marker` aligner for every message.
    """

    name = "interleaved"

    pilot: tp.Pilot = tp.slot("de-bruijn", "The sequence in lane 0.")
    constraint: tp.Constraint = tp.slot("none", "The constraint code of the data lanes.")
    aligner: tp.Aligner = tp.slot("unique-match", "What places the fragments.")

    def default_erasure(self, n: int) -> str:
        return "random-linear" if n <= DENSE_UP_TO else "banded"
