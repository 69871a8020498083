"""The kit, against components that are broken in one way each."""

import functools
import operator
import os

import numpy as np
import pytest

import tornpaper as tp
from tornpaper import _registry
from tornpaper.testing import CheckError, check


def variant(kind, name, /, **methods):
    """A subclass of a built-in. Each method is given its parent's, bound, as first argument."""
    parent = _registry.find(kind, name).cls

    def override(key):
        def method(self, *arguments):
            return methods[key](getattr(parent, key).__get__(self), *arguments)

        method.__name__ = key
        return method

    return type("Broken", (parent,), {"__module__": __name__, **{k: override(k) for k in methods}})


def failure(kind, component):
    with pytest.raises(CheckError) as caught:
        check(kind, component)
    return str(caught.value)


def zeroing(array, result):
    result = np.copy(result)
    array[:] = 0
    return result


class Proxy:
    """A built code whose decoder is replaced."""

    def __init__(self, code, decode):
        self.encode, self.decode = code.encode, functools.partial(decode, code)


def decoding(decode):
    return {"build": lambda build, *arguments: Proxy(build(*arguments), decode)}


def guess(code, word, known):
    try:
        return code.decode(word, known)
    except tp.DecodeError:
        return word[: code.k]


def timid(code, word, known):
    if not known.all():
        raise tp.DecodeError("erased")
    return code.decode(word, known)


def refuse(*_):
    raise tp.DesignError("not this size")


def fresh(count):
    return np.random.default_rng().integers(0, 2, count, dtype=np.uint8)


def drops_first(align, fragments, known):
    return np.where(fragments.lengths % 2, -1, align(fragments, known))


def first_match(_, fragments, known):
    """Takes the first place where the pilot agrees, without asking if there is another."""
    m, pilot = known.frame.m, known.lanes[0].tobytes()
    return np.array([max(-1, m * pilot.find(piece[::m].tobytes())) for piece in fragments])


