"""The message that holds a file: version, checksum, then length, bytes and padding, whitened."""

import hashlib

import numpy as np
from numpy.typing import ArrayLike

from .._bits import Bits
from .._code import Code
from .._errors import DecodeError, InputError, excerpt
from .._fragments import Fragments
from .._stream import Stream

VERSION = 1
_CHECKSUM, _LENGTH = 8, 4  # bytes
_CLEAR = 1 + _CHECKSUM  # later versions keep these bytes, so "newer" is never taken for "damaged"
HEADER = _CLEAR + _LENGTH


def encode_bytes(data: bytes | bytearray | memoryview, code: Code) -> Bits:
    """The strand that stores `data`: `code.n` bits of uint8.

    A code holds `code.k // 8 - 13` bytes; the rest is the version, the length and the checksum.

    Raises:
        InputError: If the data do not fit. The message says by how many bytes.
    """
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"the data must be bytes, not {excerpt(data)}")
    _require_code(code)
    plain = bytes(data)
    check_fits(len(plain), code)
    return code.encode(pack(plain, code.k))


def decode_bytes(fragments: Fragments | list[Bits] | ArrayLike, code: Code) -> bytes:
    """The bytes that `encode_bytes` stored, from the strand's fragments in any order.

    Raises:
        DecodeError: If the fragments do not give a message, or its checksum does not match.
    """
    _require_code(code)
    pieces = Fragments.of(fragments)  # type: ignore[arg-type]
    if code.k < bits_for(0):
        raise DecodeError(f"this is the wrong code: its k = {code.k} bits cannot hold a file")
    try:
        return unpack(code.decode(pieces))
    except DecodeError as error:
        if len(pieces.bits) >= code.k:
            raise
        raise DecodeError(
            f"{error}. Only {len(pieces.bits):,} bits were given, and this code needs at least "
            f"{code.k:,}: fragments are missing, or it is the wrong code"
        ) from None


def bits_for(size: int) -> int:
    """The least k that holds `size` bytes."""
    return 8 * (HEADER + size)


def check_fits(size: int, code: Code) -> None:
    """Refuse a file that the code cannot hold."""
    room = code.k // 8 - HEADER
    if size <= room:
        return
    holds = f"holds {amount(room)}"
    if room < 0:
        holds = f"has k = {code.k} bits, too few even for the header of {HEADER} bytes"
    raise InputError(
        f"the file is too large by {amount(size - room)}: it has {amount(size)}, "
        f"and this code {holds}"
    )


def pack(data: bytes, k: int) -> Bits:
    """The `k` message bits for bytes that fit."""
    body = _bits(len(data).to_bytes(_LENGTH, "big") + data, k - 8 * _CLEAR)
    checksum = _checksum(VERSION, body)
    clear = _bits(bytes([VERSION]) + checksum, 8 * _CLEAR)
    return np.concatenate((clear, _whiten(body, checksum)))


def unpack(message: Bits) -> bytes:
    """The bytes in a message. The checksum covers every bit of it, the padding too."""
    clear = np.packbits(message[: 8 * _CLEAR]).tobytes()
    version, checksum = clear[0], clear[1:]
    body = _whiten(message[8 * _CLEAR :], checksum)
    if _checksum(version, body) != checksum:
        raise DecodeError(
            "the checksum does not match: a fragment is damaged or from another strand, "
            "or this is the wrong code"
        )
    if version != VERSION:
        raise DecodeError(
            f"the message has format version {version}, but this release reads version "
            f"{VERSION}; upgrade tornpaper"
        )
    plain = np.packbits(body).tobytes()
    size = int.from_bytes(plain[:_LENGTH], "big")
    if bits_for(size) > len(message):
        raise DecodeError(f"the message claims {amount(size)}, more than it can hold")
    return plain[_LENGTH : _LENGTH + size]


def _checksum(version: int, body: Bits) -> bytes:
    return hashlib.sha256(bytes([version]) + np.packbits(body).tobytes()).digest()[:_CHECKSUM]


def _whiten(body: Bits, checksum: bytes) -> Bits:
    # Every scheme then sees random-looking bits, and similar files give unrelated strands.
    return body ^ Stream(0).child("file", checksum.hex()).bits(len(body))


def _bits(data: bytes, count: int) -> Bits:
    return np.unpackbits(np.frombuffer(data, np.uint8), count=count)  # padded with zeros


def amount(count: int) -> str:
    """A size as messages give it."""
    return "1 byte" if count == 1 else f"{count:,} bytes"


def _require_code(code: object) -> None:
    if not isinstance(code, Code):
        raise InputError(f"expected a code from design or load, not {excerpt(code)}")
