import json
import os
import random
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tornpaper as tp
from stored_file import CHANNEL, SAMPLE, plain_code

DATA = (SAMPLE / "original.bin").read_bytes()
NEW = ("--channel", CHANNEL, "--save-code")
ENCODE = ("encode", "original.bin", "--code", "code.json")
TEAR = ("tear", "strand.txt", "--channel", CHANNEL)
DECODE = ("decode", "fragments.txt", "--code", "code.json")
DESIGN = ("design", "--scheme", "successive", "--channel", CHANNEL, "-n", 1408, "--target", 1e-4)


@pytest.fixture(autouse=True)
def folder(tmp_path):
    """The sample's files in the working folder; call it for all that the folder holds."""
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    return lambda: {path.name: path.read_bytes() for path in tmp_path.iterdir()}


@pytest.fixture
def designs(monkeypatch):
    """Every design gives one fixed code at once. The list has an entry for each."""
    calls = []

    def design(self, goal):
        calls.append(goal.n)
        return tp.Goal(goal.channel, 1408, goal.target, goal.seed).code(resolved)

    resolved = plain_code(1408, [300, 250, 300]).scheme
    monkeypatch.setattr(tp.Interleaved, "design", design)
    return calls


@pytest.mark.parametrize("data", [b"", b"abc" * 300], ids=len)
def test_a_file_goes_through_all_three(cli, data):
    Path("été 1.bin").write_bytes(data)
    made = cli("encode", "été 1.bin", *NEW, "clé 1.json", "-o", "brin é.txt")
    code = tp.load("clé 1.json")
    assert code.scheme.name == "successive"
    p = code.channel.figures(code.n)["p"]
    for figure in (f"n = {code.n}", f"p = {p:.4g}", f"rate {code.rate:.4f}", "target 0.0001"):
        assert figure in made.stdout
    assert cli("tear", "brin é.txt", "--channel", CHANNEL, "-o", "à b.txt").returncode == 0
    lines = [line for line in Path("à b.txt").read_text().split("\n") if not line.startswith("#")]
    assert sum(map(len, lines)) == code.n
    random.Random(0).shuffle(lines)
    Path("à b.txt").write_text("\n".join(lines))
    assert cli("decode", "à b.txt", "--code", "clé 1.json", "-o", "ü out").returncode == 0
    assert Path("ü out").read_bytes() == data


def test_tearing_follows_the_seed(cli):
    first, again, other = (cli(*TEAR, "--seed", seed, "-o", "-").stdout for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs sh")
def test_one_pipe_from_file_to_file(tmp_path):
    line = (
        f"T encode - --channel {CHANNEL} --save-code new.json -o - "
        f"| T tear - --channel {CHANNEL} -o /dev/stdout | sort | T decode - --code new.json -o -"
    ).replace("T ", f"{shlex.quote(sys.executable)} -m tornpaper ")
    done = subprocess.run(line, shell=True, input=DATA, capture_output=True, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, DATA), done.stderr


@pytest.mark.parametrize(("keep", "reason"), [(8, "were placed"), (1, "no fragments")])
def test_a_failed_decode_exits_1_and_writes_nothing(cli, folder, keep, reason):
    lines = Path("fragments.txt").read_text().splitlines()
    Path("fragments.txt").write_text("\n".join(lines[:keep]))
    before = folder()
    for output in ("new.bin", "original.bin", "-"):
        done = cli(*DECODE, "-o", output)
        assert (done.returncode, done.stdout, folder()) == (1, "", before)
        assert reason in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "reason"),
    [
        (("encode", "original.bin", "-o", "s"), 2, "give --code"),
        (("encode", "original.bin", "--channel", CHANNEL, "-o", "s"), 2, "add --save-code"),
        ((*ENCODE, "--target", "0.1", "-o", "s"), 2, "--target has no effect"),
        (("encode", "strand.txt", "--code", "code.json", "-o", "s"), 2, "large by 1,336 bytes"),
        (("encode", "absent", *NEW, "c", "-o", "s"), 2, "cannot read absent"),
        (("encode", ".", *NEW, "c", "-o", "s"), 2, "cannot read ."),
        (("encode", "original.bin", *NEW, "s", "-o", "./s"), 2, "two outputs"),
        (("encode", "original.bin", *NEW, "-", "-o", "-"), 2, "only one file can be -"),
        (("encode", "original.bin", *NEW, "original.bin", "-o", "s", "--force"), 2, "an input"),
        (("encode", "original.bin", *NEW, "c", "-o", "code.json"), 2, "is a code file"),
        (("encode", "original.bin", *NEW, "strand.txt", "-o", "s"), 2, "not a readable code"),
        (("encode", "strand.txt", *NEW, "code.json", "-o", "s"), 2, "different code"),
        (("encode", "original.bin", *NEW, "c", "-o", "no/s"), 3, "folder does not exist"),
        ((*ENCODE, "-o", "./original.bin"), 2, "an input"),
        ((*ENCODE, "-o", "code.json", "--force"), 2, "an input"),
        ((*TEAR, "-o", "strand.txt"), 2, "an input"),
        ((*TEAR, "-o", "code.json"), 2, "is a code file"),
        ((*TEAR, "--seed", "-1", "-o", "f"), 2, "seed"),
        (("tear", "fragments.txt", "--channel", CHANNEL, "-o", "f"), 2, "holds fragments"),
        ((*DECODE, "-o", "fragments.txt"), 2, "an input"),
        ((*DECODE, "-o", "."), 3, "name of a file"),
        (("decode", "-", "--code", "-", "-o", "f"), 2, "only one file can be -"),
        (("decode", "code.json", "--code", "code.json", "-o", "f"), 2, "line 1, column 1"),
        ((*DESIGN, "--seed", "1", "-o", "code.json"), 2, "different code"),
    ],
)
def test_refusals_come_first_and_change_nothing(cli, folder, designs, arguments, status, reason):
    before = folder()
    done = cli(*arguments)
    assert (done.returncode, done.stdout, folder(), designs) == (status, "", before, [])
    assert reason in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_under_another_name(cli, link):
    link("original.bin", "alias")
    assert cli(*ENCODE, "-o", "alias").returncode == 2
    assert Path("original.bin").read_bytes() == DATA


