"""local-alignment beside the paper's decoder written plainly with NumPy and galois, at n = 2^14.

The baseline follows Algorithms 1 to 3, then solves H_E x = s for the erased columns E of each
lane. Its tables and matrices are built before the clock starts, as ours are.
"""

import galois
import numpy as np
from measure import seconds, show

import tornpaper as tp


class PlainDecoder:
    def __init__(self, code):
        scheme = code.scheme
        self.n, self.m, self.beta, self.period = code.n, scheme.m, scheme.beta, scheme.period
        frame = tp.Frame(code.n, self.m, scheme.pilot, scheme.constraint)
        self.threshold = scheme.aligner.threshold(frame)
        pilot = code.encode(np.zeros(code.k))[:: self.m]
        self.order = scheme.pilot.order(len(pilot))
        places = np.flatnonzero(self.is_q(np.arange(len(pilot))))
        q = pilot[places].tobytes()
        self.table = {q[i : i + self.order]: places[i] for i in range(len(q) - self.order + 1)}
        # H = [A | I], read off the codewords of unit messages.
        words = [self.lanes(code.encode(np.arange(code.k) == i)) for i in range(code.k)]
        self.checks, first = [], 0
        for lane, k in enumerate(scheme.lane_k):
            a = np.array([word[lane][k:] for word in words[first : first + k]]).T
            self.checks.append(galois.GF2(np.hstack((a, np.eye(len(a), dtype=np.uint8)))))
            first += k

    def is_q(self, offsets):
        within = offsets % self.beta
        return (offsets % self.period >= self.beta) & (within != 0) & (within != self.beta - 1)

    def lanes(self, word):
        whole = [word[j :: self.m] for j in range(1, self.m)]
        return [lane[np.arange(len(lane)) % self.beta != self.beta - 1] for lane in whole]

    def decode(self, fragments):
        estimate = np.full(self.n, 2, np.uint8)
        for fragment in fragments:
            for j in range(self.m if len(fragment) >= self.threshold else 0):
                lane = fragment[j :: self.m]
                marker = lane.tobytes().find(bytes(self.beta))
                if marker >= 0:
                    places = np.flatnonzero(self.is_q(np.arange(len(lane)) - marker))
                    window = lane[places[: self.order]].tobytes()
                    start = (self.table[window] - places[0]) * self.m - j
                    estimate[start : start + len(fragment)] = fragment
        message = []
        for h, lane in zip(self.checks, self.lanes(estimate), strict=True):
            erased = lane == 2
            syndrome = h[:, ~erased] @ galois.GF2(lane[~erased])
            reduced = np.hstack((h[:, erased], syndrome[:, None])).row_reduce()
            lane[erased] = reduced[: erased.sum(), -1]
            message.append(lane[: h.shape[1] - h.shape[0]])
        return np.concatenate(message)


def main():
    code = tp.design("local-alignment", "torn-paper:alpha=0.1", 2**14)
    rng = np.random.default_rng(1)
    message = rng.integers(0, 2, code.k, dtype=np.uint8)
    fragments = code.channel.transmit(code.encode(message), rng)
    plain = PlainDecoder(code)
    assert np.array_equal(plain.decode(fragments), message)
    assert np.array_equal(code.decode(fragments), message)
    theirs, ours = (
        seconds(lambda: plain.decode(fragments), 3),
        seconds(lambda: code.decode(fragments), 101),
    )
    show("plain decoder", 1000 * theirs, "ms")
    show("local-alignment", 1000 * ours, "ms")
    show("the plain decoder's time over ours", theirs / ours, "x", at_least=100)


if __name__ == "__main__":
    main()
