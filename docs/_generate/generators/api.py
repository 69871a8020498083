"""The Python reference: a list of what is public, for mkdocstrings to fill in."""

import importlib
import pkgutil
import typing

import tornpaper as tp

from .markup import code, document, table

GROUPS = ("Functions", "Interfaces", "Classes", "Errors")


def page() -> str:
    """Everything in `tornpaper.__all__`, and the public modules."""
    groups: dict[str, list[str]] = {title: [] for title in GROUPS}
    arrays = []
    for name in sorted(tp.__all__, key=str.lower):
        value = getattr(tp, name)
        if dtype := _dtype(value):
            arrays.append([f"{code(name)}{{ #tornpaper.{name} }}", code(dtype)])
        else:
            groups[_group(value)].append(f"::: tornpaper.{name}")
    return document(
        "# Python API",
        "All that is public is on this page, and is kept for good. Import it with "
        "`import tornpaper as tp`; modules whose names start with an underscore may change.",
        *(block for title, entries in groups.items() for block in (f"## {title}", *entries)),
        "## Array types",
        "Annotations for NumPy arrays. Bits are 1-D arrays of 0 and 1 unless a shape is given.",
        table(["Name", "dtype"], arrays),
        *(_module(name) for name in public_modules()),
    )


def public_modules() -> list[str]:
    """The modules of `tornpaper` whose names have no leading underscore."""
    return [found.name for found in pkgutil.iter_modules(tp.__path__) if found.name[0] != "_"]


def _dtype(value: object) -> str | None:
    arguments = typing.get_args(value)
    if not arguments:
        return None
    scalar = (typing.get_args(arguments[-1]) or arguments)[-1]
    return str(scalar.__name__)


def _group(value: object) -> str:
    if not isinstance(value, type):
        return "Functions"
    if issubclass(value, Exception):
        return "Errors"
    is_interface = issubclass(value, tp.Component) or typing.Protocol in value.__bases__
    return "Interfaces" if is_interface else "Classes"


def _module(name: str) -> str:
    module = importlib.import_module(f"tornpaper.{name}")
    options = ["heading_level: 2", "show_root_full_path: true"]
    if hasattr(module, "__all__"):
        options.append(f"members: {list(module.__all__)}")
    return "\n      ".join([f"::: {module.__name__}\n    options:", *options])
