"""The arguments with which `report` and `plot` choose their points."""

from typing import Annotated

from typer import Argument, Option

Files = Annotated[
    list[str], Argument(metavar="RESULTS...", help="Results files; they may overlap.")
]
Schemes = Annotated[
    list[str] | None,
    Option("--scheme", metavar="SPEC", help="Only this scheme, as typed; may be repeated."),
]
Channels = Annotated[
    list[str] | None,
    Option("--channel", metavar="SPEC", help="Only this channel; may be repeated."),
]
Lengths = Annotated[
    list[str] | None, Option("-n", metavar="N", help="Only this length; may be repeated.")
]
