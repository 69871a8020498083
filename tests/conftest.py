import subprocess
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from tornpaper._cli import main

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@dataclass
class Outcome:
    returncode: int
    stdout: str
    stderr: str


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capfd.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capfd.readouterr())

    return run


@pytest.fixture
def cli_process(tmp_path):
    """Run a command as a process of its own, in an empty folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "tornpaper", *map(str, arguments)]
        options = {"cwd": tmp_path, "text": True, "timeout": 240, **options}
        return subprocess.run(command, capture_output=True, check=False, **options)

    return run


@pytest.fixture
def scratch_registry(monkeypatch):
    """Components registered in a test are forgotten after it."""
    monkeypatch.setattr("tornpaper._registry._local", {})
