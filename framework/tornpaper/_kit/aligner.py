"""The contract of an aligner."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._bits import Bits
from .._fragments import gather
from .._interfaces import Aligner, Constraint, Pilot
from .._interfaces.aligner import Frame, Knowledge
from .._lanes.codec import interleave, pilot_bits
from .._stream import Stream
from .contract import Contract, call, partners
from .lemmas import lemmas
from .rules import Case, Rule, Untried, Violation, require

_SIZES = ((2, 2), (5, 2), (9, 4), (16, 2), (33, 3), (64, 2), (200, 5), (1024, 2), (4099, 3))
_LONG = 2**14


class AlignerContract(Contract[Aligner]):
    """No fragment is ever misplaced, some are placed, and a declared threshold is true."""

    def cases(self) -> Iterator[Case]:
        plain = () if self.component.needs_scrambling else ("zeros", "ones")
        for (n, m), (pilot, constraint) in itertools.product(_SIZES, self._pairs()):
            frame = {"n": n, "m": m, "pilot": pilot, "constraint": constraint}
            for seed, (mean, data) in enumerate(
                itertools.product((3, 16, 60, 250, 2000), ("random", *plain))
            ):
                rng = np.random.default_rng([n, seed])
                cuts = np.flatnonzero(rng.random(n - 1) < max(1 / mean, 2 / n / (seed + 1))) + 1
                if len(cuts) < 400:
                    for loss in (0.0, 0.3):
                        yield {**frame, "data": data, "cuts": cuts.tolist(), "loss": loss}

    def observe(
        self,
        n: int,
        m: int,
        pilot: Pilot,
        constraint: Constraint,
        data: str,
        cuts: list[int],
        loss: float,
    ) -> list[Any]:
        """True starts, lengths, and the answer after each further lane has become known."""
        frame, rng = Frame(n, m, pilot, constraint), np.random.default_rng(n)
        lanes = {0: pilot_bits(frame, Stream(0))}
        lanes |= {j: _lane(frame, j, data) for j in range(m - 1, 0, -1)}
        edges = np.array([0, *cuts, n])
        order = rng.permutation(len(edges) - 1)
        order = order[: max(1, round(len(order) * (1 - loss)))]
        starts, lengths = edges[order], np.diff(edges)[order]
        fragments = gather(interleave(frame, lanes), starts, lengths)
        known, answers = Knowledge(frame, {}, call(self.component.index, frame, lanes[0])), []
        for j in list(lanes)[:-1]:
            known.lanes[j] = lanes[j]
            found = np.array(call(self.component.align, fragments, known))
            require(
                found.shape == starts.shape and found.dtype.kind == "i",
                f"align() must return {len(starts)} signed integers, one for each fragment, but "
                f"gave {found.dtype} of shape {found.shape}",
            )
            answers.append(found)
        return [starts, lengths, *answers]

    def rules(self) -> Iterator[Rule]:
        yield Rule("no misplaced fragment", self._never_misplaces, self._with_long)
        yield Rule("the declared threshold holds", self._threshold, self._long, optional=True)
        if type(self.component).obligations is not Aligner.obligations:
            yield lemmas(self.component)

    def _pairs(self) -> list[tuple[Pilot, Constraint]]:
        """Each pilot with the first constraint that the aligner accepts beside it."""
        aligner, pairs, reason = self.component, [], None
        constraints = sorted(partners("constraint", aligner), key=lambda c: -c.data_length(1024))
        for pilot in partners("pilot", aligner):
            for constraint in constraints:
                if (reason := aligner.objection(pilot, constraint)) is None:
                    pairs.append((pilot, constraint))
                    break
        if not pairs:
            raise Untried(
                "it objects to the example of every pilot and constraint that is built in or in "
                f"its own package: {reason}"
            )
        return pairs

    def _long(self) -> Iterator[Case]:
        """Fragments of every scale, and many on both sides of a declared threshold."""
        for pilot, constraint in self._pairs():
            edge = self.component.threshold(Frame(_LONG, 3, pilot, constraint))
            lengths = [edge - 1, edge] * 20 if edge and edge > 1 else []
            ends = np.cumsum([*lengths, *(2**i + 1 for i in range(14))])
            frame = {"n": _LONG, "m": 3, "pilot": pilot, "constraint": constraint}
            yield {**frame, "data": "random", "cuts": ends[ends < _LONG].tolist(), "loss": 0.0}

    def _with_long(self) -> Iterator[Case]:
        return itertools.chain(self.cases(), self._long())

    def _never_misplaces(self, **case: Any) -> None:
        starts, lengths, *answers = self.observe(**case)
        for lanes, found in enumerate(answers, 1):
            if (wrong := (found != -1) & (found != starts)).any():
                i = wrong.argmax()
                raise Violation(
                    f"it misplaced the {lengths[i]} bits from {starts[i]} at {found[i]}, knowing "
                    f"{lanes} of {case['m']} lanes; answer -1 unless no other position is possible"
                )
        if all((found < 0).all() for found in answers):
            raise Untried("it never placed a fragment")

    def _threshold(self, **case: Any) -> None:
        frame = Frame(case["n"], case["m"], case["pilot"], case["constraint"])
        threshold = self.component.threshold(frame)
        if threshold is None:
            raise Untried("it declares no threshold")
        _, lengths, found, *_ = self.observe(**case)
        long, placed = lengths >= threshold, found >= 0
        if (placed & ~long).any():
            shortest = lengths[placed].min()
            raise Violation(f"threshold() is {threshold}, but it placed {shortest} bits")
        # One miss is let pass: a chance match may leave a long fragment ambiguous.
        if (missed := lengths[long & ~placed]).size > 1:
            raise Violation(
                f"threshold() is {threshold}, but it gave up on fragments of lengths "
                f"{sorted(missed.tolist())}, so designs would miss their target"
            )


def _lane(frame: Frame, lane: int, data: str) -> Bits:
    length = frame.lane_length(lane)
    size = frame.constraint.data_length(length)
    bits = Stream(lane).bits(size) if data == "random" else np.full(size, data == "ones", np.uint8)
    return frame.constraint.encode(bits, length)
