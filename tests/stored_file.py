"""The stored sample of an encoded file, and codes that need no design."""

from pathlib import Path

import tornpaper as tp

SAMPLE = Path(__file__).parent / "samples" / "file"
CHANNEL = "torn-paper:alpha=0.1"
ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def plain_code(n, lane_k, seed=0, scheme="successive", channel=CHANNEL):
    """A code with these lanes, made without calibration."""
    resolved = tp.component(
        "scheme", scheme, m=len(lane_k) + 1, k=sum(lane_k), lane_k=tuple(lane_k), scramble=True
    )
    return tp.Goal(tp.channel(channel), n, 0.01, seed).code(resolved)
