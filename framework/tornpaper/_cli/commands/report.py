"""`tornpaper report`."""

from typing import Annotated

from typer import Option

from .. import filters
from ..output import emit


def command(
    results: filters.Files,
    form: Annotated[
        str, Option("--format", metavar="FORMAT", help="table, csv, json, latex or markdown.")
    ] = "table",
    schemes: filters.Schemes = None,
    channels: filters.Channels = None,
    n: filters.Lengths = None,
    wide: Annotated[bool, Option("--wide", help="Give each scheme a column.")] = False,
) -> None:
    """Print the results of sweeps as a table."""
    from ..._experiments import report

    emit(report(results, form, schemes=schemes, channels=channels, n=n, wide=wide))
