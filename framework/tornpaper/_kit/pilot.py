"""The contract of a pilot."""

from collections.abc import Iterator

import numpy as np

from .._bits import Bits
from .._interfaces.pilot import MarkerPilot, Pilot
from .._stream import Stream
from .contract import LENGTHS, Contract, call, vector, words
from .lemmas import lemmas
from .rules import Case, Rule, require, show


class PilotContract(Contract[Pilot]):
    """Exactly the bits asked for; with markers, also what an aligner relies on."""

    def cases(self) -> Iterator[Case]:
        return ({"length": length, "seed": seed} for length in LENGTHS for seed in (0, 1))

    def observe(self, length: int, seed: int) -> list[Bits]:
        sequence = self.component.sequence(length, Stream(seed))
        return [vector(sequence, length, np.uint8, "sequence()")]

    def rules(self) -> Iterator[Rule]:
        marked = isinstance(self.component, MarkerPilot)
        if marked:
            yield Rule("markers every period, and nowhere else", self._markers, self.cases)
            yield Rule("carries q, whose windows are distinct", self._carries, self.cases)
        if marked or type(self.component).obligations is not Pilot.obligations:
            yield lemmas(self.component)

    def _markers(self, length: int, seed: int) -> None:
        assert isinstance(self.component, MarkerPilot)
        beta, period = self.component.beta, self.component.period
        require(beta and period, "options() must choose beta and period")
        assert beta is not None
        assert period is not None
        (pilot,) = self.observe(length, seed)
        text, marker = pilot.tobytes(), bytes(beta)
        found = [i for i in range(length) if text.startswith(marker, i)]
        wrong = set(found) ^ set(range(0, length - beta + 1, period))
        require(not wrong, f"a marker is false or missing at {min(wrong or [0])} in {show(pilot)}")

    def _carries(self, length: int, seed: int) -> None:
        layout = self.component
        assert isinstance(layout, MarkerPilot)
        (pilot,) = self.observe(length, seed)
        size, order = layout.q_length(length), layout.order(length)

        def embed(q: Bits) -> Bits:
            bits: Bits = vector(call(layout.embed, q, length), length, np.uint8, "embed()")
            return bits

        places = embed(np.zeros(size, np.uint8)) != embed(np.ones(size, np.uint8))
        q = pilot[places]
        for word in words(size):
            require(np.array_equal(embed(word)[places], word), f"embed() loses q = {show(word)}")
        require(np.array_equal(embed(q), pilot), "sequence() is not what embed() makes of its q")
        windows = [q[i : i + order].tobytes() for i in range(size - order + 1)]
        require(len(set(windows)) == len(windows), f"{order} bits repeat in q = {show(q)}")
