"""Start-up, first compilation, and the default `compare` from a cold cache. Wall-clock times."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time

from measure import show


def wall(*arguments, **environment):
    began = time.perf_counter()
    command = [sys.executable, "-m", "tornpaper", *arguments]
    subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)
    return time.perf_counter() - began


def main():
    for argument in ("--help", "plugins"):
        show(argument, statistics.median(wall(argument) for _ in range(9)), "s", at_most=0.5)
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (wall("compare", NUMBA_CACHE_DIR=cache) for _ in range(2))
    show("compare, first run", cold, "s", at_most=60)
    show("compare, kernels cached", warm, "s")
    show("compilation, the difference", cold - warm, "s", at_most=30)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
    show("peak memory of the largest process (Linux)", peak, "GB", at_most=1)


if __name__ == "__main__":
    main()
