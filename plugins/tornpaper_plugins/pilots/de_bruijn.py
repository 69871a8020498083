"""The plain De Bruijn pilot."""

import tornpaper as tp


def least_order(length: int) -> int:
    """The least order whose De Bruijn sequence has `length` bits."""
    return max(1, (length - 1).bit_length())


def de_bruijn(length: int) -> tp.Bits:
    """A prefix of the lexicographically least De Bruijn sequence that is long enough."""
    from ._lyndon import concatenate_lyndon_words

    return concatenate_lyndon_words(least_order(length), length)


class DeBruijn(tp.Pilot):
    r"""A De Bruijn sequence, whose windows are all distinct.

    For a length $\ell$ it is a prefix of the lexicographically least sequence of order
    $\lceil\log_2 \ell\rceil$ (Liu and Raviv, Definition 1), so no window that long repeats.

    >>> "".join(map(str, DeBruijn().sequence(16, tp.Stream(0))))
    '0000100110101111'
    """

    name = "de-bruijn"

    def sequence(self, length: int, stream: tp.Stream) -> tp.Bits:
        return de_bruijn(length)
