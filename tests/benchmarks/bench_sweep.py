"""What a sweep adds to its trials, how it scales, and its memory. These are wall times.

Each is a whole process, start-up included, and all run the same trials of one stored code.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil
from measure import show

import tornpaper as tp

SCHEME, CHANNEL, N = "local-alignment", "torn-paper:alpha=0.1", 2**12
SECONDS = 40  # of trials, in each run
ROUNDS = 5  # a shared machine's speed drifts, so the ratios are medians
SWEEP = ("-m", "tornpaper", "sweep", "e.toml", "-o", "r.jsonl", "--workers")

BARE = """
import sys
import numpy as np
import tornpaper as tp
from tornpaper._simulate import draw_trial, trial_seeds

code, errors = tp.load("code.json"), 0
for seed in trial_seeds(tp.Stream(0).child("sweep", sys.argv[1]), range(int(sys.argv[2]))):
    message, tearing = draw_trial(code, code.channel, seed)
    try:
        errors += not np.array_equal(code.decode(tearing.fragments(code.encode(message))), message)
    except tp.DecodeError:
        errors += 1
print(errors)
"""


def run(folder, *arguments):
    """The seconds that a process takes, the peak megabytes of it and its children, its output."""
    began, peaks = time.perf_counter(), {}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    process = psutil.Popen([sys.executable, *map(str, arguments)], cwd=folder, **streams)
    while True:
        try:
            for each in (process, *process.children()):
                peaks[each.pid] = max(peaks.get(each.pid, 0), each.memory_info().rss)
            output = process.communicate(timeout=0.5)[0]
        except (subprocess.TimeoutExpired, psutil.NoSuchProcess):
            continue
        assert process.returncode == 0
        return time.perf_counter() - began, sum(peaks.values()) / 1e6, output


def sweep(folder, trials, workers):
    (folder / "r.jsonl").unlink(missing_ok=True)
    keys = f'codes = "code.json"\nchannels = "{CHANNEL}"\nmax_trials = {trials}\n'
    (folder / "e.toml").write_text(keys)
    seconds, megabytes, _ = run(folder, *SWEEP, workers)
    (row,) = json.loads(tp.report(folder / "r.jsonl", "json"))
    return seconds, megabytes, row


def main(folder):
    code = tp.design(SCHEME, CHANNEL, N)
    code.save(folder / "code.json")
    tp.simulate(code, trials=10, workers=1)
    began = time.perf_counter()
    tp.simulate(code, trials=1000, workers=1)
    trials = int(1000 * SECONDS / (time.perf_counter() - began))

    _, little, _ = sweep(folder, trials // 10, 1)
    print(f"{trials:,} trials of {SCHEME} at n = 2^12")
    overheads, gains = [], []
    for _ in range(ROUNDS):
        two, _, row = sweep(folder, trials, 2)
        one, much, again = sweep(folder, trials, 1)
        bare, _, errors = run(folder, "-c", BARE, row["point"], trials)
        assert row["failed_seeds"] == again["failed_seeds"]
        assert len(row["failed_seeds"]) == int(errors)
        print(f"  bare loop {bare:.1f} s, one worker {one:.1f} s, two {two:.1f} s", flush=True)
        overheads.append(one / bare)
        gains.append(one / two)

    show("a sweep's time over the bare loop's", median(overheads), "x", at_most=1.15)
    show("one worker's time over two workers'", median(gains), "x", at_least=1.7)
    show("peak memory of the sweep and its worker", much, "MB")
    show("the same over that for a tenth of the trials", much / little, "x", at_most=1.02)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
