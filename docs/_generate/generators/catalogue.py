"""The installed components, and where their pages are."""

import tornpaper as tp
from tornpaper import _registry

from .markup import code


def classes(kind: str) -> list[type[tp.Component]]:
    """The components of one kind. A name claimed twice is an error here as everywhere."""
    names = [entry.cls.name for entry in _registry.entries() if entry.cls.kind == kind]
    return [_registry.find(kind, name).cls for name in names]


def path(cls: type[tp.Component]) -> str:
    """A component's page, relative to components/."""
    # MkDocs would take a page of either name for its folder's own.
    stem = f"{cls.name}.page" if cls.name in ("index", "README") else cls.name
    return f"{cls.kind}/{stem}.md"


def link(cls: type[tp.Component], up: str = "") -> str:
    """A link to that page from components/, or from the folder that `up` leads out of."""
    return f"[{code(cls.name)}]({up}{path(cls)})"
