"""Every code block of the README and the written pages works."""

from pathlib import Path

import pytest

from doc_examples import PageError, blocks_of, run_blocks

ROOT = Path(__file__).parents[2]


def pages():
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        try:
            blocks = blocks_of(page.read_text(encoding="utf-8"))
        except PageError:  # for its own test to report
            yield pytest.param(page, id=page.name)
            continue
        # Later blocks build on earlier ones, so one slow block takes the whole page with it.
        marks = [pytest.mark.slow] if any(block.slow for block in blocks) else []
        if blocks:
            yield pytest.param(page, id=page.name, marks=marks)


@pytest.mark.parametrize("page", list(pages()))
def test_page(page, tmp_path):
    status, output = run_blocks(page, blocks_of(page.read_text(encoding="utf-8")), tmp_path)
    assert status == 0, output
    assert output.endswith("--- the end\n"), output
