"""What is proved of the `marker` aligner, on the very functions that its `align` calls."""

import bisect
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

import tornpaper as tp
from tornpaper.proofs import Finding, Grid, Obligation, any_of

from ..constraints.none import NoConstraint
from . import marker

Array = NDArray[Any]


def obligations(aligner: marker.Marker, grid: Grid) -> Iterator[Obligation]:
    """Local alignment and extraction over the grid; what must fail, at its least m."""
    for pilot in grid.pilots:
        constraints = _loosest(aligner, pilot, grid.constraints)
        for order in grid.orders:
            length = _pilot_length(pilot, order)
            for m in grid.lanes:
                threshold = aligner.threshold(tp.Frame(m * length, m, pilot, NoConstraint()))
                setting = _Setting(aligner, pilot, pilot.order(length), m, threshold // m)
                yield setting.extraction()
                yield from (setting.alignment(constraint) for constraint in constraints)
                if m == grid.lanes[0]:
                    yield setting.alignment(None)
                    yield setting.printed_extraction()
                    yield setting.unconstrained()
                    yield setting.under_threshold(next(iter(constraints), None))


def printed_algorithm_2(window: Array, markers: list[int], beta: int) -> Array:
    """Algorithm 2 AS PRINTED, given its set U. It is wrong, and no decoder calls it."""
    removed = {u + j for u in markers for j in range(beta)}
    first = min(markers)
    kept = [
        i
        for i in range(len(window))
        if i not in removed and (i - first + 1) % beta and (i - first) % beta
    ]
    return window[kept]


class _Setting:
    """One pilot, De Bruijn order and number of lanes, with the window `width` bits in each."""

    def __init__(
        self, aligner: tp.Aligner, pilot: tp.MarkerPilot, order: int, m: int, width: int
    ) -> None:
        self.pilot, self.order, self.m, self.width = pilot, order, m, width
        self.beta, self.period = marker.settings(pilot)
        # Room for a window at every offset in a period, and an end in mid-block.
        self.length = self.period + width + ((self.period + width) % self.beta == 0)
        self.q_length = pilot.q_length(self.length)
        own = {key: value for key, value in pilot if value is not None}
        self.parameters = {"aligner": aligner.name, "pilot": pilot.name, **own, "order": order}

    def alignment(self, constraint: tp.Constraint | None, missing: int = 0) -> Obligation:
        """With no `constraint`, for any data lanes whose zero runs are shorter than the marker."""
        m, size, n = self.m, self.m * self.width - missing, self.m * self.length - 1
        lengths = [len(range(j, n, m)) for j in range(1, m)]
        sizes = [constraint.data_length(each) if constraint else each for each in lengths]
        edges = np.cumsum([self.q_length, *sizes])

        def run(bits: Array) -> Finding:
            q, *data = np.split(bits, edges[:-1])
            codeword, premise = np.empty(n, bits.dtype), 1
            codeword[::m] = self.pilot.embed(q, self.length)
            for j, (lane, length) in enumerate(zip(data, lengths, strict=True), 1):
                codeword[j::m] = constraint.encode(lane, length) if constraint else lane
            if constraint is None:
                ones = [any_of(sliding_window_view(lane, self.beta)) for lane in data]
                premise = any_of(np.concatenate(ones) ^ 1).item() ^ 1
            windows = sliding_window_view(codeword, size)
            if missing:  # a one adds no marker, so it stands for a bit that is not there
                windows = np.hstack((windows, np.ones((len(windows), missing), bits.dtype)))
            holds = self._hold_markers(marker.deinterleave(windows, m))
            pilots = -np.arange(len(windows)) % m
            wrong = holds ^ (np.arange(m) == pilots[:, None]).astype(np.uint8)

            def where(index: int) -> dict[str, Any]:
                offset = index // m
                return {
                    "offset": offset,
                    "window": windows[offset, :size],
                    "pilot_lane": pilots[offset],
                    "lanes_with_marker": np.flatnonzero(holds[offset]).tolist(),
                }

            return Finding(wrong.ravel(), {"codeword": codeword}, where, premise)

        used = constraint.name if constraint else "any"
        own = {f"constraint.{k}": v for k, v in constraint or () if v is not None}
        return Obligation(
            "local-alignment",
            {**self.parameters, "constraint": used, **own, "m": m, "window": size, "n": n},
            int(edges[-1]),
            run,
            "exactly one lane of a window holds a marker, the pilot's (Lemma 5)",
            instead=(lambda: self.alignment(None, missing)) if constraint else None,
        )

    def extraction(self, missing: int = 0) -> Obligation:
        """`locate_q` takes a number, so the claim includes what number `find_markers` gives it."""
        width, order = self.width - missing, self.order

        def run(q: Array) -> Finding:
            word = self.pilot.embed(q.copy(), self.length)
            windows = sliding_window_view(word, width)
            markers = marker.find_markers(windows, self.beta)
            firsts = -np.arange(len(windows)) % self.period
            places = marker.locate_q(firsts, self.pilot, order)
            faults, pieces = np.ones(len(windows), q.dtype), []
            for offset, (first, at) in enumerate(zip(firsts, places, strict=True)):
                read = windows[offset, at[(at >= 0) & (at < width)]]
                due = q[self.pilot.q_length(offset) :][:order]
                pieces.append({"offset": offset, "window": windows[offset], "read": read})
                pieces[-1] |= {"due": due, "first_marker_due": first}
                if first < markers.shape[1] and len(read) == len(due) == order:
                    early, absent = markers[offset, :first], markers[offset, first : first + 1] ^ 1
                    faults[offset] = any_of(np.concatenate((early, absent, read ^ due))).item()
            return Finding(faults, {"q": q, "pilot": word}, pieces.__getitem__)

        return Obligation(
            "extraction",
            {**self.parameters, "pilot_window": width, "length": self.length},
            self.q_length,
            run,
            "a full De Bruijn window of q is read at every offset (Lemmas 6-8)",
        )

    def printed_extraction(self) -> Obligation:
        """A fault is a wrong bit among those that both have, not just one bit too many."""
        beta, width = self.beta, self.width

        def run(q: Array) -> Finding:
            word = self.pilot.embed(q.copy(), self.length)
            faults, pieces = [], []
            for offset, window in enumerate(sliding_window_view(word, width)):
                if q.dtype == object:  # by marker uniqueness; the replay searches for itself
                    markers = list(range(-offset % self.period, width - beta + 1, self.period))
                else:
                    markers = np.flatnonzero(marker.find_markers(window, beta)).tolist()
                read = printed_algorithm_2(window, markers, beta) if markers else window[:0]
                due = q[self.pilot.q_length(offset) : self.pilot.q_length(offset + width)]
                faults.append(any_of(read[: len(due)] ^ due[: len(read)]).item())
                pieces.append({"offset": offset, "window": window, "read": read, "due": due})
            return Finding(np.array(faults, q.dtype), {"q": q, "pilot": word}, pieces.__getitem__)

        return _must_fail(
            replace(self.extraction(), run=run),
            "extraction-as-printed",
            "Algorithm 2 as printed returns the window's piece of q (Lemma 7)",
        )

    def unconstrained(self) -> Obligation:
        plain = replace(self.alignment(NoConstraint()), instead=None)
        claim = "local alignment needs no constraint on the data"
        return _must_fail(plain, "alignment-unconstrained", claim)

    def under_threshold(self, constraint: tp.Constraint | None) -> Obligation:
        """W is as long as the marker or the De Bruijn window demands; one bit less loses that."""
        claim = "a window one bit under the threshold is enough"
        if self.width == self.period + self.beta - 1:
            short = replace(self.alignment(constraint, missing=1), instead=None)
            return _must_fail(short, "alignment-under-threshold", claim)
        return _must_fail(self.extraction(missing=1), "extraction-under-threshold", claim)

    def _hold_markers(self, lanes: Array) -> Array:
        """Whether each lane of each window holds a marker. Windows share lanes; each runs once."""
        rows = lanes.reshape(-1, lanes.shape[-1])
        keys = [row.tobytes() for row in rows]  # of symbolic bits, their addresses
        distinct = {key: i for i, key in enumerate(keys)}
        holds = any_of(marker.find_markers(rows[list(distinct.values())], self.beta))
        rank = {key: i for i, key in enumerate(distinct)}
        return holds[[rank[key] for key in keys]].reshape(lanes.shape[:-1])


def _must_fail(obligation: Obligation, lemma: str, claim: str) -> Obligation:
    return replace(obligation, lemma=lemma, claim=claim, expected="refuted")


def _loosest(
    aligner: tp.Aligner, pilot: tp.MarkerPilot, constraints: tuple[tp.Constraint, ...]
) -> list[tp.Constraint]:
    """Of each class, the setting with the longest zero runs that the aligner accepts."""
    accepted = [each for each in constraints if aligner.objection(pilot, each) is None]
    ordered = sorted(accepted, key=lambda each: each.longest_zero_run() or 0)
    return sorted({type(each): each for each in ordered}.values(), key=lambda each: each.name)


def _pilot_length(pilot: tp.MarkerPilot, order: int) -> int:
    """The shortest pilot of at least this order."""
    high = 1
    while pilot.order(high) < order and high < 2**62:
        high *= 2
    return bisect.bisect_left(range(high), order, lo=1, key=pilot.order)
