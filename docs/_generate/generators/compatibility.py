"""Which components fit together, found by asking them."""

import functools
from itertools import product
from typing import Any

import tornpaper as tp
from tornpaper import _registry
from tornpaper._component import slots

from .catalogue import classes, link
from .markup import code, document, table, text

N = 2**16
PROBE_N, PROBE_K = 128, 4
SLOTS = ("pilot", "constraint", "erasure", "aligner")

Class = type[tp.Component]


def page() -> str:
    """The schemes' slots, a table for each aligner, and who can do without some fragments."""
    blocks = []
    for aligner in classes("aligner"):
        blocks += [f"### {link(aligner)}", _aligner_table(aligner, "")]
    rows = [
        [link(cls), *(_filling(cls, kind) for kind in SLOTS)]
        for cls in classes("scheme")
        if slots(cls)
    ]
    return document(
        "# What fits together",
        "## Slots",
        "A scheme with slots takes other components in place of these defaults, as in "
        "`shomorony-vahid:aligner=unique-match`. The erasure code asks nothing of the rest.",
        table(["Scheme", *(kind.capitalize() for kind in SLOTS)], rows),
        "## Aligners, pilots and constraints",
        f"Each aligner was asked about each pair at n = {N:,}. ✓ means that it accepts some "
        "setting of their open parameters, not that the rate is good. A design refuses the "
        "others, with the reason given here.",
        *blocks,
        "## Schemes and lost fragments",
        f"Each scheme was asked for a small code (n = {PROBE_N}, k = {PROBE_K}) on the example of "
        "each channel that loses fragments.",
        _loss_table(classes("scheme"), ""),
    )


def needs(cls: Class) -> str:
    """What a component asks of the others, for its own page."""
    more = "See [what fits together](../compatibility.md)."
    if issubclass(cls, tp.Aligner):
        shift = "must look random, so they get a" if cls.needs_scrambling else "need no"
        return f"The data lanes {shift} seeded shift.\n\n{_aligner_table(cls, '../')}"
    if issubclass(cls, tp.Pilot | tp.Constraint):
        pairs = [pair for pair in product(classes("pilot"), classes("constraint")) if cls in pair]
        fit = [a for a in classes("aligner") if any(not objection(a, *pair) for pair in pairs)]
        names = ", ".join(link(aligner, "../") for aligner in fit) or "none is installed"
        return f"An aligner that accepts it: {names}. {more}"
    if issubclass(cls, tp.Erasure):
        return "Nothing: it fits the `erasure` slot of any scheme that has one."
    if issubclass(cls, tp.Channel):
        if _registry.example(cls).loses_pieces():
            return f"It can lose fragments, so it needs a scheme that can do without some. {more}"
        return "Nothing: in the example, every fragment arrives."
    inside = "components in its slots that accept each other" if slots(cls) else "no component"
    return f"It needs {inside}. {more} Where fragments are lost:\n\n{_loss_table([cls], '../')}"


@functools.cache
def refusal(scheme: Class, channel: Class) -> str | None:
    """Why the scheme designs no small code for the channel's example, or `None` if it does."""
    try:
        tp.design(_instance(scheme).replace(k=PROBE_K), _registry.example(channel), PROBE_N)
    except tp.InputError as error:
        return str(error)
    return None


@functools.cache
def objection(aligner: Class, pilot: Class, constraint: Class) -> str | None:
    """Why the aligner takes no setting of these two, or `None` if it takes one."""
    judge, reason = _instance(aligner), "they offer no settings at this length"
    for pair in product(_instance(pilot).options(N), _instance(constraint).options(N)):
        if (reason := judge.objection(*pair)) is None:
            return None
    return reason


def _instance(cls: Class) -> Any:
    try:
        return cls()
    except tp.InputError:  # some parameter is required
        return _registry.example(cls)


def _aligner_table(aligner: Class, up: str) -> str:
    constraints = classes("constraint")
    answers = {p: [objection(aligner, p, c) for c in constraints] for p in classes("pilot")}
    if not any(reason for row in answers.values() for reason in row):
        return "It accepts every installed pilot with every installed constraint."
    return _matrix("Pilot ↓, constraint →", constraints, answers, up)


def _loss_table(schemes: list[Class], up: str) -> str:
    lossy = [cls for cls in classes("channel") if _registry.example(cls).loses_pieces()]
    return _matrix("Scheme", lossy, {s: [refusal(s, c) for c in lossy] for s in schemes}, up)


def _matrix(
    corner: str, columns: list[Class], answers: dict[Class, list[str | None]], up: str
) -> str:
    """A tick, or the number of a reason below the table."""
    reasons = list(dict.fromkeys(reason for row in answers.values() for reason in row if reason))
    rows = [
        [link(cls, up), *(f"no ({reasons.index(r) + 1})" if r else "✓" for r in row)]
        for cls, row in answers.items()
    ]
    header = [corner, *(link(cls, up) for cls in columns)]
    notes = "\n".join(f"{i}. {text(reason)}" for i, reason in enumerate(reasons, 1))
    return f"{table(header, rows, '<' + '^' * len(columns))}\n\n{notes}"


def _filling(scheme: Class, kind: str) -> str:
    cells = []
    for key in (key for key, taken in slots(scheme).items() if taken == kind):
        field = scheme.model_fields[key]
        if field.is_required():
            cells.append("required")
        elif field.default is None:
            cells.append("left to the design")
        else:
            default = _registry.make(kind, field.default)
            listed = type(default) in classes(kind)
            cells.append(link(type(default)) if listed else code(default))
    return ", ".join(cells) or "no slot"
