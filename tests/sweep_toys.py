"""A plugin cheap enough for sweeps with real processes, and the means to watch those."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import tornpaper as tp


def note(*words):
    if log := os.environ.get("TOY_LOG"):
        with open(log, "a") as file:
            print(os.getpid(), *words, file=file)


class Bare(tp.Scheme):
    """No coding: one fragment decodes, two are joined as they come, and more are a failure."""

    name = "bare"
    version = int(os.environ.get("TOY_VERSION", "1"))

    fault: str | None = None

    def design(self, goal):
        note("design", goal.n, goal.channel.spec)
        if goal.n < 16:
            raise tp.DesignError("bare needs 16 bits")
        return goal.code(self.replace(k=goal.n))

    def build(self, n, stream):
        note("build", n)
        return BareCodec(self.fault, int(os.environ.get("TOY_FLIP", "0")))


class BareCodec:
    def __init__(self, fault, flip):
        self.fault, self.flip = fault, flip

    def encode(self, message):
        return message ^ self.flip

    def decode(self, fragments):
        if self.fault == "raise":
            raise ZeroDivisionError("a slip in the plugin")
        if self.fault == "exit":
            os._exit(1)
        if os.path.exists(os.environ.get("TOY_HOLD", "")):
            note("hold")
            if self.fault == "hang":
                sum(range(10**15))  # like a kernel, this does not return to the interpreter
            while os.path.exists(os.environ["TOY_HOLD"]):
                time.sleep(0.02)
        time.sleep(float(os.environ.get("TOY_PAUSE", "0")))
        if len(fragments) > 2:
            raise tp.DecodeError("too many fragments")
        return np.concatenate(list(fragments)) ^ self.flip


@tp.hookimpl
def tornpaper_components():
    return [Bare]


def install(folder):
    """Make `folder`, once on the path, offer this module as a plugin."""
    info = folder / "sweep_toys-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: sweep-toys\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[tornpaper]\ntoys = sweep_toys\n")
    (folder / "sweep_toys.py").write_text(Path(__file__).read_text())
    return folder


def counts(rows):
    """All of each row that must repeat."""
    keys = ("point", "k", "trials", "failures", "wrong", "failed_seeds")
    return [[row[key] for key in keys] for row in rows]


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


class Lab:
    """A folder with an experiment, and the processes started in it."""

    def __init__(self, folder):
        self.folder, self.started = folder, []
        self.hold, self.log = folder / "hold", folder / "log"
        self.log.touch()
        path = [str(install(folder / "site")), *filter(None, [os.environ.get("PYTHONPATH")])]
        self.env = {**os.environ, "TOY_LOG": str(self.log), "TOY_HOLD": str(self.hold)}
        self.env["PYTHONPATH"] = os.pathsep.join(path)

    def experiment(self, **changes):
        keys = {"schemes": "bare", "channels": "torn-paper:p=0.01", "n": [32, 64], **changes}
        lines = (f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        (self.folder / "e.toml").write_text("".join(lines))

    def start(self, *arguments, env=(), **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(
            [sys.executable, *arguments],
            cwd=self.folder,
            env={**self.env, **dict(env)},
            text=True,
            start_new_session=True,
            **options,
        )
        self.started.append(process)
        return process

    def sweep(self, output, *flags, **options):
        flags = flags or ("--workers", "1")
        return self.start("-m", "tornpaper", "sweep", "e.toml", "-o", output, *flags, **options)

    def finish(self, process, status=0):
        out, err = process.communicate(timeout=180)
        assert process.returncode == status, err
        return out, err

    def run(self, output, *flags, **options):
        self.finish(self.sweep(output, *flags, **options))
        return self.counts(output)

    def counts(self, output):
        return counts(json.loads(tp.report(self.folder / output, "json")))

    def has_trials(self, output):
        path = self.folder / output
        return path.exists() and '"trials"' in path.read_text()

    def noted(self, word):
        """The process id and the details of each such event."""
        events = map(str.split, self.log.read_text().splitlines())
        return [(int(pid), *rest) for pid, what, *rest in events if what == word]

    def close(self):
        for process in self.started:
            if process.poll() is None:
                os.killpg(process.pid, 9)
            process.communicate()