BROKEN = {
    "pilot, short": (
        ("pilot", "random", {"sequence": lambda f, n, stream: f(n - n % 2, stream)}),
        ("must return 1 values", "length = 1\n"),
    ),
    "pilot, wrong type": (
        ("pilot", "random", {"sequence": lambda f, n, stream: f(n, stream).astype(int)}),
        ("gave int64",),
    ),
    "pilot, unseeded": (
        ("pilot", "random", {"sequence": lambda f, n, stream: fresh(n)}),
        ("same seed, same result",),
    ),
    "pilot, another in each process": (
        ("pilot", "random", {"sequence": lambda f, n, stream: f(n, stream.child(os.getpid()))}),
        ("another process gives another result",),
    ),
    "pilot, false marker": (
        ("pilot", "marker-de-bruijn", {"sequence": lambda f, n, stream: f(n, stream) * 0}),
        ("a marker is false or missing at 1", "length = 5\n"),
    ),
    "pilot, windows repeat": (
        ("pilot", "marker-de-bruijn", {"order": lambda f, n: 2}),
        ("2 bits repeat",),
    ),
    "constraint, false bound": (
        ("constraint", "none", {"longest_zero_run": lambda f: 5}),
        ("longest_zero_run() is 5", "length = 6\n", "data = 000000"),
    ),
    "constraint, no round trip": (
        ("constraint", "none", {"encode": lambda f, data, n: data[::-1]}),
        ("round trip", "length = 2\n", "data = 01"),
    ),
    "constraint, hides erasures": (
        ("constraint", "rll", {"decode": lambda f, word, known: f(word, known | True)}),
        ("wrong but marked as known", "length = 1\n", "known = 0"),
    ),
    "constraint, mask follows the word": (
        (
            "constraint",
            "rll",
            {"decode": lambda f, word, known: f(word, known & (len(word) < 4 or word[3] == 1))},
        ),
        ("`known` alone", "length = 4\n"),
    ),
    "constraint, changes its input": (
        ("constraint", "rll", {"encode": lambda f, data, n: zeroing(data, f(data, n))}),
        ("encode() changed its input from 1 to 0",),
    ),
    "constraint, carries nothing": (
        (
            "constraint",
            "none",
            {
                "data_length": lambda f, n: 0,
                "encode": lambda f, data, n: np.ones(n, np.uint8),
                "decode": lambda f, word, known: (word[:0], known[:0]),
            },
        ),
        ("nothing could be tried",),
    ),
    "erasure, guesses": (
        ("erasure", "random-linear", decoding(guess)),
        ("no silently wrong decode", "n = 1\n", "known = 0"),
    ),
    "erasure, weaker than it says": (
        ("erasure", "random-linear", decoding(timid)),
        ("designs would miss their target", "erased = 1"),
    ),
    "erasure, refuses all": (
        ("erasure", "random-linear", {"build": refuse}),
        ("nothing could be tried", "not this size"),
    ),
    "channel, cut at the end": (
        ("channel", "torn-paper", {"cuts": lambda f, n, rng: np.append(f(n, rng), n)}),
        ("must increase and lie in 1 to 1", "n = 2\n"),
    ),
    "channel, unseeded": (
        ("channel", "torn-paper", {"cuts": lambda f, n, rng: np.flatnonzero(fresh(n - 1)) + 1}),
        ("same seed, same result",),
    ),
    "channel, denies its losses": (
        ("channel", "lost-pieces", {"loses_pieces": lambda f: False}),
        ("loses_pieces() is false",),
    ),
    "channel, capacity above one": (
        ("channel", "torn-paper", {"capacity": lambda f, n: 1 / f(n)}),
        ("capacity() is 1.1",),
    ),
    "channel, refuses all": (
        ("channel", "torn-paper", {"cuts": refuse}),
        ("nothing could be tried", "not this size"),
    ),
    "aligner, first match": (
        ("aligner", "unique-match", {"align": first_match}),
        ("it misplaced the 1 bits from 1 at 0", "n = 2\n", "cuts = [1]"),
    ),
    "aligner, never places": (
        ("aligner", "unique-match", {"align": lambda f, pieces, known: np.full(len(pieces), -1)}),
        ("never placed a fragment",),
    ),
    "aligner, false threshold": (
        ("aligner", "long-window", {"align": lambda f, *given: drops_first(f, *given)}),
        ("gave up on fragments",),
    ),
    "aligner, changes the fragments": (
        ("aligner", "marker", {"align": lambda f, ps, known: zeroing(ps.bits, f(ps, known))}),
        ("align() changed its input",),
    ),
    "aligner, objects to all": (
        ("aligner", "marker", {"objection": lambda f, pilot, constraint: "never content"}),
        ("nothing could be tried", "never content"),
    ),
}


@pytest.mark.parametrize(("fault", "signs"), BROKEN.values(), ids=BROKEN)
def test_a_broken_component_fails_with_its_smallest_input(fault, signs):
    kind, name, methods = fault
    report = failure(kind, variant(kind, name, **methods))
    assert [sign for sign in signs if sign not in report] == [], report


def one_bit(*, only=None, design=None, decode=None):
    """A scheme that repeats one bit n times; without arguments it is sound."""

    class Codec:
        def __init__(self, n):
            self.n = n

        def encode(self, message):
            return message.repeat(self.n)

        def decode(self, fragments):
            return decode(fragments, self.n) if decode else fragments[0][:1].copy()

    class OneBit(tp.Scheme):
        tag: int = 0

        def design(self, goal):
            if only not in (None, goal.n):
                raise tp.DesignError("not this size")
            return goal.code(design(self) if design else self.replace(k=1))

        def build(self, n, stream):
            return Codec(n)

    return OneBit


def only_uncut(fragments, n):
    if len(fragments) > 1:
        raise tp.DecodeError("torn")
    return fragments[0][:1].copy()


