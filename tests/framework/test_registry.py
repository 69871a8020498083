"""Finding components: registered classes here, and packages in processes of their own."""

import json
import os
import re
import subprocess
import sys
import textwrap

import pytest

import tornpaper as tp
from tornpaper import _registry

PILOT = """
import tornpaper as tp

class Mine(tp.Pilot):
    "Random bits."
    def sequence(self, length, stream):
        return stream.bits(length)
"""
HOOK = """
@tp.hookimpl
def tornpaper_components():
    return [Mine]
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lay a one-module package out as pip would, for later processes to find."""
    site = tmp_path / "site"
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)

    def lay_out(package, source):
        module = package.replace("-", "_")
        info = site / f"{module}-1.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[tornpaper]\n{module} = {module}\n")
        (site / f"{module}.py").write_text(textwrap.dedent(source))
        return info / "entry_points.txt"

    return lay_out


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=240, check=False)


def pilot_class(title="MyOwnPilot", **attributes):
    body = {"__module__": __name__, "sequence": lambda self, n, stream: stream.bits(n)}
    return type(title, (tp.Pilot,), body | attributes)


def test_a_registered_class_is_named_after_itself_and_can_be_defined_again(scratch_registry):
    first, second = tp.register(pilot_class()), tp.register(pilot_class())
    assert first is not second
    assert type(tp.component("scheme", "interleaved:pilot=my-own-pilot").pilot) is second
    assert _registry.package_of(second) == _registry.LOCAL


def test_a_subclass_does_not_pass_under_its_parents_name():
    class Wider(type(tp.component("erasure", "banded"))):
        pass

    assert Wider().spec == "wider:width=256"


@pytest.mark.parametrize(
    ("cls", "message"),
    [
        (pilot_class(name="random"), "claimed by both the module .* and tornpaper"),
        (pilot_class(name="my pilot"), "'my pilot' is no name"),
        (tp.Constraint, "must still define data_length, decode, encode"),
        (dict, "not a subclass of one of the six interfaces"),
        (pilot_class()(), "not a subclass of one of the six interfaces"),
    ],
)
def test_what_cannot_be_registered(cls, message, scratch_registry):
    before = _registry.entries()
    with pytest.raises(tp.InputError, match=message):
        tp.register(cls)
    assert _registry.entries() == before


def test_an_unknown_kind_or_a_component_of_another_kind_is_refused():
    with pytest.raises(tp.InputError, match="did you mean pilot"):
        tp.component("pilots", "random")
    with pytest.raises(tp.InputError, match="expected a channel"):
        tp.channel(pilot_class()())


def test_plugins_that_fail_to_load_are_named_and_the_rest_works(install, cli_process):
    broken = {
        "lacks-a-library": ("import no_such_library", "No module named 'no_such_library'"),
        "exits": ("raise SystemExit(5)", "SystemExit"),
        "has-no-hook": (PILOT, "no tornpaper_components"),
        "misspelt": (PILOT + HOOK.replace("components", "component"), "tornpaper_component"),
        "abstract": (PILOT.replace("sequence", "sequel") + HOOK, "must still define sequence"),
    }
    for package, (source, _) in broken.items():
        install(package, source)
    install("sound", PILOT + HOOK)
    done = cli_process("plugins", "--json")
    assert done.returncode == 0
    assert {row["package"] for row in json.loads(done.stdout)} >= {"tornpaper", "sound"}
    assert len(done.stderr.splitlines()) == len(broken)
    for package, (_, cause) in broken.items():
        assert re.search(f"(?m)^warning: .* package {package} failed.*{cause}", done.stderr)


@pytest.mark.parametrize("first", ["import tornpaper", "import eager"])
def test_a_plugin_may_use_the_registry_as_it_is_imported(first, install):
    uses = "tp.register(Mine)\ntp.component('pilot', 'random')\n"
    install("eager", PILOT + uses + HOOK)
    script = f"{first}; from tornpaper._registry import find; print(find('pilot', 'mine').package)"
    done = python("-c", script)
    assert (done.stdout, done.stderr) == ("eager\n", "")


