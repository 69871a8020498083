"""The built-in components. Reach them by name, through specs: these modules may move."""

import tornpaper as tp

from .aligners.long_window import LongWindow
from .aligners.marker import Marker
from .aligners.unique_match import UniqueMatch
from .channels.bounded_lengths import BoundedLengths
from .channels.fixed_breaks import FixedBreaks
from .channels.lost_pieces import LostPieces
from .channels.torn_paper import TornPaper
from .constraints.none import NoConstraint
from .constraints.rll import Rll, RllFramed
from .erasure.banded import Banded
from .erasure.random_linear import RandomLinear
from .erasure.reed_solomon import ReedSolomon
from .pilots.de_bruijn import DeBruijn
from .pilots.m_sequence import MSequence
from .pilots.marker_de_bruijn import MarkerDeBruijn
from .pilots.random import RandomPilot
from .schemes.interleaved import Interleaved
from .schemes.local_alignment import LocalAlignment
from .schemes.nested_hash import NestedHash
from .schemes.nested_vt import NestedVt
from .schemes.random_code import RandomCode
from .schemes.shomorony_vahid import ShomoronyVahid
from .schemes.successive import Successive


@tp.hookimpl
def tornpaper_components() -> list[type[tp.Component]]:
    """Everything that ships with tornpaper."""
    return [
        *(DeBruijn, MarkerDeBruijn, MSequence, RandomPilot),
        *(NoConstraint, Rll, RllFramed),
        *(RandomLinear, Banded, ReedSolomon),
        *(TornPaper, LostPieces, FixedBreaks, BoundedLengths),
        *(Marker, LongWindow, UniqueMatch),
        *(Interleaved, LocalAlignment, ShomoronyVahid, Successive),
        *(NestedVt, NestedHash, RandomCode),
    ]
