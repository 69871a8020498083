import json
import re
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from stored_file import CHANNEL, ENCODINGS, SAMPLE, plain_code
from support import random_bits

TEXT = (SAMPLE / "code.json").read_text()
STORED = json.loads(TEXT)


@pytest.fixture
def load(tmp_path):
    def load(contents):
        if isinstance(contents, dict):
            contents = json.dumps(contents)
        path = tmp_path / "code.json"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return tp.load(path)

    return load


def with_spec(old, new, **changes):
    assert old in STORED["scheme"]
    return {**STORED, "scheme": STORED["scheme"].replace(old, new), **changes}


@given(
    lane_k=st.lists(st.integers(0, 20), min_size=1, max_size=8).filter(any),
    n=st.integers(200, 3000),
    seed=st.integers(0, 2**128 - 1),
    scheme=st.sampled_from(["successive", "interleaved:erasure=random-linear,pilot=random"]),
    p=st.floats(1e-12, 1),
    error=st.none() | st.floats(0, 1),
)
def test_a_saved_code_loads_as_itself(tmp_path, lane_k, n, seed, scheme, p, error):
    channel = tp.channel("torn-paper", p=p)
    code = tp.Goal(channel, n, p / 2, seed).code(plain_code(n, lane_k, scheme=scheme).scheme, error)
    code.save(tmp_path / "code.json")
    same, message = tp.load(tmp_path / "code.json"), random_bits(n, code.k)
    assert (same, same.channel) == (code, channel)
    assert (same.encode(message) == code.encode(message)).all()


def test_the_sample_is_saved_again_unchanged(load, tmp_path):
    load(TEXT).save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == TEXT


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_every_encoding_reads_the_same(load, encoding, mark):
    for newline in ("\n", "\r\n", "\r", " \n\n"):
        saved = mark + TEXT.strip().replace("\n", newline)
        assert load(saved.encode(encoding)) == tp.load(SAMPLE / "code.json")


def test_loading_never_designs(load, monkeypatch):
    def forbidden(*arguments):
        pytest.fail("loading designed or calibrated")

    monkeypatch.setattr(tp.Interleaved, "design", forbidden)
    monkeypatch.setattr(tp.Channel, "tear", forbidden)
    assert load(TEXT).k == STORED["k"]
    for left_out in (",m=4", ",scramble=true", ",lane_k=328/264/335"):
        with pytest.raises(tp.InputError, match="not resolved"):
            load(with_spec(left_out, ""))


def test_every_truncation_is_refused(load):
    for end in range(0, len(TEXT) - 1, 7):
        with pytest.raises(tp.InputError, match=r"code\.json: not valid JSON at line \d+, column"):
            load(TEXT[:end])


@pytest.mark.parametrize("key", STORED)
def test_a_missing_or_mistyped_key_is_refused(load, key):
    with pytest.raises(tp.InputError, match=key):
        load({name: value for name, value in STORED.items() if name != key})
    for value in (True, [1], {"a": 1}, float("nan")):
        with pytest.raises(tp.InputError, match=key):
            load({**STORED, key: value})


@given(at=st.integers(0, len(TEXT) - 1), byte=st.integers(0, 255) | st.integers(48, 57))
def test_a_changed_byte_never_gives_other_codewords(load, at, byte):
    original = tp.load(SAMPLE / "code.json")
    damaged, message = bytearray(TEXT.encode()), random_bits(at, original.k)
    damaged[at] = byte
    try:
        code = load(bytes(damaged))
    except tp.InputError:
        return
    assert (code.encode(message) == original.encode(message)).all()


@pytest.mark.parametrize(
    ("contents", "reason"),
    [
        ({**STORED, "version": 2}, "version is 2, newer than 1"),
        ({"format": "tornpaper-code", "version": 2}, "upgrade"),
        ({**STORED, "seed": 1}, "probe"),
        ({**STORED, "n": 1409}, "probe"),
        ({**STORED, "k": 5}, "k = 5 does not fit"),
        (with_spec("328/264", "264/328"), "probe"),
        (with_spec("successive", "os.system"), "not a spec"),
        (TEXT.replace("de-bruijn", "gone"), "needs the pilot 'gone', from the package tornpaper"),
        (TEXT.replace("1\n    }", "7\n    }").replace('"seed": 0', '"seed": 1'), "version 7 of"),
        ("[]", "not a code file"),
        ("[" * 100_000, "nested too deeply"),
        (TEXT.replace("1408", "9" * 5000), "thousands of digits"),
        (b'{\n "a\xe9', "line 2, column 4: the byte 0xe9"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_damage_is_named(load, contents, reason):
    with pytest.raises(tp.InputError, match=re.escape(reason)):
        load(contents)


@pytest.mark.parametrize(
    ("stored", "reason"),
    [
        ({**STORED, "n": 2**26 + 1}, "limit"),
        ({**STORED, "n": 10**100}, "limit"),
        ({**STORED, "n": -5}, "at least 2"),
        ({**STORED, "seed": 2**128}, "seed"),
        (with_spec("k=927", "k=2^40", k=2**40), "k="),
        (with_spec("m=4", "m=1000000000"), "m="),
        (with_spec("width=256", "width=2^30"), "width="),
        (with_spec("k=927,lane_k=328/264/335", "k=1400,lane_k=1400/0/0", k=1400), "lane 1 holds"),
        (
            with_spec(
                "banded,erasure.width=256,k=927,lane_k=328/264/335",
                "random-linear,k=8000000,lane_k=8000000/0/0",
                k=8_000_000,
                n=2**26,
            ),
            "GiB of memory",
        ),
    ],
)
def test_absurd_sizes_are_refused_before_they_are_allocated(load, stored, reason):
    load(TEXT)  # imports do not count
    tracemalloc.start()
    try:
        with pytest.raises(tp.InputError, match=reason):
            load(stored)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()


def test_a_missing_channel_does_not_stop_decoding(load, tmp_path):
    renamed = TEXT.replace('"torn-paper', '"shredder')
    code, message = load(renamed), random_bits(0, STORED["k"])
    assert (code.decode([load(TEXT).encode(message)]) == message).all()
    with pytest.raises(tp.InputError, match="needs the channel 'shredder'"):
        code.channel  # noqa: B018
    code.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == renamed


def test_a_function_is_stored_by_name_and_never_run(tmp_path):
    channel = tp.channel(CHANNEL.replace("torn-paper", "lost-pieces"), deletion=abs)
    plain_code(500, [50], channel=channel).save(tmp_path / "code.json")
    assert tp.load(tmp_path / "code.json").channel.deletion == "abs"
