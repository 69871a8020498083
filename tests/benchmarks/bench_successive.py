"""Speed, growth and memory of the linear-time schemes. Add --limit for one trial at n = 2^26."""

import cProfile
import pstats
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from measure import once, peak_gigabytes, seconds, show

import tornpaper as tp

CHANNEL = "torn-paper:alpha=0.1"


def sent(code):
    """A message and fragments that decode; one trial in a hundred may not."""
    for seed in range(10):
        rng = np.random.default_rng(seed)
        message = rng.integers(0, 2, code.k, dtype=np.uint8)
        fragments = code.channel.transmit(code.encode(message), rng)
        if np.array_equal(attempt(code, fragments), message):
            return message, fragments
    raise AssertionError("ten failures in a row")


def attempt(code, fragments):
    try:
        return code.decode(fragments)
    except tp.DecodeError:
        return None


def measure(scheme, power):
    tp.simulate(tp.design(scheme, CHANNEL, 4096), trials=1)
    design, code = once(lambda: tp.design(scheme, CHANNEL, 2**power))
    message, fragments = sent(code)
    repeats = 15 if power <= 20 else 3
    encode = seconds(lambda: code.encode(message), repeats)
    decode = seconds(lambda: code.decode(fragments), repeats)
    return {"code": code, "design": design, "encode": encode, "decode": decode} | {
        "peak": peak_gigabytes()
    }


def apart(scheme, power):
    """Measure in a new process, so that the peak memory is this size's alone."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        figures = pool.submit(measure, scheme, power).result()
    code = figures["code"]
    print(f"\n{scheme} at 2^{power}: m = {code.scheme.m}, rate {code.rate:.4f}")
    show("design", figures["design"], "s", at_most={16: 10, 20: 60, 24: 60}.get(power))
    fixed = scheme == "successive:m=64"
    show("encode", figures["encode"], "s", at_most=0.2 if fixed else None)
    chosen = 0.5 if (scheme, power) == ("successive", 20) else None
    show("decode", figures["decode"], "s", at_most=0.2 if fixed else chosen)
    show("peak memory, design included", figures["peak"], "GB", at_most=2 if power == 24 else None)
    return figures


def profile(code):
    _, fragments = sent(code)
    profiler = cProfile.Profile(time.process_time)
    profiler.runcall(lambda: [code.decode(fragments) for _ in range(20)])
    own = {name: row[2] for (_, _, name), row in pstats.Stats(profiler).stats.items()}
    total = pstats.Stats(profiler).total_tt
    print("\nWhere a decode's time goes")
    for name in sorted(own, key=own.get, reverse=True)[:8]:
        show(name, 100 * own[name] / total, "%")


def hostile(code):
    message, fragments = sent(code)
    normal, longest = seconds(lambda: code.decode(fragments)), max(fragments, key=len)
    cases = {
        "a million one-bit pieces": tp.Fragments(fragments.bits[: 10**6], np.ones(10**6)),
        "all zeros": tp.Fragments(np.zeros(code.n), fragments.lengths),
        "one fragment repeated": tp.Fragments.of([longest] * (code.n // len(longest))),
        "one fragment repeated past n": tp.Fragments.of([longest] * len(fragments)),
        "one longer than n": tp.Fragments.of([np.zeros(code.n + 1)]),
    }
    print("\nFragments that no channel gives, in units of a normal decode")
    for name, pieces in cases.items():
        result = attempt(code, pieces)
        assert result is None or np.array_equal(result, message)
        show(name, seconds(lambda: attempt(code, pieces), 3) / normal, "x", at_most=10)  # noqa: B023


def main():
    if "--limit" in sys.argv:
        apart("successive", 26)
        apart("local-alignment:erasure=banded", 26)
        return
    apart("successive:m=64", 20)
    for scheme in ("successive", "local-alignment:erasure=banded"):
        _, short, long = (apart(scheme, power) for power in (16, 20, 24))
        for step in ("encode", "decode"):
            show(f"{step} at 2^24 over 2^20", long[step] / short[step], "x", at_most=25)
        profile(short["code"])
        hostile(short["code"])


if __name__ == "__main__":
    main()
