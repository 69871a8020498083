from hypothesis import given
from hypothesis import strategies as st

from tornpaper._experiments.records import Trials
from tornpaper._experiments.tally import Tally, joined

SIZE = 40
outcomes = st.lists(st.sampled_from("..fw"), min_size=SIZE, max_size=SIZE)
ranges = st.lists(st.lists(st.integers(0, SIZE), min_size=2, max_size=2, unique=True).map(sorted))


def record(fates, start, stop):
    failures, wrong = ([[i, 100 + i] for i in range(start, stop) if fates[i] == c] for c in "fw")
    rest = {"point": "a", "decode_seconds": 0.5, "numpy": "2"}
    return Trials(start=start, stop=stop, failures=failures, wrong=wrong, **rest)


@given(outcomes, ranges)
def test_ranges_add_up_to_their_union(fates, spans):
    tally = Tally()
    for span in spans:
        tally.add(record(fates, *span))
    tally.pass_gaps()
    union = sorted({i for span in spans for i in range(*span)})
    seen = [fates[i] for i in union]
    assert tally.trials == len(union)
    assert (tally.failures, tally.wrong) == (seen.count("f"), seen.count("w"))
    assert tally.seeds == [100 + i for i in union if fates[i] != "."]


@given(outcomes, st.sets(st.integers(1, SIZE - 1)), st.integers(1, 25), st.randoms())
def test_counting_ends_with_the_last_error_allowed(fates, cuts, most, random):
    edges = [0, *sorted(cuts), SIZE]
    parts = [record(fates, edges[i], edges[i + 1]) for i in range(len(cuts) + 1)]
    random.shuffle(parts)
    tally = Tally(kept=3)
    counted = [piece for part in parts for piece in tally.add(part, most)]
    failed = [i for i, fate in enumerate(fates) if fate != "."]
    stop = failed[most - 1] + 1 if len(failed) >= most else SIZE
    assert joined(counted) == record(fates, 0, stop)
    assert tally.seeds == [100 + i for i in failed[: min(3, most)]]
