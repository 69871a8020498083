"""What the commands that write files share."""

import os
from typing import Annotated

from typer import Option

from .output import emit, say

Force = Annotated[
    bool, Option("--force", help="Replace a different code file; its strands need the old one.")
]


def report(text: str, *outputs: str) -> None:
    """A summary: the result, unless the data themselves went to stdout."""
    (say if any(map(_is_stdout, outputs)) else emit)(text)


def _is_stdout(path: str) -> bool:
    try:
        return path == "-" or os.path.samestat(os.stat(path), os.fstat(1))  # as /dev/stdout is
    except OSError:
        return False
