"""Design by simulation, for schemes with no formula for their error. See docs/short-codes.md."""

import math
from bisect import bisect_left
from collections.abc import Sequence

import tornpaper as tp

_SECONDS = 7.0  # of nominal work for a whole design
_OVERHEAD = 220_000  # nanoseconds of a trial, whatever the code
_LEAST_TARGET = 1e-3
_RUNS_NEEDED = 10  # over the target: a screening and one confirmation
_ATTEMPTS = 5
_DOUBT = 0.05  # the chance, over all attempts, of confirming a code that misses the target


class Trials:
    """The calibration runs of one design. No run is used twice, so no choice biases a later test.

    Args:
        goal: What to design for.
        nanoseconds: The scheme's own work in a trial, by formula: a clock would not repeat.
    """

    def __init__(self, goal: tp.Goal, nanoseconds: float) -> None:
        self.goal, self.used = goal, 0
        self.affordable = int(1e9 * _SECONDS / (_OVERHEAD + nanoseconds))

    def least_error(self, candidates: Sequence[tp.Scheme]) -> tp.Code:
        """The candidate that fails least, whatever the target, with its error on further runs."""
        runs, best = max(20, min(2000, self.affordable // 4)), candidates[0]
        with tp.progress(f"Calibrating {best.name}"):
            if len(candidates) > 1:
                few = runs // len(candidates)
                best = min(candidates, key=lambda each: _estimate(*self._count(each, few, 12)))
            return self.goal.code(best, _estimate(*self._count(best, runs, 60)))

    def require_reach(self, name: str) -> None:
        """Refuse at once a target that the runs cannot confirm."""
        goal, least = self.goal, max(_LEAST_TARGET, _RUNS_NEEDED / max(1, self.affordable))
        if goal.target >= least:
            return
        if least > _LEAST_TARGET:
            reason = f"at n = {goal.n} on {goal.channel} its trials are too slow for that"
        else:
            reason = f"that reaches down to {_LEAST_TARGET:g} only"
        raise tp.DesignError(
            f"{name} must confirm the target {goal.target:g} by simulation, and {reason}; "
            "use the scheme successive, or raise the target"
        )

    def highest_rate(self, *ladders: Sequence[tp.Scheme]) -> tp.Code:
        """The best candidate confirmed to meet the target. Rate and error fall along a ladder."""
        goal, name = self.goal, ladders[0][0].name
        left, screened, attempt = list(ladders), set(), 0
        steps = sum(len(ladder).bit_length() for ladder in ladders)
        runs = min(max(200, math.ceil(10 / goal.target)), self.affordable // (2 * steps) + 1)
        with tp.progress(f"Searching {name}"):
            while attempt < _ATTEMPTS and any(left):
                _, best = max((ladder[0].k, i) for i, ladder in enumerate(left) if ladder)
                ladder = left[best]
                if best not in screened:
                    left[best] = ladder[self._screen(ladder, runs) :]
                    screened.add(best)
                elif (error := self._confirm(ladder[0])) is not None:
                    return goal.code(ladder[0], error)
                else:
                    # A step of 1 rung in a short ladder, and of more and more in a long one.
                    left[best] = ladder[min(2**attempt, 1 + len(ladder) // 8) :]
                    attempt += 1
        raise tp.DesignError(
            f"{name} found no code that meets the target {goal.target:g} at n = {goal.n} on "
            f"{goal.channel}; use the scheme successive, or raise the target"
        )

    def _screen(self, ladder: Sequence[tp.Scheme], runs: int) -> int:
        """By bisection, the first rung whose error looks like half the target or less."""
        allowed = int(runs * self.goal.target / 2)

        def promising(candidate: tp.Scheme) -> bool:
            return self._count(candidate, runs, allowed + 1)[0] <= allowed

        # The last rung is left to the longer test, so that bad luck here refuses nothing.
        return bisect_left(ladder, True, hi=len(ladder) - 1, key=promising)

    def _confirm(self, candidate: tp.Scheme) -> float | None:
        """Wald's sequential test of the target against less; the estimated error if it passes.

        Where the error is above the target the likelihood ratio is a supermartingale, so by Ville's
        inequality it ever reaches 1/δ with probability at most δ.
        """
        target = self.goal.target
        hoped = target * (0.5 if self.affordable * target > 100 else 0.3)
        good, bad = math.log((1 - hoped) / (1 - target)), math.log(hoped / target)
        enough, errors, runs = math.log(_ATTEMPTS / _DOUBT), 0, 0
        while (evidence := (runs - errors) * good + errors * bad) < enough:
            if evidence < -2 or runs * good > 4 * enough or runs > self.affordable:
                return None
            more = self._count(candidate, math.ceil((enough - evidence) / good), 4)
            errors, runs = errors + more[0], runs + more[1]
        return _estimate(errors, runs)

    def _count(self, candidate: tp.Scheme, runs: int, enough: int) -> tuple[int, int]:
        """Errors and runs; it stops soon after `enough` errors, as failed searches are slow."""
        errors = done = 0
        while done < runs and errors < enough:
            batch = min(runs - done, 4 + done // 2)
            result = self.goal.measure(candidate, batch, self.used)
            errors += result.failures + result.wrong
            done, self.used = done + batch, self.used + batch
        return errors, done


def _estimate(errors: int, runs: int) -> float:
    """The mean under Jeffreys' prior, which claims no zero from a finite number of runs."""
    return (errors + 0.5) / (runs + 1)
