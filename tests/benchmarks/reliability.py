"""The rates and block errors in docs/schemes.md and docs/design.md. Takes about 13 minutes.

python tests/benchmarks/reliability.py [rates] [long] [messages] [tail]
"""

import sys

import numpy as np
from joblib import Parallel, delayed

import tornpaper as tp

SCHEMES = [
    "local-alignment",
    "shomorony-vahid",
    "shomorony-vahid:aligner=unique-match",
    "successive",
]
LOSSY = "lost-pieces:alpha=0.1,threshold=10,loss=0.2,safe=20"
PATTERNS = {"random": None, "zeros": [0], "ones": [1], "periodic": [1, 1, 0, 1, 0]}


def torn(alpha):
    return f"torn-paper:alpha={alpha}"


# scheme, channel, n, target, trials, messages
PARTS = {
    "rates": [
        (scheme, torn(alpha), 2**16, 0.01, 2000 if alpha < 0.4 or scheme == "successive" else 300)
        for alpha in (0.1, 0.3, 0.5, 1.0)
        for scheme in SCHEMES
    ],
    "long": [
        (scheme, channel, 2**20, 0.01, 300)
        for channel in (torn(0.1), torn(0.3), torn(0.5), LOSSY)
        for scheme in SCHEMES
    ],
    "messages": [
        *(
            (scheme, channel, n, 0.01, 1000, patterns)
            for channel, n, patterns in (
                (torn(0.1), 10_007, PATTERNS),
                (torn(0.1), 65_537, ["zeros", "ones", "periodic"]),
                (LOSSY, 2**16, ["random"]),
            )
            for scheme in SCHEMES
        ),
        ("successive", torn(0.1), 2**20, 0.01, 300, ["zeros", "periodic"]),
    ],
    "tail": [
        ("successive", torn(alpha), 4096, target, trials)
        for alpha in (0.1, 0.5)
        for target, trials in ((1e-3, 30_000), (1e-4, 60_000))
    ],
}


def rows(scheme, channel, n, target, trials, patterns=("random",)):
    code, lines = tp.design(scheme, channel, n, target), []
    for seed, name in enumerate(patterns, 101):
        message = PATTERNS[name] and np.resize(PATTERNS[name], code.k)
        result = tp.simulate(code, trials=trials, seed=seed, workers=1, message=message)
        low, high = result.interval
        lines.append(
            f"| {channel} | {n} | {target:g} | {scheme} | {name} | {code.scheme.m} "
            f"| {code.rate:.4f} | {result.failures}/{trials} | {low:.2g}–{high:.2g} "
            f"| {result.wrong} |"
        )
    return "\n".join(lines)


def main():
    print("| channel | n | target | scheme | message | m | rate | failures | 95% | wrong |")
    points = [point for part in sys.argv[1:] or PARTS for point in PARTS[part]]
    for lines in Parallel(-1, return_as="generator")(delayed(rows)(*point) for point in points):
        print(lines, flush=True)


if __name__ == "__main__":
    main()