@pytest.mark.parametrize(
    ("fault", "sign"),
    [
        ({"decode": lambda pieces, n: 1 - pieces[0][:1]}, "decodes to the wrong message 1"),
        ({"decode": only_uncut}, "it promised a block error of 0.05"),
        ({"decode": lambda pieces, n: pieces.bits[[n - 1]]}, "IndexError"),
        ({"decode": lambda pieces, n: zeroing(pieces.bits, pieces.bits[:1])}, "changed its input"),
        ({"design": lambda s: s.replace(k=1, tag=fresh(10**6).sum())}, "same seed, same design"),
        ({"design": lambda s: s}, "design() must set k"),
        ({"only": 7}, "nothing could be tried: not this size"),
    ],
)
def test_a_broken_scheme_fails(fault, sign):
    assert sign in failure("scheme", one_bit(**fault))


def test_a_scheme_must_keep_a_given_k():
    scheme = one_bit(design=lambda s: s.replace(k=1))(k=2)
    assert "asked for k = 2, it designed k = 1" in failure("scheme", scheme)


@pytest.mark.parametrize("only", [None, 16, 4096])
def test_the_kit_finds_a_length_that_a_scheme_serves(only, scratch_registry):
    findings = check("scheme", tp.register(one_bit(only=only)))
    assert {finding.status for finding in findings} == {"passed"}
    assert findings[0].cases == (1 if only else 4)


def test_the_kit_finds_the_one_size_of_an_erasure_code():
    def build(parent, n, k, stream):
        return parent(n, k, stream) if (n, k) == (23, 12) else refuse()

    findings = check("erasure", variant("erasure", "random-linear", build=build))
    assert all(finding.cases for finding in findings[:-1])


def test_an_exception_comes_with_its_traceback_and_a_shrunk_input():
    class Fussy(_registry.find("constraint", "none").cls):
        def encode(self, data, length):
            if length > 20 and data[3] and data[17]:
                raise KeyError("no such block")
            return data

    report = failure("constraint", Fussy)
    assert 'raise KeyError("no such block")' in report
    assert report.endswith("length = 21\n  data = 000100000000000001000")


def test_z3_finds_a_long_run_that_no_sample_meets():
    class Needle(_registry.find("constraint", "rll").cls):
        def encode(self, data, length):
            word = super().encode(data, length)
            if length == 48:  # the first one is dropped, for one pattern of the next 30 bits
                pattern = tp.Stream(5).bits(30).astype(data.dtype)
                word[15] = functools.reduce(operator.or_, data[15:45] ^ pattern)
            return word

    report = failure("constraint", Needle(beta=16))
    assert "refuted by z3" in report
    assert "lemma = zero-run-bound" in report


def test_open_parameters_are_tried_as_a_design_would_choose_them():
    class Open(_registry.find("constraint", "rll").cls):
        example = ""

        def decode(self, word, known):
            return super().decode(word, known | (self.beta > 20))

    assert failure("constraint", Open).startswith("open:beta=23 fails")


def test_what_cannot_be_pickled_fails():
    class Locked(tp.Pilot):
        @functools.cached_property
        def seeds(self):
            return (seed for seed in range(3))

        def sequence(self, length, stream):
            return stream.bits(length) if self.seeds else None

    assert "cannot pickle" in failure("pilot", Locked)


def test_a_parameter_that_specs_cannot_hold_fails():
    class Tabled(tp.Pilot):
        table: tuple[tuple[int, ...], ...] = ((0, 1), (1, 0))

        def sequence(self, length, stream):
            return stream.bits(length)

    assert "its spec reads back" in failure("pilot", Tabled)


def test_a_rule_that_does_not_apply_is_skipped_not_passed():
    channel = tp.channel("lost-pieces:p=0.1", deletion=lambda kappa: 0.5)
    skipped = [finding for finding in check("channel", channel) if finding.status == "skipped"]
    assert [(finding.rule, finding.cases) for finding in skipped] == [("its spec reads back", 0)]
