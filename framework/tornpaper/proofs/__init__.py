"""Proofs, by z3, about the code that runs: a plugin's own functions are run on symbolic bits.

`verify` and `verify_component` prove things. The other names are for plugins that offer
obligations of their own. z3 is loaded at the first proof.
"""

from ._circuit import any_of
from ._grid import Grid
from ._lemmas import marker_uniqueness
from ._obligation import Finding, Obligation, Verdict
from ._verify import verify, verify_component

__all__ = [
    "Finding",
    "Grid",
    "Obligation",
    "Verdict",
    "any_of",
    "marker_uniqueness",
    "verify",
    "verify_component",
]
