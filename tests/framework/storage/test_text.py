import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from stored_file import ENCODINGS
from support import bits, text
from tornpaper._storage import text as files

lines_of_bits = st.lists(st.text("01", min_size=1, max_size=20), min_size=1, max_size=8)


@st.composite
def saved(draw, lines):
    """These lines as some editor or script would save them."""
    between = draw(st.sampled_from(["", " ", ",", ", ", "\t"]))
    extras = st.lists(st.sampled_from(["", "  ", "# 01 é,x", " #", ",,"]), max_size=2)
    out = draw(extras)
    for line in lines:
        start, end = (draw(st.sampled_from(["", " ", "\t ", ","])) for _ in range(2))
        out += [start + between.join(line) + end, *draw(extras)]
    newline = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    whole = draw(st.sampled_from(["", "\ufeff"])) + newline.join(out)
    return (whole + newline * draw(st.booleans())).encode(draw(st.sampled_from(ENCODINGS)))


@pytest.fixture
def file(tmp_path):
    def write(data):
        (tmp_path / "in.txt").write_bytes(data)
        return tmp_path / "in.txt"

    return write


@given(lines=lines_of_bits, data=st.data())
def test_files_as_people_save_them_read_the_same(file, lines, data):
    for _ in range(5):
        path = file(data.draw(saved(lines)))
        assert [text(piece) for piece in files.read_fragments(path)] == lines
        assert text(files.read_strand(path)) == "".join(lines)


@given(lines=lines_of_bits)
def test_what_is_written_is_a_comment_and_plain_lines(lines):
    written = files.fragments_text(tp.Fragments.of(map(bits, lines))).decode()
    assert written.split("\n") == ["# tornpaper-fragments version 1", *lines, ""]
    assert files.strand_text(bits(lines[0])).decode() == (
        f"# tornpaper-strand version 1\n{lines[0]}\n"
    )


def test_joined_files_and_comments_in_a_code_page(file):
    path = file("\ufeff01\n\ufeff# b\n\ufeff10\n".encode() + "# déchiré\n1".encode("cp1252"))
    assert [text(piece) for piece in files.read_fragments(path)] == ["01", "10", "1"]


@pytest.mark.parametrize("read", [files.read_fragments, files.read_strand])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"0101\n# x2\n\n01 2 1", "line 4, column 4: expected 0 or 1, found '2'"),
        (b"\xef\xbb\xbf0x", "line 1, column 2: expected 0 or 1, found 'x'"),
        (b"01\r\n\r1.0", "line 3, column 2: expected 0 or 1, found '.'"),
        ("1\r\n0О1".encode("utf-16"), "line 2, column 2: expected 0 or 1, found 'О' (U+041E)"),
        (b"01\xe9", "line 1, column 3: expected 0 or 1, found the byte 0xe9"),
        (b"01 # note", "line 1, column 4: expected 0 or 1, found '#'; a comment needs a line"),
        ("01\n1".encode("utf-16")[:-1], "line 2, column 1: the byte 0x31 is not valid text"),
        (b"01\n# tornpaper-strand version 2", "version is 2, newer than 1"),
        (b"01\n# tornpaper-fragments version 10\n1", "version is 10, newer than 1"),
    ],
)
def test_anything_else_is_named_and_located(file, read, data, message):
    with pytest.raises(tp.InputError, match=f"in.txt.*{re.escape(message)}"):
        read(file(data))


@given(data=st.binary(max_size=12))
def test_any_bytes_give_bits_or_a_message(file, data):
    try:
        count = len(files.read_fragments(file(data)).bits)
    except tp.InputError as error:
        count = 0 if re.search(r"line \d+, column \d+", str(error)) else None
    assert count is not None
    assert count <= data.count(b"0") + data.count(b"1")


def test_a_strand_is_neither_empty_nor_fragments(file):
    assert len(files.read_fragments(file(b""))) == 0
    with pytest.raises(tp.InputError, match="holds no bits"):
        files.read_strand(file(b"# nothing\n"))
    with pytest.raises(tp.InputError, match="holds fragments"):
        files.read_strand(file(files.fragments_text(tp.Fragments([0, 1], [1, 1]))))


@pytest.mark.parametrize(
    ("read", "limit", "count"),
    [
        (files.read_strand, "MAX_LENGTH", 6),
        (files.read_fragments, "MAX_FRAGMENT_BITS", 6),
        (files.read_fragments, "MAX_FRAGMENTS", 3),
        (files.read_fragments, "MAX_BYTES", 9),
    ],
)
def test_limits_are_exact(file, monkeypatch, read, limit, count):
    path = file(b"01\n10\n11\n")
    monkeypatch.setattr(files, limit, count)
    read(path)
    monkeypatch.setattr(files, limit, count - 1)
    with pytest.raises(tp.InputError, match=f"too large.*limit is {count - 1}"):
        read(path)
