import json
import subprocess
import sys

import pytest

SMALL = ("--channel", "torn-paper:alpha=0.1", "-n", "2^11")


def test_compare_gives_a_row_for_each_scheme(cli):
    schemes = ("--scheme", "shomorony-vahid:m=3", "--scheme", "local-alignment:constraint=none")
    good, bad = json.loads(cli("compare", *schemes, *SMALL, "--trials", 20, "--json").stdout)
    assert (good["scheme"], good["n"], good["trials"]) == ("shomorony-vahid:m=3", 2048, 20)
    assert good["rate"] == good["k"] / 2048
    assert good["limit"] == pytest.approx(2 / 3 * 1.6 * 2.718281828**-0.6)
    assert f"k={good['k']}," in good["resolved"]
    assert (bad["k"], bad["rate"], bad["interval"]) == (None, None, None)
    table = cli("compare", *schemes, *SMALL, "--trials", 20)
    assert table.returncode == 0
    for expected in ("p = 0.009091", "capacity 0.9048", f"{good['rate']:.4f}", bad["error"]):
        assert expected in table.stdout


def test_design_then_simulate(cli):
    assert cli("design", "--scheme", "local-alignment", *SMALL, "-o", "code.json").returncode == 0
    harsh = ("--channel", "torn-paper:alpha=2")
    row = json.loads(cli("simulate", "--code", "code.json", "--trials", 9, *harsh, "--json").stdout)
    assert (row["failures"], row["wrong"], row["interval"][1]) == (9, 0, 1)
    assert "9/9" in cli("simulate", "--code", "code.json", "--trials", 9, *harsh).stdout


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (("compare", "--scheme", "succesive"), 2, "did you mean successive"),
        (("compare", "--scheme", "local-alignment:betta=4"), 2, "did you mean beta"),
        (("compare", "-n", "many"), 2, "whole number"),
        (("compare", "--trials", "0"), 2, "at least 1"),
        (("compare", "--target", "nan"), 2, "between 0 and 1"),
        (("simulate", "--code", "none.json"), 2, "cannot read none.json"),
        (("design", "--scheme", "local-alignment", *SMALL[:3], "50", "-o", "c"), 2, "no positive"),
        (("design", "--scheme", "successive", *SMALL, "-o", "no/c.json"), 3, "cannot write"),
    ],
)
def test_an_error_is_one_message(cli, tmp_path, arguments, status, cause):
    result = cli(*arguments)
    assert (result.returncode, result.stdout) == (status, "")
    assert cause in result.stderr.splitlines()[-1]
    assert "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_plugins_lists_every_kind(cli):
    rows = json.loads(cli("plugins", "--json").stdout)
    assert len({row["kind"] for row in rows}) == 6
    assert all(row["summary"] and row["package"] for row in rows)


@pytest.mark.parametrize("argument", ["--help", "plugins"])
def test_quick_commands_load_no_heavy_library(argument):
    command = [sys.executable, "-X", "importtime", "-m", "tornpaper", argument]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip().split(".")[0] for line in log.splitlines()}
    assert "tornpaper" in loaded
    assert not loaded & {"numba", "galois", "z3", "scipy", "matplotlib", "joblib", "distributed"}
