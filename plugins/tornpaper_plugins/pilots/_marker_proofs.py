"""Why `marker-de-bruijn` refuses a period that β does not divide."""

import functools
from dataclasses import replace

from tornpaper.proofs import Obligation, marker_uniqueness

from .marker_de_bruijn import MarkerDeBruijn


@functools.lru_cache(maxsize=1)  # every setting on a grid asks for the same list
def refutations(shapes: tuple[tuple[int, int], ...]) -> list[Obligation]:
    """Marker uniqueness fails at each such shape, on `embed` itself beneath the parameter check."""
    found = []
    for beta, period in shapes:
        if period % beta:
            unchecked = MarkerDeBruijn.model_construct(beta=beta, period=period)
            obligation = marker_uniqueness(unchecked, 2 * period + 2 * beta)
            claim = "the markers are unique though beta does not divide the period"
            found.append(replace(obligation, claim=claim, expected="refuted", instead=None))
    return found
