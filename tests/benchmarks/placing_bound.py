"""What a better aligner could gain `successive`: the table in docs/successive.md.

python tests/benchmarks/placing_bound.py

No bits are drawn. A wrong position agrees with b known bits with chance 2^−b, so a fragment's
rivals are a Poisson process, thinned as lanes become known and gaps close.
"""

import numpy as np

import tornpaper as tp

CHANNEL, N, LANES, RUNS = tp.channel("torn-paper:alpha=0.1"), 2**20, 256, 20
GENIES = {
    "none, as in unique-match": {},
    "picks the right one of 2 candidates": {"choices": 2},
    "picks the right one of 3 candidates": {"choices": 3},
    "picks the right one of 8 candidates": {"choices": 8},
    "says which fragments touch a placed one": {"borders": True},
}


def rate(rng, choices=1, borders=False):
    """The mean share of each lane that is placed at its turn: the rate with no margin."""
    lengths = np.diff(CHANNEL.tear(N, rng).cuts, prepend=0, append=N)
    bearable = rng.gamma(choices, size=len(lengths))  # expected rivals at which too many are real
    placed, total = np.zeros(len(lengths), bool), 0
    for known in range(1, LANES):
        whole, part = np.divmod(lengths * known / LANES, 1)
        agrees = 2.0**-whole * (1 - part / 2)
        while True:
            gaps = np.sort(np.bincount(np.cumsum(placed), lengths * ~placed))
            first = np.searchsorted(gaps, lengths)
            roomy = len(gaps) - first
            places = np.append(np.cumsum(gaps[::-1])[::-1], 0)[first] - roomy * (lengths - 1)
            if borders:
                walls = np.pad(placed, 1, constant_values=True)
                places = np.where(walls[:-2] | walls[2:], np.minimum(places, 2 * roomy), places)
            new = ~placed & ((places - 1) * agrees < bearable)
            if not new.any():
                break
            placed |= new
        total += lengths[placed].sum()
    return total / N / LANES


def main():
    print(f"| Genie | Rate with no margin, mean of {RUNS} | Standard error |")
    for name, powers in GENIES.items():
        rates = [rate(np.random.default_rng(run), **powers) for run in range(RUNS)]
        print(f"| {name} | {np.mean(rates):.4f} | {np.std(rates, ddof=1) / RUNS**0.5:.4f} |")


if __name__ == "__main__":
    main()
