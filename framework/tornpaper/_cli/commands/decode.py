"""`tornpaper decode`."""

import os
from typing import Annotated

from typer import Argument

from ... import _codefile, _io
from ..._progress import progress
from ..._storage import guards, message, text
from .. import options
from ..files import Force, report


def command(
    fragments_file: Annotated[
        str, Argument(metavar="FRAGMENTS", help="One fragment a line, in any order; - is stdin.")
    ],
    code_file: options.CodeFile,
    output: options.Output,
    force: Force = False,
) -> None:
    """Recover a stored file from its fragments, or fail and write nothing."""
    guards.check_paths([fragments_file, code_file], [output])
    # A pipe is read first: the encode that feeds it may not have saved the code yet.
    piped = fragments_file == "-" or not os.path.isfile(fragments_file)
    fragments = text.read_fragments(fragments_file) if piped else None
    with progress("Loading the code"):
        code = _codefile.load(code_file)
    with progress("Decoding"):
        if fragments is None:
            fragments = text.read_fragments(fragments_file, code.n)
        data = message.decode_bytes(fragments, code)
    if not force:
        guards.keep_code(output, data)
    _io.write_whole(output, data)
    report(f"recovered {message.amount(len(data))}; the checksum matches", output)
