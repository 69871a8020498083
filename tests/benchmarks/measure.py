"""What the benchmarks share. Times are CPU times, so they are those of one core."""

import resource
import statistics
import sys
import time


def seconds(work, repeats=5):
    """The median time of `work()`, after one run that compiles and warms up."""
    work()
    return statistics.median(once(work)[0] for _ in range(repeats))


def once(work):
    """The time of one run, and its result."""
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def peak_gigabytes():
    """This process's peak resident memory."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def show(what, value, unit="", at_most=None, at_least=None):
    """Print a figure beside its target."""
    verdict = ""
    if at_most is not None:
        verdict = f"target <= {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"target >= {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(f"{what:<66}{value:>9.4g} {unit:<3} {verdict}".rstrip(), flush=True)
