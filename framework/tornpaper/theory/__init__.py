"""Capacities and rates, computed from formulas. Nothing here builds or simulates a code."""

from ._formulas import capacity, coverage, gap, rate
from ._table import rates

__all__ = ["capacity", "coverage", "gap", "rate", "rates"]
