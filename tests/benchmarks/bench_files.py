"""Files through `encode`, `tear` and `decode`, each a process of its own, design included."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import once, seconds, show

import tornpaper as tp
from tornpaper._storage.text import read_fragments

CHANNEL = "torn-paper:alpha=0.1"


def run(*arguments, status=0):
    """A command's CPU time, and its peak memory in GB."""
    command = [sys.executable, "-m", "tornpaper", *arguments]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log)
        _, result, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(result)
        log.seek(0)
        assert process.returncode == status, log.read()
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e9


def encode(size, status=0):
    Path("file").write_bytes(np.random.default_rng(size).bytes(size))
    flags = ("--channel", CHANNEL, "--save-code", f"{size}.json", "-o", "strand.txt")
    return run("encode", "file", *flags, status=status)


def round_trip(size):
    """The three commands' times, and the largest of their peaks."""
    steps = [
        encode(size),
        run("tear", "strand.txt", "--channel", CHANNEL, "-o", f"{size}.txt"),
        run("decode", f"{size}.txt", "--code", f"{size}.json", "-o", "back"),
    ]
    assert Path("back").read_bytes() == Path("file").read_bytes()
    return [time for time, _ in steps], max(peak for _, peak in steps)


def main():
    round_trip(1000)  # compiles the kernels
    times, peak = round_trip(10**6)
    for name, time in zip(("encode, with its design", "tear", "decode"), times, strict=True):
        show(f"1 MB: {name}", time, "s")
    show("1 MB: all three commands", sum(times), "s", at_most=90)
    show("1 MB: peak memory", peak, "GB", at_most=2)
    small, _ = round_trip(500_000)
    large, peak = round_trip(5 * 10**6)
    show("5 MB: all three commands", sum(large), "s")
    show("5 MB: peak memory", peak, "GB")
    show("5 MB over 0.5 MB: all three commands", sum(large) / sum(small), "x", at_most=15)
    show("5 MB over 0.5 MB: decode alone", large[2] / small[2], "x")
    show("10 MB: refusal", encode(10**7, status=2)[0], "s")

    # Last, since a child's peak counts its parent's memory.
    code = tp.load(f"{10**6}.json")
    show("1 MB: bits of the file for each bit of the strand", 8e6 / code.n)
    reading = seconds(lambda: read_fragments(f"{10**6}.txt"))
    fragments = read_fragments(f"{10**6}.txt")
    tp.decode_bytes(fragments, code)
    decoding = once(lambda: tp.decode_bytes(fragments, code))[0]
    show("1 MB: reading fragments over the decode command", reading / times[2], "x", at_most=0.1)
    show("1 MB: reading fragments over a warm decode_bytes", reading / decoding, "x")


if __name__ == "__main__":
    start = os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            main()
        finally:
            os.chdir(start)