def test_a_name_claimed_twice_names_both_packages(install, cli_process):
    install("first-claim", PILOT + HOOK)
    install("second-claim", PILOT + HOOK)
    for arguments in (["plugins"], ["compare", "--scheme", "interleaved:pilot=mine"]):
        done = cli_process(*arguments)
        assert done.returncode == 2
        assert done.stderr.startswith("error: the pilot name 'mine' is claimed by both")
        assert "first-claim and second-claim" in done.stderr


def test_a_code_file_says_which_package_it_needs(install, cli_process):
    entry_point = install("my-pilots", PILOT + HOOK)
    flags = "--channel", "torn-paper:alpha=0.1", "-n", 512, "-o", "code.json"
    designed = cli_process("design", "--scheme", "shomorony-vahid:m=2,pilot=mine", *flags)
    assert designed.returncode == 0, designed.stderr
    entry_point.unlink()
    done = cli_process("simulate", "--code", "code.json")
    assert done.returncode == 2
    assert "needs the pilot 'mine', from the package my-pilots" in done.stderr
    assert "Traceback" not in done.stderr


def test_an_exception_in_a_worker_gives_its_traceback_and_seed(install, cli_process):
    source = """
        import multiprocessing
        import tornpaper as tp

        class Mine(tp.Scheme):
            def design(self, goal):
                return goal.code(self.replace(k=64))
            def build(self, n, stream):
                return self
            def encode(self, message):
                if multiprocessing.parent_process():
                    raise KeyError(message.tobytes().hex())
                return message
            def decode(self, fragments):
                raise tp.DecodeError
        """
    install("touchy", textwrap.dedent(source) + HOOK)
    done = cli_process("compare", "--scheme", "mine", "-n", 64, "--workers", 2)
    assert (done.returncode, done.stdout) == (3, "")
    assert re.search(r'touchy.py", line \d+, in encode', done.stderr)
    seed, message = re.findall(r"in the trial with seed (\d+) .*'(\w+)'", done.stderr)[-1]
    assert tp.Stream(int(seed)).child("message").bits(64).tobytes().hex() == message


def test_classes_of_a_script_work_in_workers(tmp_path):
    script = """
        import os, pathlib, sys
        import numpy as np
        import tornpaper as tp
        from tornpaper.testing import check

        @tp.register
        class Noise(tp.Pilot):
            salt: int = 1
            def sequence(self, length, stream):
                return stream.child(self.salt).bits(length)

        class Even(tp.Channel):
            def cuts(self, n, rng):
                pathlib.Path(FOLDER, str(os.getpid())).touch()
                return np.flatnonzero(rng.random(n - 1) < 0.01) + 1

        @tp.register
        class Mine(tp.Interleaved):
            pilot: tp.Pilot = tp.slot("noise:salt=2", "")
            constraint: tp.Constraint = tp.slot("none", "")
            erasure: tp.Erasure = tp.slot("random-linear", "")
            aligner: tp.Aligner = tp.slot("long-window", "")

        FOLDER = sys.argv[1]
        code = tp.design("mine:m=2", tp.channel("torn-paper:p=0.01"), n=512, target=0.3)
        one, two = (tp.simulate(code, Even(), trials=60, workers=count) for count in (1, 2))
        assert one == two and 0 < one.failures < 60, (one, two)
        print(len(os.listdir(FOLDER)), {finding.status for finding in check("pilot", "noise")})
        """
    (tmp_path / "script.py").write_text(textwrap.dedent(script))
    (tmp_path / "pids").mkdir()
    done = python(tmp_path / "script.py", tmp_path / "pids")
    assert re.fullmatch(r"[23] {'passed'}\n", done.stdout), done.stderr
