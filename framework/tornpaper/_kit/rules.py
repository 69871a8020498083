"""Running one rule over its inputs, and shrinking the input that breaks it."""

import copy
import math
import traceback
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np

from .._errors import DesignError

Case = dict[str, Any]

_SHRINKING_STEPS = 400
_FALSE_ALARM = 1e-7


class Violation(Exception):
    """A rule does not hold."""


class Untried(Exception):
    """This input shows nothing either way."""


@dataclass(frozen=True)
class Outcome:
    """The outcome of one rule.

    Attributes:
        component: The spec of what was checked.
        rule: What must hold.
        status: `skipped` where a rule does not apply to this component.
        cases: How many inputs were tried.
        detail: Why it failed, with the smallest input found, or why it was skipped.
    """

    component: str
    rule: str
    status: Literal["passed", "failed", "skipped"]
    cases: int
    detail: str = ""


@dataclass(frozen=True)
class Rule:
    """A test, and its keyword arguments from the smallest up.

    Unless the rule is `optional`, it fails when no case could be tried.
    """

    name: str
    test: Callable[..., object]
    cases: Callable[[], Iterable[Case]] = lambda: [{}]
    optional: bool = False
    refusal: type[Exception] | tuple[()] = DesignError


def run(rule: Rule, spec: str) -> Outcome:
    """Try the cases until one fails."""
    tried, excuse = 0, "there is no input that it accepts"
    try:
        for case in rule.cases():
            error = _attempt(rule, case)
            if error is None:
                tried += 1
            elif _excused(rule, error):
                excuse = str(error)
            else:
                return Outcome(spec, rule.name, "failed", tried + 1, _shrunk(rule, case, error))
    except Untried as error:
        excuse = str(error)
    except Exception as error:  # making the cases calls the component too
        return Outcome(spec, rule.name, "failed", tried, _explain(error))
    if tried:
        return Outcome(spec, rule.name, "passed", tried)
    if rule.optional:
        return Outcome(spec, rule.name, "skipped", 0, excuse)
    return Outcome(spec, rule.name, "failed", 0, f"nothing could be tried: {excuse}")


def require(condition: object, complaint: str) -> None:
    """Break the rule unless the condition holds."""
    if not condition:
        raise Violation(complaint)


def too_many(failures: int, expected: float) -> bool:
    """Whether so many independent failures are beyond chance, by the Chernoff bound."""
    if failures <= expected:
        return False
    excess = failures * math.log(failures / max(expected, 1e-300)) - (failures - expected)
    return excess > -math.log(_FALSE_ALARM)


def show(value: object) -> str:
    """An input or a result as a report writes it: bits and masks as strings of 0 and 1."""
    if not isinstance(value, np.ndarray):
        return str(value)
    if value.dtype in (np.uint8, np.bool_) and value.ndim == 1:
        text = "".join(map(str, value.astype(np.uint8).tolist())) or "(empty)"
    else:
        text = str(value.tolist())
    return text if len(text) <= 300 else f"{text[:300]}... ({value.size} in all)"


def _attempt(rule: Rule, case: Case) -> Exception | None:
    try:
        rule.test(**{k: v.copy() if isinstance(v, np.ndarray) else v for k, v in case.items()})
    except Exception as error:
        return error
    return None


def _excused(rule: Rule, error: Exception) -> bool:
    return isinstance(error, (Untried, rule.refusal))


def _shrunk(rule: Rule, case: Case, error: Exception) -> str:
    """The report on a failure, after its input has been made as plain as it can be."""
    steps = 0
    for key in case:
        simpler = True
        while simpler and steps < _SHRINKING_STEPS:
            simpler = False
            for value in _simpler(case[key]):
                steps += 1
                again = _attempt(rule, {**case, key: value})
                if again is not None and type(again) is type(error):
                    case, error, simpler = {**case, key: value}, again, True
                if simpler or steps >= _SHRINKING_STEPS:
                    break
    lines = [f"  {key} = {show(value)}" for key, value in case.items()]
    return "\n".join([_explain(error), *(["smallest input found:"] if lines else []), *lines])


def _simpler(value: object) -> Iterator[Any]:
    """Bits with fewer ones, masks with fewer erasures, and lists with fewer items."""
    if isinstance(value, list):
        places = np.arange(len(value))
    elif isinstance(value, np.ndarray):
        places = np.flatnonzero(value != (value.dtype == np.bool_))
    else:
        return
    size = len(places)
    while size:
        for first in range(0, len(places), size):
            changed = copy.copy(value)
            if isinstance(changed, list):
                del changed[first : first + size]
            else:
                changed[places[first : first + size]] = changed.dtype == np.bool_
            yield changed
        size //= 2


def _explain(error: Exception) -> str:
    if isinstance(error, Violation):
        return str(error)
    frames = error.__traceback__
    while frames and Path(frames.tb_frame.f_code.co_filename).parent == Path(__file__).parent:
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()
