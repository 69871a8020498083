"""The page on choosing a scheme says what its results file holds."""

import json
from pathlib import Path

RESULTS = Path(__file__).parents[2] / "docs" / "results"


def test_the_table_is_that_of_the_results_file(cli):
    report = cli("report", RESULTS / "short.jsonl", "--format", "markdown", "--wide")
    assert report.stdout == (RESULTS / "short.md").read_text(encoding="utf-8")


def test_the_rule_of_thumb_names_the_best_scheme_at_every_point(cli):
    rows = json.loads(cli("report", RESULTS / "short.jsonl", "--format", "json").stdout)
    best = {}
    for row in sorted(rows, key=lambda row: row["rate"] or 0):
        best[1 + row["n"] * row["p"]] = row["scheme"]
    assert {scheme for fragments, scheme in best.items() if fragments <= 25} == {"nested-hash"}
    assert {scheme for fragments, scheme in best.items() if fragments >= 35} == {"successive"}
