import math
import re
import subprocess
import sys

import numpy as np
import pytest

import tornpaper as tp
from stored_file import CHANNEL
from tornpaper import _registry


def formula(rate, serves=lambda n: True, error=None):
    """A scheme whose designs are a formula, and the list of the lengths that it is asked for."""
    asked = []

    class Formula(tp.Scheme):
        def design(self, goal):
            asked.append(goal.n)
            k = int(goal.n * rate(goal.n))
            if k < 1 or not serves(goal.n):
                raise tp.DesignError("not at this length")
            return goal.code(self.replace(k=k), error)

        def build(self, n, stream):
            raise NotImplementedError

    return Formula(), asked


class Chunks(tp.Channel):
    """Knows no capacity, and needs a codeword of some length."""

    least: int = 64

    def cuts(self, n, rng):
        if n < self.least:
            raise tp.DesignError("too short")
        return np.arange(200, n, 200)


RATES = {
    "strong": (CHANNEL, lambda n: 0.91 - 9 / n**0.5),
    "weak": (CHANNEL, lambda n: 0.52 - 11 / n**0.5),
    "flat": (CHANNEL, lambda n: 0.4),
    "fixed p": ("torn-paper:p=0.02", lambda n: 0.9 * math.exp(-0.02 * math.log2(n)) - 9 / n**0.5),
    "no capacity": (Chunks(), lambda n: 0.8 - 5 / n**0.5),
}


@pytest.mark.parametrize("size", [0, 1000, 50_000, 2_000_000])
@pytest.mark.parametrize("case", RATES)
def test_the_code_is_short_and_a_long_one_is_designed_once(case, size):
    channel, rate = RATES[case]
    scheme, asked = formula(rate)
    code, needed = tp.design_for_bytes(size, channel, scheme=scheme), 8 * (size + 13)
    assert code.k >= needed
    assert code.target == 1e-4
    shorter = int(code.n / 1.2)
    assert shorter * rate(shorter) < needed
    assert len(asked) <= 5
    assert size < 50_000 or [n for n in asked if n > 2**14] == [code.n]


@pytest.mark.parametrize(
    ("size", "serves"),
    [
        (0, lambda n: n <= 256),
        (0, lambda n: n >= 5000),
        (5, lambda n: n <= 300),
        (200, lambda n: n <= 3500),
        (200, lambda n: 3000 <= n <= 4096),
        (200, lambda n: n.bit_count() == 1),
        (20_000, lambda n: n >= 2**19),
    ],
)
def test_a_scheme_may_serve_only_some_lengths(size, serves):
    code = tp.design_for_bytes(size, CHANNEL, scheme=formula(lambda n: 0.5, serves)[0])
    assert code.k >= 8 * (size + 13)
    assert not any(map(serves, range(16 * (size + 13), int(code.n / 1.35))))


def test_a_scheme_may_serve_only_lengths_below_the_first_guess():
    scheme, _ = formula(lambda n: 0.85, lambda n: n <= 400)
    assert tp.design_for_bytes(20, CHANNEL, scheme=scheme).k >= 8 * 33


@pytest.mark.parametrize(
    ("size", "longest", "message"),
    [(0, 40, "were tried"), (300, 4096, "largest found holds"), (10**6, 4096, "holds 243")],
)
def test_a_scheme_for_short_codes_gives_its_reason(size, longest, message):
    scheme, asked = formula(lambda n: 0.5, lambda n: n <= longest)
    with pytest.raises(tp.DesignError, match=f"{message}.*not at this length"):
        tp.design_for_bytes(size, CHANNEL, scheme=scheme)
    assert len(asked) <= 14


@pytest.mark.parametrize(("size", "designs"), [(10**12, 0), (8 * 10**6, 0), (5 * 10**6, 2)])
def test_too_large_is_refused_without_a_long_design(size, designs):
    scheme, asked = formula(lambda n: 0.5)
    with pytest.raises(tp.DesignError, match=r"limit is n = 2\^26") as refusal:
        tp.design_for_bytes(size, CHANNEL, scheme=scheme)
    assert len(asked) == designs
    assert max(asked, default=0) <= 2**14
    limit = int(re.search(r"about ([\d,]+) bytes", str(refusal.value))[1].replace(",", ""))
    assert limit == pytest.approx(2**23 * (0.5 if designs else math.exp(-0.1)), rel=0.02)
    if designs:
        assert tp.design_for_bytes(limit, CHANNEL, scheme=scheme).n <= 2**26


@pytest.mark.parametrize("channel", ["lost-pieces:alpha=0.1,loss=1", Chunks(least=2**27)])
def test_a_channel_that_carries_nothing_is_refused(channel):
    with pytest.raises(tp.DesignError, match="too few bits arrive"):
        tp.design_for_bytes(0, channel)


def test_no_parameter_voids_the_target():
    with pytest.raises(tp.InputError, match="k=500 would replace the error target"):
        tp.design_for_bytes(1, CHANNEL, scheme="successive:k=500")
    with pytest.raises(tp.DesignError, match=r"about 0\.3, above the target 0\.0001"):
        tp.design_for_bytes(1, CHANNEL, scheme=formula(lambda n: 0.9, error=0.3)[0])


@pytest.mark.parametrize("size", [-1, 1.5, b"data", None])
def test_the_size_is_a_count(size):
    with pytest.raises(tp.InputError, match="size in bytes"):
        tp.design_for_bytes(size, CHANNEL)


def test_importing_is_light():
    script = "import sys, tornpaper; tornpaper.encode_bytes; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "tornpaper._storage" in loaded
    assert not {"numba", "scipy", "galois", "joblib"} & set(loaded)


def built_in(kind):
    entries = _registry.entries()
    return [e.cls for e in entries if e.cls.kind == kind and e.package == "tornpaper"]


def round_trips(code, data):
    strand = tp.encode_bytes(data, code)
    return tp.decode_bytes(code.channel.transmit(strand, np.random.default_rng(0)), code) == data


@pytest.mark.slow
@pytest.mark.parametrize("scheme", built_in("scheme"), ids=lambda cls: cls.name)
def test_every_scheme_that_has_a_code_stores_a_file(scheme):
    channel = "torn-paper:alpha=0.05"
    if scheme.name == "random-code":  # its k never reaches the header's length
        with pytest.raises(tp.DesignError, match="none holds the header"):
            tp.design_for_bytes(8, channel, scheme=scheme.name, target=0.05)
    else:
        code = tp.design_for_bytes(8, channel, scheme=scheme.name, target=0.05)
        assert round_trips(code, bytes(8))


@pytest.mark.slow
@pytest.mark.parametrize("channel", built_in("channel"), ids=lambda cls: cls.name)
def test_every_channel_carries_a_file(channel):
    assert round_trips(tp.design_for_bytes(300, _registry.example(channel)), b"abc" * 100)
