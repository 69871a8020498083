"""The six interfaces, one to a file."""

from .._component import Component
from .aligner import Aligner
from .channel import Channel
from .constraint import Constraint
from .erasure import Erasure
from .pilot import Pilot
from .scheme import Scheme

__all__ = ["KINDS", "Aligner", "Channel", "Constraint", "Erasure", "Pilot", "Scheme"]

KINDS: dict[str, type[Component]] = {
    base.kind: base for base in (Pilot, Constraint, Erasure, Channel, Aligner, Scheme)
}
