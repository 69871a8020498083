"""A page for each installed component, and their index."""

import inspect
import sys

import tornpaper as tp
from tornpaper import _registry
from tornpaper._component import summary
from tornpaper._interfaces import KINDS

from .catalogue import classes, link, path
from .compatibility import needs
from .markup import code, docstring, document, fence, inline, table, text
from .parameters import parameter_table


def pages() -> dict[str, str]:
    """The index and each component's page, by path."""
    each = {f"components/{path(cls)}": page(cls) for kind in KINDS for cls in classes(kind)}
    return {"components/index.md": index(), **each}


def component_navigation() -> list[object]:
    """The entries of the site's menu."""
    groups = [
        {kind.capitalize(): [{cls.name: f"components/{path(cls)}"} for cls in classes(kind)]}
        for kind in KINDS
    ]
    return ["components/index.md", "components/compatibility.md", *groups]


def index() -> str:
    """All components, by kind."""
    blocks = []
    for kind, base in KINDS.items():
        rows = [
            [link(cls), inline(summary(cls)), text(_registry.package_of(cls))]
            for cls in classes(kind)
        ]
        blocks += [
            f"## {kind.capitalize()}",
            f"{inline(summary(base))} Interface: {_interface(kind, '../')}.",
            table(["Name", "Summary", "Package"], rows),
        ]
    return document(
        "# All components",
        "These were installed when the site was built; `tornpaper plugins` lists yours. Install "
        "[a plugin](../plugins.md) and build again, and it has a page here too.",
        *blocks,
    )


def page(cls: type[tp.Component]) -> str:
    """What one component does, takes and needs, and its source."""
    spec = f"{cls.name}:{cls.example}" if cls.example else cls.name
    facts = [
        f"[{cls.kind}](../index.md#{cls.kind})",
        _interface(cls.kind, "../../"),
        text(_registry.package_of(cls)),
        text(cls.version),
        code(spec),
    ]
    has_open = any(field.default is None for field in cls.model_fields.values())
    then = "" if cls.kind == "channel" else ", for the design to choose"
    return document(
        f"# {text(cls.name)}",
        docstring(cls.__doc__ or "It has no docstring."),
        table(["Kind", "Interface", "Package", "Construction version", "Example spec"], [facts]),
        "## Parameters",
        parameter_table(cls) if cls.model_fields else "It has none.",
        f"A parameter marked – may be left out{then}." if has_open else "",
        "## What it needs",
        needs(cls),
        "## Source { data-search-exclude }",
        _source(cls),
    )


def _interface(kind: str, up: str) -> str:
    base = KINDS[kind].__name__
    return f"[`tp.{base}`]({up}reference/api.md#tornpaper.{base})"


def _source(cls: type[tp.Component]) -> str:
    where = f"The class {code(cls.__qualname__)} in {code(cls.__module__)}"
    try:
        source = inspect.getsource(sys.modules[cls.__module__])
    except (KeyError, OSError, TypeError):
        return f"{where}, whose source is not installed."
    listing = fence(source, "python").replace("\n", "\n    ")
    return f'{where}.\n\n??? abstract "Show the module"\n\n    {listing}'
