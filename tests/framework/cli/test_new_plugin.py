import builtins
import errno
import importlib.util
import json
import os
import runpy
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

KINDS = ("pilot", "constraint", "erasure", "channel", "aligner", "scheme")
ROOT = Path(__file__).parents[3]
# Where the build backend is at hand, pip need not fetch it again for every package.
BUILD = ["--no-build-isolation"] if importlib.util.find_spec("hatchling") else []


def python(*arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["None", "my-2nd_try-"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_entry_point_leads_to_the_component(cli, kind, name):
    done = cli("new-plugin", kind, name, "deep/er")
    assert done.returncode == 0
    assert sorted(done.stdout.split()) == sorted(map(str, Path("deep/er").iterdir()))
    assert "pip install -e ./deep/er\n" in done.stderr
    project = tomllib.loads(Path("deep/er/pyproject.toml").read_text())["project"]
    assert project["dependencies"] == []
    (module,) = project["entry-points"]["tornpaper"].values()
    (cls,) = runpy.run_path(f"deep/er/{module}.py")["tornpaper_components"]()
    assert (cls().kind, cls().name) == (kind, name)


@pytest.mark.parametrize(
    "file", ["pyproject.toml", "tornpaper_pilot_mine.py", "test_tornpaper_pilot_mine.py"]
)
def test_it_never_overwrites(cli, file):
    Path(file).write_text("mine")
    done = cli("new-plugin", "pilot", "mine", ".")
    assert done.returncode == 2
    assert f"will not overwrite {file}" in done.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {file: "mine"}


def test_it_does_not_write_through_a_dangling_link(cli):
    Path("pyproject.toml").symlink_to("elsewhere")
    assert cli("new-plugin", "pilot", "mine", ".").returncode == 2
    assert os.listdir() == ["pyproject.toml"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("chanel", "mine", "out"), "did you mean channel"),
        (("pilot", "my pilot", "out"), "is no name"),
        (("pilot", "../up", "out"), "is no name"),
        (("pilot", "x" * 65, "out"), "64 at most"),
        (("pilot", "random", "out"), "taken by the package tornpaper"),
        (("pilot", "mine", ""), "give a folder"),
        (("pilot", "mine", os.devnull), "is not a folder"),
    ],
)
def test_bad_usage_writes_nothing(cli, arguments, message):
    done = cli("new-plugin", *arguments)
    assert (done.returncode, os.listdir()) == (2, [])
    assert message in done.stderr


def test_a_failed_write_leaves_nothing_behind(cli, monkeypatch):
    def full(path, *arguments, **options):
        if path.name.startswith("test_"):
            raise OSError(errno.ENOSPC, "No space left on device")
        return builtins.open(path, *arguments, **options)

    monkeypatch.setattr("tornpaper._scaffold.open", full, raising=False)
    done = cli("new-plugin", "pilot", "mine", "deep/er")
    assert (done.returncode, os.listdir()) == (3, [])
    assert "No space left" in done.stderr


@pytest.mark.slow
def test_the_templates_are_in_the_wheel(tmp_path):
    python("pip", "wheel", *BUILD, "--no-deps", "-w", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        shipped = {Path(name).name for name in archive.namelist() if "/_templates/" in name}
    assert shipped == set(os.listdir(ROOT / "framework/tornpaper/_templates"))


@pytest.mark.slow
def test_all_six_install_pass_and_compare(cli, tmp_path, monkeypatch):
    for kind in KINDS:
        assert cli("new-plugin", kind, "demo", kind).returncode == 0
    # Into a target, pip would fetch every dependency, even one that is installed.
    python("pip", "install", *BUILD, "--target", "site", *(f"./{kind}" for kind in KINDS))
    assert len(list(Path("site").glob("*.dist-info"))) == len(KINDS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)

    listed = json.loads(python("tornpaper", "plugins", "--json"))
    assert tuple(row["kind"] for row in listed if row["name"] == "demo") == KINDS
    for kind in KINDS:
        assert python("tornpaper", "check", kind, "demo").startswith(f"{kind} demo")
    assert "6 passed" in python("pytest", "--import-mode=importlib", *KINDS)

    schemes = ["shomorony-vahid", "demo", "local-alignment:constraint=demo"]
    schemes += [f"shomorony-vahid:{kind}=demo" for kind in ("pilot", "erasure", "aligner")]
    flags = ["--channel", "demo", "-n", "2^12", "--trials", 40, "--workers", 2, "--json"]
    rows = json.loads(python("tornpaper", "compare", *flags, *(f"--scheme={s}" for s in schemes)))
    assert [row["scheme"] for row in rows] == schemes
    for row in rows:
        assert row["rate"] > 0.3
        assert (row["trials"], row["wrong"]) == (40, 0)
        assert row["failures"] <= 4
