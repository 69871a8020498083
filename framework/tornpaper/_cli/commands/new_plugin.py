"""`tornpaper new-plugin`."""

import os
import shlex
from typing import Annotated

from typer import Argument

from ..output import emit, say

_KINDS = "pilot, constraint, erasure, channel, aligner or scheme."
_COMPARED_BY = {
    "scheme": "--scheme shomorony-vahid --scheme {name}",
    "channel": "--channel {name}",
    "constraint": "--scheme local-alignment --scheme local-alignment:constraint={name}",
}
_IN_A_SLOT = "--scheme shomorony-vahid --scheme shomorony-vahid:{kind}={name}"


def command(
    kind: Annotated[str, Argument(metavar="KIND", help=_KINDS)],
    name: Annotated[str, Argument(metavar="NAME", help="What specs will call the component.")],
    directory: Annotated[str, Argument(metavar="DIRECTORY", help="Where to write the package.")],
) -> None:
    """Write an installable package with a working component and its test."""
    from ..._scaffold import create

    emit("\n".join(map(str, create(kind, name, directory))))
    # pip takes a bare word for the name of a package in an index, not for a folder.
    folder = directory if directory.startswith(("./", "../")) else os.path.join(".", directory)
    flags = _COMPARED_BY.get(kind, _IN_A_SLOT).format(kind=kind, name=name)
    say(
        f"\nNext:\n  pip install -e {shlex.quote(folder)}\n  tornpaper check {kind} {name}\n"
        f"  tornpaper compare -n 2^14 {flags}"
    )
