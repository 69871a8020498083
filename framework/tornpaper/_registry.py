"""Finding components by name."""

import functools
import inspect
import itertools
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points
from typing import Any, TypeVar, cast

import pluggy

from . import _spec
from ._component import Component
from ._errors import InputError, excerpt, nearest
from ._interfaces import KINDS, Channel

C = TypeVar("C", bound=type[Component])

hookimpl = pluggy.HookimplMarker("tornpaper")
"""Marks the function `tornpaper_components` of a plugin, which returns its component classes."""

LOCAL = "(local)"


class _Hooks:
    @pluggy.HookspecMarker("tornpaper")
    def tornpaper_components(self) -> Iterable[type[Component]]:
        """The component classes that a plugin offers."""
        raise NotImplementedError


@dataclass(frozen=True)
class Entry:
    """A component class and the package that offers it."""

    cls: type[Component]
    package: str


_local: dict[tuple[str, str], Entry] = {}


def register(cls: C) -> C:
    """Class decorator: let specs name a component that is defined in a script or notebook.

    Defining it again replaces it. The name of an installed component cannot be taken.
    """
    check_class(cls)
    for entry in _installed():
        if (entry.cls.kind, entry.cls.name) == (cls.kind, cls.name) and entry.cls is not cls:
            raise InputError(_clash(cls, [entry.package, f"the module {cls.__module__}"]))
    _local[cls.kind, cls.name] = Entry(cls, LOCAL)
    return cls


def component(kind: str, spec: str, /, **parameters: Any) -> Any:
    """The component of this kind that a spec names; keywords add parameters.

    >>> component("constraint", "rll:beta=4").longest_zero_run()
    3
    """
    return make(kind, spec, parameters)


def channel(spec: str | Channel, /, **parameters: Any) -> Channel:
    """The channel that a spec names; keywords add parameters that text cannot hold.

    >>> channel("torn-paper:alpha=0.1").spec
    'torn-paper:alpha=0.1'
    """
    return cast(Channel, make("channel", spec, parameters))


def make(kind: str, given: object, parameters: Mapping[str, Any] | None = None) -> Any:
    """A component from a spec, a class or an instance."""
    base, extra = interface(kind), dict(parameters or {})
    if isinstance(given, base):
        return given.replace(**extra) if extra else given
    if isinstance(given, type) and issubclass(given, base):
        return given(**extra)
    if not isinstance(given, str):
        raise InputError(f"expected a {kind} or its spec, not {excerpt(given)}")
    name, written = _spec.parse(given)
    for key in written.keys() & extra.keys():
        if _spec.show(extra[key]) != written[key]:
            raise InputError(f"{key} is given twice, as {written[key]} and as {extra[key]}")
    return find(kind, name).cls(**{**written, **extra})


def example(cls: type[Component]) -> Any:
    """An instance with the parameters that the class suggests."""
    return cls(**_spec.parse(f"{cls.name}:{cls.example}")[1])


def find(kind: str, name: str) -> Entry:
    """The one entry with this name."""
    interface(kind)
    everything = entries()
    found = [e for e in everything if (e.cls.kind, e.cls.name) == (kind, name)]
    if len(found) > 1:
        raise InputError(_clash(found[0].cls, [entry.package for entry in found]))
    if found:
        return found[0]
    hint = nearest(name, (e.cls.name for e in everything if e.cls.kind == kind))
    for entry in everything:
        if entry.cls.name == name:
            hint = f"{name} is of the kind {entry.cls.kind}; {hint}"
    raise InputError(f"there is no {kind} named {excerpt(name)}; {hint}")


def entries() -> list[Entry]:
    """Every component on offer, by kind and name. Names that clash are all there."""
    order, found = list(KINDS), _installed()
    offered = {entry.cls for entry in found}  # a class may be both registered and packaged
    found += [entry for entry in _local.values() if entry.cls not in offered]
    return sorted(found, key=lambda entry: (order.index(entry.cls.kind), entry.cls.name))


def package_of(cls: type[Component]) -> str:
    """The package that offers a class, or `LOCAL`."""
    return next((entry.package for entry in _installed() if entry.cls is cls), LOCAL)


def interface(kind: str) -> type[Component]:
    """The base class of a kind."""
    if kind not in KINDS:
        raise InputError(f"there is no kind of component {excerpt(kind)}; {nearest(kind, KINDS)}")
    return KINDS[kind]


def _clash(cls: type[Component], packages: list[str]) -> str:
    return (
        f"the {cls.kind} name {cls.name!r} is claimed by both {' and '.join(sorted(packages))}; "
        "rename or uninstall one"
    )


def check_class(cls: Any) -> None:
    """Refuse what cannot serve as a component."""
    if not set(KINDS.values()) & set(getattr(cls, "__mro__", ())):
        raise InputError(f"{excerpt(cls)} is not a subclass of one of the six interfaces")
    if inspect.isabstract(cls):
        missing = ", ".join(sorted(cls.__abstractmethods__))
        raise InputError(f"{cls.__name__} must still define {missing}")
    if not _spec.NAME.fullmatch(cls.name):
        raise InputError(f"{cls.name!r} is no name: use a letter, then letters, digits, - or _")


def _installed() -> list[Entry]:
    # A plugin may use the registry while it is being imported; it has nothing to offer yet.
    ready = (plugin for plugin in _plugins() if not _being_imported(plugin[1]))
    return list(dict.fromkeys(entry for plugin in ready for entry in _load(*plugin)))


@functools.cache
def _plugins() -> list[tuple[str, str, str]]:
    """The name, target and package of each entry point."""
    points = entry_points(group="tornpaper")
    return [(point.name, point.value, point.dist.name if point.dist else "") for point in points]


def _being_imported(target: str) -> bool:
    names = itertools.accumulate(target.partition(":")[0].split("."), "{}.{}".format)
    specs = (getattr(sys.modules.get(name), "__spec__", None) for name in names)
    return any(getattr(spec, "_initializing", False) for spec in specs)


@functools.cache
def _load(name: str, target: str, package: str) -> list[Entry]:
    try:
        return [
            Entry(cls, package) for cls in _offered(EntryPoint(name, target, "tornpaper").load())
        ]
    except (Exception, SystemExit) as error:
        warnings.warn(
            f"the plugin {name!r} of the package {package} failed to load and is left "
            f"out: {type(error).__name__}: {error}",
            stacklevel=2,
        )
        return []


def _offered(plugin: object) -> list[type[Component]]:
    # One manager for each plugin, so that a broken hook takes no other plugin with it.
    manager = pluggy.PluginManager("tornpaper")
    manager.add_hookspecs(_Hooks)
    manager.register(plugin)
    manager.check_pending()
    answers = manager.hook.tornpaper_components()
    if not answers:
        raise InputError("it has no tornpaper_components() marked with @tornpaper.hookimpl")
    classes = [cls for answer in answers for cls in answer]
    for cls in classes:
        check_class(cls)
    return classes
