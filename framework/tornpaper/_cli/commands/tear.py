"""`tornpaper tear`."""

from typing import Annotated

from typer import Argument

from ... import _io, _registry, _summary
from ..._bits import as_seed
from ..._errors import InputError
from ..._progress import progress
from ..._storage import guards, text
from ..._stream import Stream
from .. import options
from ..files import Force, report


def command(
    strand_file: Annotated[str, Argument(metavar="STRAND", help="The strand; - is stdin.")],
    channel: options.ChannelSpec,
    output: options.Output,
    seed: options.Seed = 0,
    force: Force = False,
) -> None:
    """Send a strand through a channel, and write its shuffled fragments."""
    medium, rng = _registry.channel(channel), Stream(as_seed(seed)).child("tear").rng()
    guards.check_paths([strand_file], [output])
    if not force:
        guards.keep_code(output)
    strand = text.read_strand(strand_file)
    if len(strand) < 2:
        raise InputError(f"{_io.label(strand_file)} holds one bit; a strand has at least 2")
    where = _summary.channel_line(medium, len(strand))
    with progress("Tearing"):
        fragments = medium.transmit(strand, rng)
        contents = text.fragments_text(fragments)
    _io.write_whole(output, contents)
    count = "1 fragment" if len(fragments) == 1 else f"{len(fragments):,} fragments"
    report(f"{count} with {len(fragments.bits):,} of {len(strand):,} bits\nfrom {where}", output)
