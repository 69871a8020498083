"""The baseline."""

import tornpaper as tp

from .interleaved import Interleaved


class ShomoronyVahid(Interleaved):
    r"""Shomorony and Vahid's scheme: a De Bruijn pilot among randomly shifted lanes.

    Only fragments of about $2m\log n$ bits are placed, so the rate tends to
    $\max_m (1-1/m)(2\alpha m+1)e^{-2\alpha m}$. The error target holds for any message chosen
    without knowledge of the seed; one built from the seed can make a lane copy the pilot.
    """

    name = "shomorony-vahid"
    compared = (name, f"{name}:aligner=unique-match")

    aligner: tp.Aligner = tp.slot("long-window", "What places the fragments.")
