import json
import subprocess
import sys

import pytest

import tornpaper as tp


def test_a_bare_name_is_enough(cli):
    done = cli("check", "channel", "torn-paper")
    assert done.returncode == 0
    title, *lines = done.stdout.splitlines()
    assert title == "channel torn-paper:alpha=0.1"
    assert {line.split()[0] for line in lines} == {"passed"}


def test_a_failure_exits_with_one_and_shows_the_input(cli, scratch_registry):
    @tp.register
    class Stub(tp.Pilot):
        most: int = 9

        def sequence(self, length, stream):
            return stream.bits(min(length, self.most))

    done = cli("check", "pilot", "stub:most=4")
    assert done.returncode == 1
    assert "FAILED" in done.stdout
    assert "smallest input found:\n  length = 5\n" in done.stdout
    done = cli("check", "pilot", "stub", "--json")
    (finding,) = json.loads(done.stdout)
    assert (done.returncode, finding["status"]) == (1, "failed")
    assert "length = 10\n" in finding["detail"]


@pytest.mark.parametrize(
    ("kind", "spec", "message"),
    [
        ("pilots", "random", "did you mean pilot"),
        ("pilot", "rll", "rll is of the kind constraint"),
        ("constraint", "rll:beta=1", "beta=1 is not valid"),
        ("constraint", "rll,beta=4", "is not a spec"),
    ],
)
def test_bad_usage_exits_with_two(cli, kind, spec, message):
    done = cli("check", kind, spec)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_it_needs_no_test_library():
    script = (
        "import sys; sys.modules.update(pytest=None, hypothesis=None);"
        "from tornpaper import testing, _cli; _cli.main(['check', 'pilot', 'random'])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
