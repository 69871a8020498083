"""Experiments: run a grid of points, keep the results, and make tables and figures of them."""

from .figures import plot
from .results import FailedTrials, failed_trials
from .running import sweep
from .tables import report

__all__ = ["FailedTrials", "failed_trials", "plot", "report", "sweep"]
