"""`tornpaper plugins`."""

from ... import _registry
from ..._columns import table
from ..._component import summary
from .. import options
from ..output import emit, emit_json

HEADER = ("kind", "name", "package", "summary")


def command(as_json: options.Json = False) -> None:
    """List the installed components."""
    entries = _registry.entries()
    rows = [(e.cls.kind, e.cls.name, e.package, summary(e.cls)) for e in entries]
    if as_json:
        emit_json([dict(zip(HEADER, row, strict=True)) for row in rows])
    else:
        emit(table(HEADER, rows, "<<<<"))
    for entry in entries:  # a name claimed twice is an error, after the list that shows it
        _registry.find(entry.cls.kind, entry.cls.name)