def test_an_input_is_known_behind_stdin(cli, monkeypatch):
    with open("original.bin") as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert cli("encode", "-", "--code", "code.json", "-o", "original.bin").returncode == 2


@pytest.mark.parametrize(
    "command", [("encode", "original.bin", "-o", "s", *NEW), (*DESIGN, "-o")], ids=lambda c: c[0]
)
def test_only_force_replaces_a_different_code(cli, folder, designs, command):
    before = folder()
    done = cli(*command, "code.json")
    assert (done.returncode, folder()) == (2, before)
    assert "--force" in done.stderr
    assert cli(*command, "code.json", "--force").returncode == 0
    assert tp.load("code.json").k == 850
    Path("code.json").write_text(Path("code.json").read_text(), "utf-16")
    assert cli(*command, "code.json").returncode == 0  # the same code, however it is saved
    Path("empty").touch()
    assert cli(*command, "empty").returncode == 0


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (OSError(28, "full"), 3)])
def test_a_stop_between_code_and_strand_leaves_both(
    cli, folder, designs, monkeypatch, error, status
):
    synced = []

    def fsync(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    before = folder()
    done = cli("encode", "original.bin", *NEW, "code.json", "-o", "strand.txt", "--force")
    assert (done.returncode, folder()) == (status, before)


def test_a_replaced_file_keeps_its_mode_and_its_links(cli):
    Path("secret").touch(0o600)
    os.symlink("secret", "link")
    assert cli(*DECODE, "-o", "link").returncode == 0
    assert Path("secret").read_bytes() == DATA
    assert Path("secret").stat().st_mode & 0o777 == 0o600


def test_oversized_files_are_refused_unread(cli, designs):
    with open("huge", "wb") as file:
        file.truncate(2**30)
    for arguments, reason in (
        (("encode", "huge", *NEW, "c"), "limit is n = 2^26"),
        (("encode", "huge", "--code", "code.json"), f"too large by {2**30 - 102:,} bytes"),
        (("tear", "huge", "--channel", CHANNEL), f"limit is {2**29:,} bytes"),
        (("decode", "huge", "--code", "code.json"), f"limit is {2**24 + 64 * 1408:,} bytes"),
        (("decode", "fragments.txt", "--code", "huge"), f"limit is {2**22:,} bytes"),
    ):
        done = cli(*arguments, "-o", "out")
        assert (done.returncode, designs) == (2, [])
        assert reason in done.stderr


def test_a_code_that_misses_its_target_is_used_with_a_warning(cli):
    assert "warning" not in cli(*ENCODE, "-o", "s").stderr
    stored = json.loads(Path("code.json").read_text())
    Path("code.json").write_text(json.dumps({**stored, "estimated_error": 0.3}))
    done = cli(*ENCODE, "-o", "s")
    assert Path("s").read_bytes() == Path("strand.txt").read_bytes()
    assert "does not meet its target" in done.stderr
