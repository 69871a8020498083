import json

import pytest

import tornpaper as tp
from tornpaper_plugins.constraints.rll import Rll

SMALL = "--beta", 4, "--period", "10,12", "--m", 2


def test_json(cli):
    outcome = cli("verify", *SMALL, "--json")
    rows = json.loads(outcome.stdout)
    assert outcome.returncode == 0
    assert {row["status"] for row in rows} == {"proved", "refuted"}
    for row in rows:
        assert row["status"] == row["expected"]
        assert ("counterexample" in row) == (row["status"] == "refuted")
        assert row["parameters"].get("period", 10) in (10, 12)


def test_each_kind_of_refutation_is_printed_with_its_counterexample(cli):
    printed = cli("verify", *SMALL).stdout
    blocks = [block for block in printed.split("\n\n") if ": refuted as expected\n" in block]
    assert len(blocks) == 5
    assert "beta=4 period=10" in blocks[0]
    assert all("0000" in block for block in blocks)
    assert cli("verify", *SMALL, "--all").stdout.count(": refuted as expected\n") == 7


@pytest.mark.usefixtures("scratch_registry")
def test_a_false_claim_of_a_plugin_fails_the_command(cli):
    @tp.register
    class Boastful(tp.Constraint):
        data_length = staticmethod(Rll(beta=4).data_length)
        encode, decode = staticmethod(Rll(beta=4).encode), staticmethod(Rll(beta=4).decode)

        def longest_zero_run(self):
            return 2

    outcome = cli("verify", "--beta", 3, "--period", 6, "--m", 2)
    assert outcome.returncode == 1
    assert "zero-run-bound: REFUTED, expected proved" in outcome.stdout
    assert "local-alignment: REFUTED, expected proved" in outcome.stdout


def test_unknown_fails_the_command(cli, monkeypatch):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    outcome = cli("verify", *SMALL, "--json")
    assert outcome.returncode == 1
    assert {row["status"] for row in json.loads(outcome.stdout)} == {"unknown"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--beta", "2"], "at least 3"),
        (["--beta", "x"], "numbers such as"),
        (["--beta", "8-4"], "numbers such as"),
        (["--m", "2-99999"], "limit of 16"),
        (["--beta", "9", "--period", "8"], "longer than beta"),
        (["--timeout", "0"], "time-out"),
        (["--timeout", "nan"], "time-out"),
        (["--beta", "4", "--lemma", "round-tip"], "did you mean round-trip"),
        (["--constraint", "rl"], "did you mean rll"),
    ],
)
def test_bad_input(cli, arguments, cause):
    outcome = cli("verify", *arguments)
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert cause in outcome.stderr
