"""The nested codes at n = 2016 and α = 0.05, and how long their designs and refusals take."""

from contextlib import suppress
from functools import partial

from measure import once, show

import tornpaper as tp

CHANNEL, N, TRIALS = "torn-paper:alpha=0.05", 2016, 1000
AUTHORS = "nested-vt:section=185,branching=3,layers=3"


def attempt(scheme, alpha, n):
    with suppress(tp.DesignError):
        tp.design(scheme, f"torn-paper:alpha={alpha}", n)


def main():
    code = tp.design(AUTHORS, CHANNEL, N)  # this also compiles the search
    seconds, result = once(partial(tp.simulate, code, trials=TRIALS, workers=1))
    print(f"{AUTHORS}, n = {N}, {CHANNEL}")
    show("  mean time of a trial", seconds / TRIALS, "s", at_most=0.08)
    show(f"  block errors in {TRIALS} trials", result.failures + result.wrong, at_most=40)

    rates = {}
    for scheme in ("nested-vt", "nested-hash"):
        seconds, code = once(partial(tp.design, scheme, CHANNEL, N))
        result = tp.simulate(code, trials=10 * TRIALS, workers=1)
        rates[scheme] = code.rate
        print(f"{code.scheme}, designed for 1%")
        show("  design", seconds, "s", at_most=10)
        show("  rate", code.rate)
        show(f"  block error in {result.trials} trials", result.block_error, at_most=0.01)
    show(
        "rate of nested-hash over nested-vt", rates["nested-hash"] / rates["nested-vt"], at_least=1
    )

    for scheme in ("nested-vt", "nested-hash", "random-code"):
        slowest = max(
            once(partial(attempt, scheme, alpha, n))[0]
            for alpha in (0.1, 0.5, 1.5)
            for n in (2**12, 2**14, 2**20)
        )
        show(f"{scheme}: slowest design or refusal, n = 2^12 to 2^20", slowest, "s", at_most=10)


if __name__ == "__main__":
    main()
