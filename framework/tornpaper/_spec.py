"""The text form of a component: `name` or `name:key=value,key=value`."""

import re
from collections.abc import Mapping
from enum import Enum
from urllib.parse import quote

from ._errors import InputError, excerpt

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")


def parse(spec: str) -> tuple[str, dict[str, str]]:
    """The name and the parameters, still as text."""
    if not isinstance(spec, str):
        raise InputError(f"expected a spec like 'name:key=value', not {excerpt(spec)}")
    name, _, rest = spec.partition(":")
    if not NAME.fullmatch(name.strip()):
        raise InputError(f"{excerpt(spec)} is not a spec: write name or name:key=value,key=value")
    parameters: dict[str, str] = {}
    for item in rest.split(",") if rest.strip() else ():
        key, _, value = (part.strip() for part in item.partition("="))
        if not key or not value:
            raise InputError(f"{excerpt(item)} in {excerpt(spec)} is not of the form key=value")
        if parameters.setdefault(key, value) != value:
            raise InputError(f"{key} is given twice, as {parameters[key]} and as {value}")
    return name.strip(), parameters


def render(name: str, parameters: Mapping[str, object]) -> str:
    """The canonical spec: its keys are sorted."""
    items = ",".join(f"{key}={show(parameters[key])}" for key in sorted(parameters))
    return f"{name}:{items}" if items else name


def show(value: object) -> str:
    """One value as a spec writes it. A function leaves only its name."""
    if isinstance(value, Enum):
        return show(value.value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return str(value).removesuffix(".0")
    if isinstance(value, tuple | list):
        return "/".join(map(show, value)) or "/"
    if callable(value):
        return re.sub(r"\W", "", getattr(value, "__name__", "")) or "function"
    return quote(str(value), safe="")
