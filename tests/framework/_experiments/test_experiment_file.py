import codecs

import pytest

import tornpaper as tp
from tornpaper._experiments.experiment import read_experiment

TEXT = """schemes = ["local-alignment"]
channels = ["torn-paper:alpha=0.1"]  # α
n = [65536]
max_trials = 1000
"""


def read(tmp_path, data):
    (tmp_path / "e.toml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_experiment(tmp_path / "e.toml")


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("[65536]", '"2^16"'),
        TEXT.replace("[", "").replace("]", ""),
        TEXT.replace("1000", "1e3"),
        TEXT + 'target = "0.01"',
        TEXT.replace("65536", '65536, "2^16"'),
        TEXT.replace('=0.1"', '=0.1", "torn-paper:alpha=0.10"'),
    ],
)
def test_other_spellings_give_the_same_experiment(tmp_path, data):
    experiment = read(tmp_path, data)
    assert experiment == read(tmp_path, TEXT)
    assert ([job.n for job in experiment.jobs], experiment.max_trials) == ([65536], 1000)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("max_trials", "max_trails", "line 4: there is no key 'max_trails'; did you mean max_tri"),
        ("n = [65536]", "n = 2^16", 'line 3: not valid TOML.*"2\\^16"'),
        ("1000", "[", "line 4: not valid TOML"),
        ("n = [65536]", "", "n needs at least one value"),
        ("[65536]", "[]", "line 3: n needs at least one value"),
        ("65536", '64, "2^30"', "line 3: n: .*above the limit"),
        ("1000", "0", "line 4: max_trials: it must be at least 1"),
        ("1000", "true", "max_trials: it must be a whole number"),
        ("1000", "[1, 2]", "max_trials takes one value"),
        ("max_trials = 1000", "target = 2", "target error must lie between"),
        ("max_trials = 1000", 'codes = "c.json"', "schemes cannot go with codes"),
        ("local-alignment", "local-alinement", "line 1: schemes: .*did you mean local-alignment"),
        ("alpha=", "alpah=", "line 2: channels: .*did you mean alpha"),
        ('"local-alignment"', "3", "expected the spec of a scheme"),
        ("65536", str(list(range(2, 100_003)))[1:-1], "100,001 points, and the limit is 100,000"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named_before_any_work(tmp_path, old, new, message):
    (tmp_path / "e.toml").write_text(TEXT.replace(old, new), "utf-8")
    with pytest.raises(tp.InputError, match=message):
        tp.sweep(tmp_path / "e.toml", tmp_path / "r.jsonl")
    assert not (tmp_path / "r.jsonl").exists()
