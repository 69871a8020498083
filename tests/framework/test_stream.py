import hashlib

import numpy as np

import tornpaper as tp


def test_a_stream_is_shake_128_of_its_key():
    digest = hashlib.shake_128(b'["tornpaper", 7, "lane", 3]').digest(16)
    number, stream = int.from_bytes(digest, "little"), tp.Stream(7).child("lane", np.int32(3))
    assert stream.bits(100).tolist() == [number >> i & 1 for i in range(100)]
    assert stream.words(2).tolist() == [number % 2**64, number >> 64]


def test_labels_do_not_run_together():
    paths = [(1, 23), (12, 3), ("1", 23), (123,), ()]
    assert len({tp.Stream(0).child(*path).words(1).item() for path in paths}) == len(paths)
