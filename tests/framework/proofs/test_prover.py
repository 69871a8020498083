"""The guards against empty proofs."""

import contextlib
import itertools
import operator

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tornpaper.proofs import Finding, Obligation, any_of
from tornpaper.proofs._prover import Prover

NEEDLE = np.array([1, 0, 0, 1, 1, 0, 1, 0] * 5, np.uint8)
OPERATIONS = [operator.or_, operator.and_, operator.xor, operator.mul, lambda a, _: 1 - a]


def decide(inputs, run, timeout=30, **more):
    return Prover(timeout).decide(Obligation("test", {}, inputs, run, **more))


def is_needle(bits):
    return any_of((bits ^ NEEDLE[: len(bits)])[None]) ^ 1


@given(st.lists(st.tuples(st.sampled_from(OPERATIONS), st.integers(0), st.integers(0)), min_size=1))
def test_z3_agrees_with_the_truth_table(program):
    def run(bits):
        wires = [*bits, np.uint8(0), np.uint8(1)]
        for operation, a, b in program:
            wires.append(operation(wires[a % len(wires)], wires[~b % len(wires)]))
        return Finding(np.array(wires[-1:], bits.dtype), {"bits": bits})

    table = [run(np.array(x, np.uint8)).faults[0] for x in itertools.product((0, 1), repeat=3)]
    verdict = decide(3, run)
    assert (verdict.status, verdict.method) == ("refuted" if any(table) else "proved", "z3")


def test_one_bad_input_among_many_is_found():
    verdict = decide(40, lambda bits: Finding(is_needle(bits), {"bits": bits}))
    assert verdict.counterexample["bits"] == "10011010" * 5
    assert not verdict.ok


@pytest.mark.parametrize("convert", [lambda bits: bits, lambda bits: bits.astype(np.uint8)])
def test_a_premise_that_nothing_meets_proves_nothing(convert):
    def claim(premise):
        return decide(2, lambda x: Finding(convert(x)[:1], {}, premise=premise(*convert(x))))

    assert claim(lambda a, b: (a ^ 1) & b).status == "proved"
    assert claim(lambda a, b: a & b).status == "refuted"
    empty = claim(lambda a, b: (a ^ 1) & a)
    assert empty.status == "unknown"
    assert "no input meets the premise" in empty.note


def test_checking_no_place_proves_nothing():
    assert decide(3, lambda bits: Finding(bits[:0], {})).status == "unknown"


def swallowing(bits):
    with contextlib.suppress(Exception):
        return [int(bit) for bit in bits] == NEEDLE[: len(bits)].tolist()
    return False


@pytest.mark.parametrize(
    "hit",
    [
        lambda bits: all(a == b for a, b in zip(bits, NEEDLE, strict=False)),
        lambda bits: all(bool(a) is bool(b) for a, b in zip(bits, NEEDLE, strict=False)),
        lambda bits: tuple(bits) in {tuple(NEEDLE[: len(bits)])},
        lambda bits: ("10011010" * 5).startswith("".join(map(str, bits))),
        lambda bits: np.array_equal(bits, NEEDLE[: len(bits)]),
        swallowing,
    ],
)
def test_code_that_branches_on_a_bit_is_enumerated_or_unknown(hit):
    def run(bits):
        return Finding(np.array([hit(bits)], np.uint8), {"bits": bits})

    few, many = decide(8, run), decide(40, run)
    assert (few.method, few.counterexample["bits"]) == ("enumeration", "10011010")
    assert (many.status, many.ok) == ("unknown", False)


def test_a_symbolic_run_that_differs_from_the_plain_one_is_not_trusted():
    def run(bits):
        word = bits ^ bits if bits.dtype == object else bits
        return Finding(is_needle(word), {"word": word})

    verdict = decide(40, run)
    assert verdict.status == "unknown"
    assert "other results" in verdict.note


def test_a_counterexample_that_does_not_replay_refutes_nothing():
    def run(bits):
        return Finding(is_needle(bits) if bits.dtype == object else bits[:1] & 0, {})

    verdict = decide(40, run, expected="refuted")
    assert (verdict.status, verdict.ok, verdict.counterexample) == ("unknown", False, None)


def test_a_time_out_is_unknown():
    def pigeons(bits):  # 13 never fit into 12 holes, which takes a solver very long to see
        sits = bits.reshape(13, 12)
        shared = [sits[a] & sits[b] for a, b in itertools.combinations(range(13), 2)]
        return Finding(any_of(np.concatenate((any_of(sits) ^ 1, *shared))[None]) ^ 1, {})

    assert decide(13 * 12, pigeons, timeout=0.01).status == "unknown"
    assert decide(12, lambda x: Finding(x.astype(np.uint8) & 0, {}), 1e-9).status == "unknown"


def test_a_claim_of_existence():
    found = decide(40, lambda bits: Finding(is_needle(bits), {"bits": bits}), exists=True)
    assert (found.status, found.witness["bits"]) == ("proved", "10011010" * 5)
    assert decide(4, lambda bits: Finding(bits & 0, {}), exists=True).status == "refuted"


def test_an_error_on_plain_bits_is_raised():
    with pytest.raises(ZeroDivisionError):
        decide(2, lambda bits: 1 / 0)
