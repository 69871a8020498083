"""Interleaved codewords: their assembly, decoding and design."""
