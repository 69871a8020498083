"""`tornpaper sweep`."""

from typing import Annotated

from typer import Argument, Option

from .. import options
from ..output import emit, say


def command(
    experiment: Annotated[str, Argument(metavar="EXPERIMENT", help="The experiment's TOML file.")],
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="The results file to add to.")
    ],
    workers: options.Workers = None,
    scheduler: Annotated[
        str | None,
        Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."),
    ] = None,
) -> None:
    """Run an experiment, or carry on with it."""
    from ..._experiments.running import Interrupted, sweep
    from ..._experiments.tables import render

    try:
        rows = sweep(experiment, output, workers=workers, scheduler=scheduler)
    except Interrupted as stop:
        if stop.rows:
            emit(render(stop.rows))
        say(f"Interrupted. {output} holds the work so far; the same command carries on.")
        raise KeyboardInterrupt from None
    emit(render(rows))
