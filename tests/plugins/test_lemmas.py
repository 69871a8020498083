"""The obligations of `tornpaper verify`, and their counterexamples on the real functions."""

import functools

import numpy as np
import pytest

import tornpaper as tp
from support import bits, knowledge, text, weave
from tornpaper import proofs
from tornpaper_plugins.aligners import marker
from tornpaper_plugins.aligners._marker_proofs import printed_algorithm_2
from tornpaper_plugins.pilots.marker_de_bruijn import MarkerDeBruijn

BETAS = [3, 4, *(pytest.param(beta, marks=pytest.mark.slow) for beta in range(5, 13))]
SMALL = {"beta": 4, "period": 12, "m": 3, "constraint": "rll", "pilot": "marker-de-bruijn"}
PROVED = ["round-trip", "zero-run-bound", "zero-run-tight", "marker-uniqueness", "embedding"]
REFUTED = ["marker-uniqueness", "extraction-as-printed", "alignment-unconstrained"]


@functools.cache
def verdicts(beta):
    return proofs.verify(beta=beta)


def of(beta, lemma, status):
    return [v for v in verdicts(beta) if (v.lemma, v.status) == (lemma, status)]


def runs(word, beta):
    return [i for i in range(len(word)) if word.startswith("0" * beta, i)]


@pytest.mark.parametrize("beta", BETAS)
def test_every_obligation(beta):
    assert [v for v in verdicts(beta) if not v.ok or v.method != "z3"] == []
    assert all(of(beta, lemma, "proved") for lemma in PROVED)
    assert all(of(beta, lemma, "refuted") for lemma in REFUTED)
    witnesses = {
        v.parameters["constraint"]: v.witness for v in of(beta, "zero-run-tight", "proved")
    }
    for name, longest in ("rll", beta - 1), ("rll-framed", beta - 2):
        assert max(map(len, witnesses[name]["word"].split("1"))) == longest
    aligned = [v.parameters for v in of(beta, "local-alignment", "proved")]
    reached = {(p["period"], p["m"], p["order"]) for p in aligned if p["constraint"] == "rll"}
    assert reached == {(k * beta, m, o) for k in range(2, 7) for m in range(2, 7) for o in (4, 16)}
    assert len(of(beta, "extraction", "proved")) == 10
    assert sum(v.lemma.endswith("under-threshold") for v in verdicts(beta)) == 10


def test_false_markers_are_in_the_real_pilot():
    found = of(4, "marker-uniqueness", "refuted")
    assert [v.parameters["period"] for v in found] == [p for p in range(8, 25) if p % 4]
    for verdict in found:
        period, length = verdict.parameters["period"], verdict.parameters["length"]
        unchecked = MarkerDeBruijn.model_construct(beta=4, period=period)
        pilot = text(unchecked.embed(bits(verdict.counterexample["q"]), length))
        assert any(start % period for start in runs(pilot, 4))


@pytest.mark.parametrize("lemma", ["alignment-unconstrained", "alignment-under-threshold"])
def test_the_windows_shown_do_not_give_away_the_pilot(lemma):
    found = of(4, lemma, "refuted")
    assert found
    for verdict in found:
        shown, m = verdict.counterexample, verdict.parameters["m"]
        assert shown["codeword"].startswith(shown["window"], shown["offset"])
        marked = [j for j in range(m) if runs(shown["window"][j::m], 4)]
        assert marked == shown["lanes_with_marker"] != [-shown["offset"] % m]


def test_a_window_under_the_threshold_holds_too_little_of_q():
    found = of(4, "extraction-under-threshold", "refuted")
    assert found
    assert all(len(v.counterexample["read"]) == v.parameters["order"] - 1 for v in found)


def test_the_printed_algorithm_leaks_a_cut_marker():
    pilot, q = MarkerDeBruijn(beta=4, period=12), bits("0000100110101111")
    window = pilot.embed(q, 48)[2:20]
    assert (text(window), runs(text(window), 4)) == ("001001100100001101", [10])
    assert text(printed_algorithm_2(window, [10], 4)) == "0000010"
    assert text(window[marker.locate_q(np.array([10]), pilot, 6)[0]]) == "000010" == text(q[:6])


def test_the_printed_definition_skips_bits_and_runs_past_the_end():
    pilot, q = MarkerDeBruijn(beta=4, period=12), bits("0000100110101111")
    framed = text(tp.component("constraint", "rll-framed:beta=4").encode(q, 32))
    assert framed == "10011001110110111101110111111111"
    printed = ["0000" + framed[12 * t : 12 * t + 8] for t in range(4)]
    assert printed == ["000010011001", "000010111101", "000011111111", "0000"]
    assert text(pilot.embed(q, 48)) == "".join("0000" + framed[8 * t :][:8] for t in range(4))


@pytest.mark.parametrize(
    ("name", "spoil", "lemma"),
    [
        ("deinterleave", lambda f: lambda w, m: f(w, m)[:, ::-1], "local-alignment"),
        ("find_markers", lambda f: lambda lanes, beta: f(lanes, beta - 1), "local-alignment"),
        ("locate_q", lambda f: lambda *given: f(*given)[:, ::-1], "extraction"),
    ],
)
def test_what_breaks_the_real_aligner_breaks_its_proof(monkeypatch, name, spoil, lemma):
    aligner = marker.Marker()
    known = knowledge(aligner, 600, 3, "marker-de-bruijn:beta=4,period=12", "rll:beta=4")
    word, size = weave(known.frame, known.lanes[0], 0), aligner.threshold(known.frame)
    fragments = tp.Fragments.of(word[start : start + size] for start in range(100))
    assert aligner.align(fragments, known).tolist() == list(range(100))
    monkeypatch.setattr(marker, name, spoil(getattr(marker, name)))
    assert aligner.align(fragments, known).tolist() != list(range(100))
    assert "refuted" in {v.status for v in proofs.verify(lemma=lemma, **SMALL)}


@pytest.mark.parametrize("change", [-1, 1])
def test_a_threshold_that_is_off_by_one_is_noticed(change):
    class Off(marker.Marker):
        def threshold(self, frame):
            return super().threshold(frame) + change * frame.m

    wrong = [v for v in proofs.verify(aligner=Off, **SMALL) if not v.ok]
    assert {v.status for v in wrong} == {"refuted" if change < 0 else "proved"}


def test_another_align_inherits_no_proof():
    class Other(marker.Marker):
        def align(self, fragments, known):
            return np.zeros(len(fragments), np.int64)

    assert proofs.verify_component(Other()) == []
    assert len(proofs.verify_component(marker.Marker())) > 20
