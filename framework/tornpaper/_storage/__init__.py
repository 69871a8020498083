"""Storing bytes in one codeword. The formats are in docs/files.md."""

from .message import decode_bytes, encode_bytes
from .sizing import design_for_bytes

__all__ = ["decode_bytes", "design_for_bytes", "encode_bytes"]
