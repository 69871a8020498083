"""A component's parameters, read off its pydantic fields."""

import typing
from collections.abc import Callable
from types import NoneType, UnionType
from typing import Any

from pydantic.fields import FieldInfo

import tornpaper as tp
from tornpaper import _spec
from tornpaper._component import slots

from .markup import code, inline, table, text

_BOUNDS = {
    "ge": "≥ {}",
    "gt": "> {}",
    "le": "≤ {}",
    "lt": "< {}",
    "multiple_of": "a multiple of {}",
    "min_length": "length ≥ {}",
    "max_length": "length ≤ {}",
}
_SPANS = {("ge", "le"): "{} to {}", ("min_length", "max_length"): "{} to {} long"}
_WORDS = {
    int: "integer",
    float: "number",
    bool: "`true` or `false`",
    str: "text",
    Callable: "function",
}


def parameter_table(cls: type[tp.Component]) -> str:
    """One row for each parameter."""
    rows, kinds = [], slots(cls)
    for key, field in cls.model_fields.items():
        if key in kinds:
            values = f"any [{kinds[key]}](../index.md#{kinds[key]})"
        else:
            values = _values(field.annotation, field.metadata)
        rows.append([code(key), values, _default(field), inline(field.description or "")])
    return table(["Name", "Values", "Default", "Meaning"], rows)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default_factory_takes_validated_data:
        return "from the others"
    value = field.get_default(call_default_factory=True)
    if isinstance(value, type) and issubclass(value, tp.Component):
        return code(value.name)
    if value is None:
        return "–"
    return code(value if isinstance(value, str | tp.Component) and value else _spec.show(value))


def _values(annotation: Any, metadata: list[Any]) -> str:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        inner = [rule for each in arguments[1:] for rule in getattr(each, "metadata", [each])]
        return _values(arguments[0], [*inner, *metadata])
    if origin in (typing.Union, UnionType):
        return " or ".join(_values(each, metadata) for each in arguments if each is not NoneType)
    if origin is typing.Literal:
        return ", ".join(code(_spec.show(each)) for each in arguments)
    if origin in (tuple, list) and arguments:
        return ", ".join([f"list of ({_values(arguments[0], [])})", *_ranges(metadata)])
    word = _WORDS.get(origin or annotation) or code(getattr(annotation, "__name__", annotation))
    return ", ".join([word, *_ranges(metadata)])


def _number(value: object) -> str:
    if isinstance(value, int) and value > 2**16 and value.bit_count() == 1:
        return f"2^{value.bit_length() - 1}"
    return _spec.show(value)


def _ranges(metadata: list[Any]) -> list[str]:
    bounds = {
        key: _number(getattr(rule, key))
        for key in _BOUNDS
        for rule in metadata
        if getattr(rule, key, None) is not None
    }
    both = [
        form.format(bounds.pop(low), bounds.pop(high))
        for (low, high), form in _SPANS.items()
        if low in bounds and high in bounds
    ]
    words = [*both, *(_BOUNDS[key].format(value) for key, value in bounds.items())]
    return [text(each) for each in words]
