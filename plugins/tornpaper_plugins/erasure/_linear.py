"""How the linear codes say that they fail."""

import numpy as np

import tornpaper as tp


def require_enough(known: tp.Mask, k: int) -> int:
    """The number of erasures, if the redundancy can bear that many."""
    erased = len(known) - int(np.count_nonzero(known))
    if erased > len(known) - k:
        raise tp.DecodeError(f"{erased:,} bits are erased and it can bear {len(known) - k:,}")
    return erased


def underdetermined(erased: int, checks: int) -> tp.DecodeError:
    """The error for erased columns that are linearly dependent."""
    return tp.DecodeError(f"its {checks:,} checks do not determine these {erased:,} erased bits")


def contradiction() -> tp.DecodeError:
    """The error for a spare equation that does not hold."""
    return tp.DecodeError("a spare parity check fails, so a fragment is damaged or foreign")
