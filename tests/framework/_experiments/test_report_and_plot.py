import csv
import io
import json
import math
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import tornpaper as tp
from tornpaper._codefile import from_document
from tornpaper._experiments import failed_trials

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "tests/samples/results/version-1.jsonl"
PAGE = ROOT / "docs/results"
ODD = "=_a$x^2$ & 5% {#}~\\ <b>|--α中"


def rows(*paths, **filters):
    return json.loads(tp.report(paths, "json", **filters))


def edited(tmp_path, old, new):
    text = SAMPLE.read_text()
    assert old in text
    (tmp_path / "r.jsonl").write_text(text.replace(old, new))
    return tmp_path / "r.jsonl"


@pytest.fixture
def odd(tmp_path):
    return edited(tmp_path, '"successive:m=4"', json.dumps(ODD))


def test_the_stored_sample_reads_as_it_did():
    figures = [(r["k"], r["trials"], r["failures"], "error" in r) for r in rows(SAMPLE)]
    assert figures == [
        *((286, 100, 0, False), (668, 100, 0, False)),
        *((286, 23, 10, False), (668, 23, 10, False)),
        *((None, None, None, True),) * 2,
    ]


@pytest.mark.slow
def test_the_stored_sample_is_carried_on_and_not_begun_again(tmp_path):
    copy = shutil.copy(SAMPLE, tmp_path)
    assert tp.sweep(SAMPLE.with_name("experiment.toml"), copy) == rows(SAMPLE)
    assert Path(copy).read_bytes() == SAMPLE.read_bytes()
    assert {from_document(point.code).k for point in failed_trials(SAMPLE)} == {286, 668}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_results_saved_on_windows_read_the_same(tmp_path, encoding):
    (tmp_path / "r").write_text(SAMPLE.read_text(), encoding, newline="\r\n")
    assert rows(tmp_path / "r") == rows(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('results","version":1', 'results","version":2', "line 1: .*upgrade tornpaper"),
        ('"start":0', '"start":"0"', r"line \d+: damaged: start"),
        ('"stop":23', '"stop":22', "lies outside its range"),
        ('"probe"', '"prob"', "line 2: damaged: probe"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, old, new, message):
    with pytest.raises(tp.InputError, match=message):
        tp.report(edited(tmp_path, old, new))


def test_filters():
    (row,) = rows(SAMPLE, schemes="successive:m=4", channels="torn-paper:alpha=0.3", n="2^10")
    assert (row["k"], row["alpha"]) == (668, 0.3)
    assert len(rows(SAMPLE, channels="torn-paper")) == 6
    with pytest.raises(tp.InputError, match="did you mean successive:m=4"):
        rows(SAMPLE, schemes="successive")


def test_csv_has_the_figures_of_json_and_no_formula(odd):
    lines = list(csv.DictReader(io.StringIO(tp.report(odd, "csv"))))
    for line, row in zip(lines[:4], rows(odd), strict=False):
        assert (float(line["rate"]), line["point"]) == (row["rate"], row["point"])
        assert [float(line["interval_low"]), float(line["interval_high"])] == row["interval"]
    assert lines[1]["scheme"] == f"'{ODD}"
    assert (lines[5]["k"], lines[5]["error"]) == ("", rows(odd)[5]["error"])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with booktabs")
def test_latex_compiles(odd, tmp_path):
    tables = "\n\n".join(tp.report(odd, "latex", wide=wide) for wide in (False, True))
    start = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "t.tex").write_text(f"{start}\n{tables}\n\\end{{document}}", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout


def test_markdown_keeps_text_as_text(odd):
    import html

    import markdown

    page = markdown.markdown(tp.report(odd, "markdown", wide=True), extensions=["tables"])
    assert "<b>" not in page
    assert f">{ODD}</th>" in html.unescape(page)
    assert "0.652 (10/23)</td>" in page


def test_a_designed_code_that_misses_its_target_is_marked(tmp_path):
    path = edited(tmp_path, '"design_channel":"torn-paper:alpha=0.2"', '"design_channel":null')
    table = tp.report(path)
    assert "10/23*" in table
    assert "0/100*" not in table
    hollow = [line for line in tp.plot(path).axes[0].lines if line.get_mfc() == "white"]
    assert [list(line.get_xdata()) for line in hollow] == [[0.3], [0.3]]


def test_rates_lie_under_the_capacity_and_the_limits(tmp_path):
    path = edited(tmp_path, '"design_channel":"torn-paper:alpha=0.2"', '"design_channel":null')
    capacity, limit, measured, *_ = tp.plot(path, kind="rate-alpha").axes[0].lines
    alphas = np.array(capacity.get_xdata())
    assert len(alphas) > 20
    assert capacity.get_ydata() == pytest.approx(np.exp(-alphas))
    assert limit.get_ydata() == pytest.approx(2 / 3 * (6 * alphas + 1) * np.exp(-6 * alphas))
    assert measured.get_xydata().tolist() == [[0.1, 286 / 1024], [0.3, 286 / 1024]]


def test_rate_against_n_has_a_panel_for_each_channel():
    panels = tp.plot(SAMPLE, kind="rate-n").axes
    assert [axes.lines[0].get_ydata()[0] for axes in panels] == [math.exp(-0.1), math.exp(-0.3)]


def test_no_errors_are_drawn_as_an_upper_bound():
    axes = tp.plot(SAMPLE, schemes="successive:m=4").axes[0]
    (bound,) = (line for line in axes.lines if line.get_marker() == "v")
    assert bound.get_xydata().ravel() == pytest.approx([0.1, 1 - 0.025 ** (1 / 100)])
    points, _, (bars,) = axes.containers[0]
    assert list(points.get_ydata()) == pytest.approx([np.nan, 10 / 23], nan_ok=True)
    assert bars.get_segments()[1][:, 1] == pytest.approx(rows(SAMPLE)[3]["interval"])


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89")]
)
def test_the_command_writes_each_format(cli, odd, ending, start):
    assert cli("plot", odd, "-o", f"f.{ending}").returncode == 0
    assert Path(f"f.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "none.jsonl"], "cannot read none.jsonl"),
        (["report", SAMPLE.with_name("experiment.toml")], "not a results file"),
        (["report", SAMPLE, "--format", "tex"], "did you mean latex"),
        (["report", SAMPLE, "-n", "2^11"], "choose from 1024"),
        (["plot", SAMPLE, "-o", "f.jpg"], "must end in .svg"),
        (["plot", SAMPLE, "-o", "f.svg", "--kind", "rate"], "did you mean rate-n"),
        (["plot", SAMPLE, "-o", "f.svg", "--channel", "torn-paper:alpha=12"], "nothing to draw"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.returncode, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert message in outcome.stderr


def test_the_results_page_shows_its_results_file():
    table = tp.report(PAGE / "results.jsonl", "markdown", wide=True)
    assert (PAGE / "table.md").read_text("utf-8") == table + "\n"
    others = tp.report(PAGE / "components.jsonl", "markdown")
    assert (PAGE / "components.md").read_text("utf-8") == others + "\n"
