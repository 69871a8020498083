"""What a release stored must open in every later one. Add samples here; never change one."""

import json
from pathlib import Path

import numpy as np
import pytest

import tornpaper as tp
from support import bits, text
from tornpaper._registry import entries

SAMPLES = sorted((Path(__file__).parent / "samples" / "codes").iterdir())


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_a_stored_code_gives_its_strand_and_reads_it_back(folder):
    code = tp.load(folder / "code.json")
    message, strand = (
        (folder / name).read_text().strip() for name in ("message.txt", "strand.txt")
    )
    assert text(code.encode(bits(message))) == strand
    assert text(code.decode(np.split(bits(strand), [code.n // 3])[::-1])) == message


def test_every_built_in_construction_has_a_sample():
    stored = {
        (part["kind"], part["name"])
        for folder in SAMPLES
        for part in json.loads((folder / "code.json").read_text())["components"]
    }
    built_in = {(e.cls.kind, e.cls.name) for e in entries() if e.package == "tornpaper"}
    assert {kind for kind, _ in built_in - stored} <= {"channel"}
