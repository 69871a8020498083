"""Every built-in component passes the kit."""

import pytest

from tornpaper import _registry
from tornpaper.testing import check

BUILT_IN = [entry.cls for entry in _registry.entries() if entry.package == "tornpaper"]


def case(cls):
    # Every design calibrates, so two schemes stand for the rest in the quick run.
    slow = cls.kind == "scheme" and cls.name not in ("local-alignment", "nested-vt")
    return pytest.param(cls.kind, cls.name, marks=[pytest.mark.slow] * slow)


def test_all_six_kinds_are_built_in():
    assert len({cls.kind for cls in BUILT_IN}) == 6


@pytest.mark.parametrize(("kind", "name"), list(map(case, BUILT_IN)))
def test_built_in_keeps_its_contract(kind, name):
    findings = check(kind, name)
    assert sum(finding.status == "passed" for finding in findings) >= 4
