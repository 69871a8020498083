"""`tornpaper verify`."""

import dataclasses
import re
from collections import Counter
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from ..._columns import table
from ..._errors import InputError, excerpt
from .. import options
from ..output import emit, emit_json

if TYPE_CHECKING:
    from ...proofs import Verdict

KINDS = ("constraint", "pilot", "aligner")
Texts = list[str] | None


def _numbers(flag: str, text: str) -> Any:
    return Option(flag, metavar="LIST", help=text)


def _only(kind: str) -> Any:
    return Option(f"--{kind}", metavar="SPEC", help=f"Take only this {kind}.")


def command(
    beta: Annotated[Texts, _numbers("--beta", "Such as 4, 4,8 or 4-8. [default: 3-12]")] = None,
    period: Annotated[Texts, _numbers("--period", "P. [default: 2 beta to 6 beta]")] = None,
    m: Annotated[Texts, _numbers("--m", "Numbers of lanes. [default: 2-6]")] = None,
    order: Annotated[Texts, _numbers("--order", "De Bruijn orders. [default: 4,16]")] = None,
    length: Annotated[
        Texts, _numbers("--length", "Of words and pilots. [default: a few blocks or periods]")
    ] = None,
    constraint: Annotated[str | None, _only("constraint")] = None,
    pilot: Annotated[str | None, _only("pilot")] = None,
    aligner: Annotated[str | None, _only("aligner")] = None,
    lemma: Annotated[
        Texts, Option("--lemma", metavar="NAME", help="Decide only this lemma; repeatable.")
    ] = None,
    timeout: Annotated[
        float, Option("--timeout", metavar="SECONDS", help="The time for each search.")
    ] = 30.0,
    every: Annotated[
        bool, Option("--all", help="Print every counterexample, not one of each kind.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """Prove the paper's lemmas of the installed components, with z3."""
    from ...proofs import verify

    verdicts = verify(
        beta=_read(beta, "--beta"),
        period=_read(period, "--period"),
        m=_read(m, "--m"),
        order=_read(order, "--order"),
        length=_read(length, "--length"),
        constraint=constraint,
        pilot=pilot,
        aligner=aligner,
        lemma=lemma or None,
        timeout=timeout,
    )
    if as_json:
        emit_json([_record(verdict) for verdict in verdicts])
    else:
        emit(_report(verdicts, every))
    if not all(verdict.ok for verdict in verdicts):
        raise Exit(1)


def _read(texts: Texts, flag: str) -> list[int] | None:
    values: list[int] = []
    for item in (item for text in texts or () for item in text.split(",")):
        match = re.fullmatch(r"\s*([0-9]{1,5})\s*(?:(?:-|\.\.)\s*([0-9]{1,5})\s*)?", item)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(f"{flag} takes numbers such as 4, 4,8 or 4-8, not {excerpt(item)}")
        values += range(int(match[1]), int(match[2] or match[1]) + 1)
    return values or None


def _record(verdict: "Verdict") -> dict[str, Any]:
    return {
        key: value for key, value in dataclasses.asdict(verdict).items() if value or value == {}
    }


def _report(verdicts: list["Verdict"], every: bool) -> str:
    groups: dict[tuple[str, ...], list[Verdict]] = {}
    for verdict in verdicts:
        names = " + ".join(str(verdict.parameters[k]) for k in KINDS[:2] if k in verdict.parameters)
        subject = verdict.expected, verdict.lemma, verdict.claim, names
        groups.setdefault((*subject, verdict.status, verdict.method), []).append(verdict)
    keys = sorted(groups, key=lambda key: key[0])
    rows = [[key[1], key[3], str(len(groups[key])), _outcome(groups[key][0])] for key in keys]
    parts = [table(["lemma", "of", "cases", "status"], rows, "<<><")]
    for key in sorted(keys, key=lambda key: not groups[key][0].ok):
        shown = [each for each in groups[key] if each.status != "proved" or not each.ok]
        parts += map(_details, shown if every else shown[:1])
    counts = Counter(verdict.status for verdict in verdicts if verdict.ok)
    wrong = len(verdicts) - counts.total()
    parts.append(
        f"{counts['proved']} proved, {counts['refuted']} refuted as expected, {wrong} unexpected.\n"
        "Each proof holds for all inputs at its own parameters, which --json lists."
    )
    return "\n\n".join(parts)


def _outcome(verdict: "Verdict") -> str:
    how = "" if verdict.method == "z3" or verdict.status == "unknown" else f" by {verdict.method}"
    if not verdict.ok:
        return f"{verdict.status.upper()}{how}, expected {verdict.expected}"
    return f"{verdict.status}{how}" + (" as expected" if verdict.status == "refuted" else "")


def _details(verdict: "Verdict") -> str:
    parameters = " ".join(f"{key}={value}" for key, value in verdict.parameters.items())
    facts = {"claim": verdict.claim, "for": parameters, "note": verdict.note}
    lines = [*((k, v) for k, v in facts.items() if v), *(verdict.counterexample or {}).items()]
    rows = [[f"  {key.replace('_', ' ')}", str(value)] for key, value in lines]
    body = table(rows[0], rows[1:], "<<") if rows else ""
    return f"{verdict.lemma}: {_outcome(verdict)}\n{body}"
