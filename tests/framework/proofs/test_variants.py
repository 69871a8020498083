"""Strangers' components, sound and broken, go through the same door."""

import numpy as np
import pytest

import tornpaper as tp
from support import bits, text
from tornpaper import proofs
from tornpaper_plugins.constraints.rll import Rll
from tornpaper_plugins.pilots.marker_de_bruijn import MarkerDeBruijn

SMALL = {"beta": 4, "period": 12, "m": 3, "order": 4}


def failed(verdicts):
    return {verdict.lemma for verdict in verdicts if not verdict.ok}


class Manchester(tp.Constraint):
    def data_length(self, length):
        return length // 2

    def encode(self, data, length):
        word = np.ones(length, data.dtype)
        word[: 2 * len(data)] = np.stack((data, 1 - data), axis=1).ravel()
        return word

    def decode(self, word, known):
        return word[:-1:2], known[:-1:2]

    def longest_zero_run(self):
        return 2


class Table(Manchester):
    def encode(self, data, length):
        return np.append(np.array([[0, 1], [1, 0]])[data].ravel(), [1] * (length % 2))


class DroppedFramingBit(Rll):
    def encode(self, data, length):
        word = super().encode(data, length)
        word[2 * self.beta - 1] = 0
        return word


class ShortMarker(MarkerDeBruijn):
    def embed(self, q, length):
        pilot = super().embed(q, length)
        pilot[self.beta - 1 :: self.period] = 1
        return pilot


@pytest.mark.parametrize(("cls", "method"), [(Manchester, "z3"), (Table, "enumeration")])
def test_a_sound_constraint_is_proved(cls, method):
    verdicts = proofs.verify(constraint=cls, **SMALL)
    own = [v for v in verdicts if v.parameters.get("constraint") == cls.name and v.method == method]
    assert not failed(verdicts)
    assert {"round-trip", "zero-run-bound"} <= {v.lemma for v in own}
    assert ["00" in v.witness["word"] for v in verdicts if v.lemma == "zero-run-tight"] == [True]
    assert ("local-alignment" in {v.lemma for v in own}) == (method == "z3")
    assert all(bool(v.note) == (method != "z3") for v in own)


def test_a_table_with_one_bad_word_is_refuted():
    class Flawed(Table):
        def encode(self, data, length):
            word = super().encode(data, length)
            word[:8] *= text(data[:4]) != "0110"
            return word

    assert failed(proofs.verify_component(Flawed())) == {"round-trip", "zero-run-bound"}


def test_a_dropped_framing_bit():
    verdicts = proofs.verify(constraint=DroppedFramingBit, **SMALL)
    assert failed(verdicts) == {"zero-run-bound", "local-alignment"}
    verdict = next(v for v in verdicts if v.lemma == "zero-run-bound")
    data, length = bits(verdict.counterexample["data"]), verdict.parameters["length"]
    assert "0000" in text(DroppedFramingBit(beta=4).encode(data, length))


def test_a_short_marker():
    assert failed(proofs.verify_component(ShortMarker(beta=4, period=12))) == {"marker-uniqueness"}
    found = failed(proofs.verify(pilot=ShortMarker, constraint="rll", **SMALL))
    assert found >= {"marker-uniqueness", "local-alignment", "extraction"}


def test_a_decoder_that_does_not_invert():
    class Backwards(Manchester):
        def decode(self, word, known):
            return word[:-1:2][::-1], known[:-1:2]

    assert failed(proofs.verify_component(Backwards())) == {"round-trip"}


def test_a_loose_bound_fails_only_where_it_is_said_to_be_tight():
    class Loose(Manchester):
        def longest_zero_run(self):
            return 3

    class Claimed(Loose):
        tight = True

    assert {v.lemma for v in proofs.verify_component(Loose())} == {"round-trip", "zero-run-bound"}
    assert failed(proofs.verify_component(Claimed())) == {"zero-run-tight"}


def test_a_sequence_that_is_no_embedding():
    class Elsewhere(MarkerDeBruijn):
        def sequence(self, length, stream):
            return stream.bits(length)

    assert failed(proofs.verify_component(Elsewhere(beta=4, period=12))) == {"embedding"}


def test_a_pilot_that_forces_bytes_is_enumerated_at_a_shorter_length():
    class Bytes(MarkerDeBruijn):
        def embed(self, q, length):
            return super().embed(q.astype(np.uint8), length)

    verdicts = proofs.verify_component(Bytes(beta=5, period=15))
    assert {(v.status, v.method) for v in verdicts} == {("proved", "enumeration")}
    assert all(Bytes(beta=5, period=15).q_length(v.parameters["length"]) <= 12 for v in verdicts)


def test_a_word_of_the_wrong_length_is_the_plugins_fault():
    class Short(Manchester):
        def encode(self, data, length):
            return super().encode(data, length)[1:]

    with pytest.raises(tp.PluginError, match="shape"):
        proofs.verify_component(Short())


def test_a_plugins_own_obligation_is_decided():
    class Balanced(Manchester):
        def obligations(self, grid):
            def run(data):
                word = self.encode(data, 20)
                return proofs.Finding(word[::2] ^ word[1::2] ^ 1, {"word": word})

            yield proofs.Obligation("balanced", {"constraint": self.name}, 10, run)

    assert [v.status for v in proofs.verify(constraint=Balanced, lemma="balanced")] == ["proved"]


@pytest.mark.parametrize(
    ("kind", "spec"),
    [("pilot", "de-bruijn"), ("aligner", "long-window"), ("channel", "torn-paper:p=0.1")],
)
def test_nothing_applies(kind, spec):
    assert proofs.verify_component(tp.component(kind, spec)) == []


@pytest.mark.parametrize(("kind", "spec"), [("constraint", "rll"), ("pilot", "marker-de-bruijn")])
def test_open_parameters_are_refused(kind, spec):
    with pytest.raises(tp.InputError, match="needs beta"):
        proofs.verify_component(tp.component(kind, spec))
