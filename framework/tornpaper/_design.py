"""Designing a code."""

from dataclasses import dataclass

from . import _registry
from ._bits import as_length, as_seed, as_target
from ._code import Code
from ._errors import DesignError, PluginError
from ._interfaces import Channel, Scheme
from ._simulate import Result, run_trials, trial_seeds
from ._stream import Stream


@dataclass(frozen=True)
class Goal:
    """What a scheme is asked to design for.

    Attributes:
        channel: The channel.
        n: The codeword's length.
        target: The largest block error allowed, unless the scheme's `k` is given.
        seed: The seed of the code to be.
    """

    channel: Channel
    n: int
    target: float
    seed: int

    @property
    def stream(self) -> Stream:
        """Randomness for calibration, apart from the code's construction and from all trials."""
        return Stream(self.seed).child("calibration")

    def code(self, resolved: Scheme, error: float | None = None) -> Code:
        """The code for a scheme with all parameters chosen, and its estimated block error."""
        if resolved.k is None:
            raise PluginError(f"{resolved.name}: design() must set k, as in self.replace(k=...)")
        estimate = None if error is None else float(error)
        return Code(resolved, self.n, self.seed, self.target, estimate, self.channel)

    def measure(self, resolved: Scheme, trials: int, first: int = 0) -> Result:
        """Simulate a candidate on calibration runs `first`, `first + 1`, …, in this process."""
        seeds = trial_seeds(self.stream, range(first, first + trials))
        return run_trials(self.code(resolved), self.channel, seeds)


def design(
    scheme: str | Scheme,
    channel: str | Channel,
    n: int,
    target: float = 0.01,
    seed: int = 0,
) -> Code:
    """The code of the highest rate found, of length `n`, with a block error of at most `target`.

    Args:
        scheme: A scheme or its spec. Parameters left out are chosen; `k` replaces the target.
        channel: A channel or its spec.
        n: The codeword's length, from 2 to 2^26.
        target: The block error allowed, for any message chosen without knowledge of the seed.
        seed: Fixes the construction and the calibration.

    Raises:
        DesignError: If no positive rate meets the target, or the components do not fit together.
        InputError: If a spec or a number is not valid.
    """
    chosen: Scheme = _registry.make("scheme", scheme)
    goal = Goal(_registry.channel(channel), as_length(n), as_target(target), as_seed(seed))
    if chosen.k is not None and chosen.k > goal.n:
        raise DesignError(f"k = {chosen.k} bits do not fit into n = {goal.n}")
    code = chosen.design(goal)
    if not isinstance(code, Code):
        raise PluginError(f"{chosen.name}: design() must return goal.code(...)")
    return code
