"""`tornpaper check`."""

from dataclasses import asdict
from typing import Annotated

from typer import Argument, Exit

from ..._progress import progress
from .. import options
from ..output import emit, emit_json


def command(
    kind: Annotated[
        str,
        Argument(metavar="KIND", help="pilot, constraint, erasure, channel, aligner or scheme."),
    ],
    spec: Annotated[str, Argument(metavar="SPEC", help="A name, or a spec such as rll:beta=5.")],
    as_json: options.Json = False,
) -> None:
    """Run the contract of its kind on a component."""
    from ..._kit import examine

    with progress(f"Checking {spec}"):
        outcomes = list(examine(kind, spec))
    if as_json:
        emit_json([asdict(outcome) for outcome in outcomes])
    else:
        for i, outcome in enumerate(outcomes):
            if not i or outcome.component != outcomes[i - 1].component:
                emit(f"{kind} {outcome.component}")
            if outcome.status == "failed":
                emit(f"  FAILED   {outcome.rule}\n\n{outcome.detail}")
            else:
                note = outcome.detail or f"{outcome.cases} case{'s' * (outcome.cases != 1)}"
                emit(f"  {outcome.status:<9}{outcome.rule} ({note})")
    if outcomes[-1].status == "failed":
        raise Exit(1)
