"""One trial, with the truth that its decoder did not see."""

from dataclasses import dataclass

import numpy as np

from .. import _registry, _summary
from .._bits import Integers, as_seed
from .._code import Code
from .._errors import DecodeError
from .._interfaces import Channel
from .._lanes.codec import LaneCodec, Report
from .._simulate import draw_trial

FATES = ("placed", "dropped", "lost", "misplaced", "received")
PLACED, DROPPED, LOST, MISPLACED, RECEIVED = range(len(FATES))


@dataclass(frozen=True)
class Trial:
    """Fragment `i` runs from `edges[i]` to `edges[i + 1]`, and `fates[i]` indexes `FATES`.

    A scheme without lanes does not say what it placed, so its fragments are only received.
    """

    title: str
    outcome: str
    edges: Integers
    fates: Integers
    lanes: list[Report]

    def account(self) -> str:
        """What happened, in a few lines."""
        lengths, n = np.diff(self.edges), self.edges[-1]
        tally = [
            f"{np.count_nonzero(which):,} {name} ({lengths[which].sum() / n:.1%} of the bits)"
            for fate, name in enumerate(FATES)
            if (which := self.fates == fate).any()
        ]
        lines = [self.title, f"fragments: {', '.join(tally)}"]
        if self.lanes:
            tight = min(self.lanes, key=lambda lane: (lane.decoded, lane.redundancy - lane.load))
            lines.append(
                f"tightest: {tight.group}, with {tight.load:,} erased bits "
                f"against {tight.redundancy:,} of redundancy"
            )
        return "\n".join([*lines, self.outcome])


def replay(code: Code, channel: str | Channel | None, seed: int) -> Trial:
    """Run the trial with this seed again."""
    medium = code.channel if channel is None else _registry.channel(channel)
    message, tearing = draw_trial(code, medium, as_seed(seed))
    fragments = tearing.fragments(code.encode(message))
    try:
        right = np.array_equal(code.decode(fragments), message)
        outcome = "decoded" if right else "failed: the decoder returned a wrong message"
    except DecodeError as error:
        outcome = f"failed: {error}"
    edges = np.concatenate(([0], tearing.cuts, [code.n]))
    fates, arrived, lanes = (
        np.full(len(edges) - 1, LOST),
        np.searchsorted(edges, tearing.starts),
        [],
    )
    fates[arrived] = RECEIVED
    if isinstance(code._codec, LaneCodec) and len(fragments):
        trace = code._codec.trace(fragments)
        placed = np.where(trace.starts == tearing.starts, PLACED, MISPLACED)
        fates[arrived], lanes = np.where(trace.starts < 0, DROPPED, placed), trace.reports
    title = (
        f"{code.scheme.name}, rate {code.rate:.4f}, trial {seed}\n"
        f"on {_summary.channel_line(medium, code.n)}"
    )
    return Trial(title, outcome, edges, fates, lanes)
