import hashlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from stored_file import SAMPLE, plain_code
from support import seeds, text
from tornpaper._storage import message
from tornpaper._storage import text as files

CODE = plain_code(4096, [500, 401, 600])
ROOM = 174


def torn(data, seed=0, code=CODE):
    return list(code.channel.transmit(tp.encode_bytes(data, code), np.random.default_rng(seed)))


def outcome(fragments, code=CODE):
    try:
        return tp.decode_bytes(fragments, code)
    except tp.DecodeError:
        return None


def documented(data, k, version=1, size=None):
    """The message as docs/files.md defines it, from strings and hashlib alone."""

    def binary(raw):
        return "".join(f"{byte:08b}" for byte in raw)

    body = (f"{len(data) if size is None else size:032b}" + binary(data)).ljust(k - 72, "0")
    packed = bytes(int(body[i : i + 8].ljust(8, "0"), 2) for i in range(0, len(body), 8))
    checksum = hashlib.sha256(bytes([version]) + packed).digest()[:8]
    key = f'["tornpaper", 0, "file", "{checksum.hex()}"]'.encode()
    mask = "".join(f"{byte:08b}"[::-1] for byte in hashlib.shake_128(key).digest(len(packed)))
    hidden = "".join(str(int(a != b)) for a, b in zip(body, mask, strict=False))
    return np.array(list(binary(bytes([version]) + checksum) + hidden), np.uint8)


@given(st.binary(max_size=40), st.integers(0, 70))
def test_the_message_is_as_documented(data, spare):
    k = 104 + 8 * len(data) + spare
    assert text(message.pack(data, k)) == text(documented(data, k))
    assert message.unpack(documented(data, k)) == data


def test_the_stored_sample_still_decodes_and_encodes():
    code, data = tp.load(SAMPLE / "code.json"), (SAMPLE / "original.bin").read_bytes()
    assert tp.decode_bytes(files.read_fragments(SAMPLE / "fragments.txt"), code) == data
    assert files.strand_text(tp.encode_bytes(data, code)) == (SAMPLE / "strand.txt").read_bytes()


def test_every_size_that_fits_round_trips():
    for size in range(ROOM + 1):
        data = np.random.default_rng(size).bytes(size)
        assert tp.decode_bytes(torn(data, size), CODE) == data


@pytest.mark.parametrize("pattern", [b"\0", b"\xff", b"abc", np.random.default_rng(0).bytes(999)])
def test_200_kb_of_repetitive_content_round_trip(pattern):
    code = plain_code(2**22, [300_000] * 7)
    data = (pattern * 200_000)[:200_000]
    assert tp.decode_bytes(torn(data, code=code), code) == data


def test_too_large_says_by_how_much():
    with pytest.raises(tp.InputError, match=f"by 1 byte: it has 175 bytes, .* holds {ROOM} bytes"):
        tp.encode_bytes(bytes(ROOM + 1), CODE)
    tiny = plain_code(256, [90])
    with pytest.raises(tp.InputError, match=r"by 2 bytes.*too few even for the header"):
        tp.encode_bytes(b"", tiny)
    with pytest.raises(tp.DecodeError, match="wrong code"):
        tp.decode_bytes([tiny.encode(np.zeros(90))], tiny)


def test_bytes_and_a_code_are_required():
    for data in (bytearray(b"ab"), memoryview(b"ab")):
        assert tp.decode_bytes([tp.encode_bytes(data, CODE)], CODE) == b"ab"
    for arguments in (("ab", CODE), (5, CODE), (CODE, b"ab"), (b"ab", "code.json")):
        with pytest.raises(tp.InputError):
            tp.encode_bytes(*arguments)


def test_the_checksum_catches_a_flip_anywhere_in_the_message():
    good = message.pack(b"hello", 205)
    for at in range(len(good)):
        with pytest.raises(tp.DecodeError, match="checksum"):
            message.unpack(good ^ (np.arange(len(good)) == at))


@pytest.mark.parametrize("fill", [0, 1])
def test_a_valid_codeword_that_holds_no_file_is_refused(fill):
    with pytest.raises(tp.DecodeError, match="checksum"):
        tp.decode_bytes([CODE.encode(np.full(CODE.k, fill))], CODE)


def test_a_newer_version_and_a_false_length_are_refused():
    with pytest.raises(tp.DecodeError, match=r"version 2.*upgrade"):
        message.unpack(documented(b"hello", 200, version=2))
    with pytest.raises(tp.DecodeError, match="claims 13 bytes"):
        message.unpack(documented(b"hello", 200, size=13))


@given(st.binary(max_size=ROOM), seeds, st.sampled_from(["flip", "lose", "cut", "mix", "reverse"]))
def test_damage_never_gives_other_bytes(data, seed, damage):
    fragments, rng = torn(data, seed), np.random.default_rng(seed)
    some = rng.permutation(len(fragments))[: rng.integers(1, len(fragments))]
    for i in some[:3]:
        if damage == "flip":
            fragments[i][rng.integers(len(fragments[i]))] ^= 1
        elif damage in ("cut", "reverse"):
            fragments[i] = fragments[i][1:] if damage == "cut" else fragments[i][::-1]
    if damage == "lose":
        fragments = [piece for i, piece in enumerate(fragments) if i not in some]
    if damage == "mix":
        other = torn(b"another file", seed)  # the same cuts, so the pieces fit together
        for i in some[: len(fragments) // 2]:
            fragments[i] = other[i]
    assert outcome(fragments) in (data, None)


@given(seeds)
def test_repeats_and_a_small_loss_do_no_harm(seed):
    fragments = sorted(torn(b"hello", seed), key=len)
    assert outcome(fragments * 3) == b"hello"
    middle = len(fragments) // 2
    assert (
        outcome([*fragments[:middle], *fragments[middle + 2 :], fragments[middle - 1]]) == b"hello"
    )


def test_two_whole_files_and_the_wrong_code_are_refused():
    assert outcome(torn(b"one") + torn(b"two")) is None
    for other in (
        plain_code(4096, [500, 401, 600], seed=1),
        plain_code(4096, [500, 401, 601]),
        plain_code(4104, [500, 401, 600]),
        plain_code(2048, [100, 100]),
    ):
        assert outcome(torn(b"one"), other) is None


def test_a_failure_says_what_was_placed_and_needed():
    with pytest.raises(tp.DecodeError, match=r"placed.*needed.*at least 1,501"):
        tp.decode_bytes(torn(b"hello")[:5], CODE)
