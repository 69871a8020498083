import json
import math

import pytest

import tornpaper as tp
from tornpaper import theory

# Liu and Raviv, Table I: α; the baseline's m and rate; local alignment's; the capacity.
TABLE = [
    (0.1, 4, 0.607, 6, 0.732, 0.905),
    (0.2, 3, 0.442, 4, 0.607, 0.819),
    (0.3, 2, 0.331, 3, 0.515, 0.741),
    (0.4, 2, 0.262, 3, 0.442, 0.670),
    (0.5, 2, 0.203, 3, 0.372, 0.607),
    (0.6, 2, 0.154, 2, 0.331, 0.549),
    (0.7, 2, 0.116, 2, 0.296, 0.497),
    (0.8, 2, 0.086, 2, 0.262, 0.449),
    (0.9, 2, 0.063, 2, 0.231, 0.407),
    (1.0, 2, 0.046, 2, 0.203, 0.368),
    (1.1, 2, 0.033, 2, 0.177, 0.333),
    (1.2, 2, 0.024, 2, 0.154, 0.301),
    (1.3, 2, 0.017, 2, 0.134, 0.273),
    (1.4, 2, 0.012, 2, 0.116, 0.247),
    (1.5, 2, 0.009, 2, 0.100, 0.223),
]
EXAMPLE = "lost-pieces:alpha=0.1,threshold=10,loss=0.2,safe=20"


def rows(cli, *arguments):
    outcome = cli("rates", "--json", *arguments)
    assert outcome.returncode == 0, outcome.stderr
    return json.loads(outcome.stdout)


def test_the_default_is_the_papers_table(cli):
    lines = cli("rates").stdout.splitlines()[1:16]
    for row, line, printed in zip(rows(cli), lines, TABLE, strict=True):
        old, new = row["shomorony-vahid"], row["local-alignment"]
        found = row["alpha"], old["m"], old["rate"], new["m"], new["rate"], row["capacity"]
        assert tuple(round(value, 3) for value in found) == printed
        assert f"{printed[2]:.3f} ({printed[1]})" in line
        assert f"{printed[4]:.3f} ({printed[3]})" in line


def test_finite_rates_stand_beside_the_limits(cli):
    arguments = "--alpha", 1, "-n", "2^16", "-n", "2^40"
    short, long = rows(cli, *arguments)
    assert (short["n"], long["n"], long["p"]) == (2**16, 2**40, 1 / 40)
    assert short["local-alignment"]["rate"] == long["local-alignment"]["rate"]
    assert short["successive"]["finite"] is None
    lines = [line.split() for line in cli("rates", *arguments).stdout.splitlines() if "2^" in line]
    assert [line[-1] for line in lines] == ["shomorony-vahid", "local-alignment"]


def test_lost_pieces_and_the_gap(cli):
    (row,) = rows(cli, "--channel", EXAMPLE, "--gap", "-n", "2^20")
    assert row["capacity"] == pytest.approx(0.63767, abs=5e-6)
    assert row["local-alignment"]["gap"] == pytest.approx(0.03484, abs=5e-6)
    assert row["local-alignment"]["finite"] is None
    for each in row["gaps"]:
        direct = theory.gap(0.1, each["m"], lambda k: 1 if k < 10 else 0.2 * (k < 20), [10, 20])
        assert each["gap"] == pytest.approx(direct, rel=1e-6)
        assert each["bound"] == pytest.approx(math.exp(-0.1 * each["m"]) / each["m"])
    assert "0.60283 (10)" in cli("rates", "--channel", EXAMPLE, "--gap").stdout


def test_a_channel_given_by_p_is_read_at_n(cli):
    (row,) = rows(cli, "--channel", "torn-paper:p=0.005", "-n", "2^20")
    assert row["alpha"] == pytest.approx(0.1)
    assert row["local-alignment"]["finite"]["m"] == 4


@pytest.mark.usefixtures("scratch_registry")
def test_a_plugins_rate_shows_up(cli):
    @tp.register
    class Half(tp.Scheme):
        def design(self, goal): ...

        def build(self, n, stream): ...

        def limit(self, channel, n):
            return tp.Limit(channel.capacity(n) / 2)

    assert rows(cli, "--alpha", 1)[0]["half"]["rate"] == pytest.approx(math.exp(-1) / 2)
    assert "0.184" in cli("rates", "--alpha", 1).stdout


def test_a_named_scheme_is_shown_even_with_no_rate(cli):
    arguments = "--alpha", 0.1, "--scheme", "local-alignment:m=2", "--scheme", "nested-vt"
    (row,) = rows(cli, *arguments)
    assert (row["local-alignment:m=2"]["m"], row["nested-vt"]["rate"]) == (2, None)
    assert cli("rates", *arguments).stdout.splitlines()[1].endswith("(2)            -")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--alpha", "0"], "above 0"),
        (["--alpha", "-1"], "above 0"),
        (["--alpha", "nan"], "above 0"),
        (["-n", "2^300"], "2^256"),
        (["--alpha", "20", "-n", "1024"], "above 1"),
        (["--target", "2"], "between 0 and 1"),
        (["--channel", "lost-pieces:alpha=1,deletion=f", "--gap"], "coverage"),
    ],
)
def test_bad_input(cli, arguments, cause):
    outcome = cli("rates", *arguments)
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert cause in outcome.stderr
