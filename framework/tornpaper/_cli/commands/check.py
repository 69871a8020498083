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
        findings = list(examine(kind, spec))
    if as_json:
        emit_json([asdict(finding) for finding in findings])
    else:
        for i, finding in enumerate(findings):
            if not i or finding.component != findings[i - 1].component:
                emit(f"{kind} {finding.component}")
            if finding.status == "failed":
                emit(f"  FAILED   {finding.rule}\n\n{finding.detail}")
            else:
                note = finding.detail or f"{finding.cases} case{'s' * (finding.cases != 1)}"
                emit(f"  {finding.status:<9}{finding.rule} ({note})")
    if findings[-1].status == "failed":
        raise Exit(1)
