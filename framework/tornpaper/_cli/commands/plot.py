"""`tornpaper plot`."""

from typing import Annotated

from typer import Option

from .. import filters, options


def command(
    results: filters.Files,
    output: options.Output,
    kind: Annotated[
        str | None,
        Option(
            "--kind",
            metavar="KIND",
            help="rate-alpha, rate-n or error-alpha; by default what suits the results.",
        ),
    ] = None,
    schemes: filters.Schemes = None,
    channels: filters.Channels = None,
    n: filters.Lengths = None,
) -> None:
    """Draw the results of sweeps as SVG, PDF or PNG."""
    from ..._experiments import plot

    plot(results, output, kind=kind, schemes=schemes, channels=channels, n=n)
