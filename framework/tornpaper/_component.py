"""What all six kinds of component share."""

import inspect
import re
import typing
from collections.abc import Generator, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Self
from urllib.parse import unquote

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from . import _spec
from ._bits import as_integer
from ._errors import InputError, excerpt, nearest

_RESERVED = {"kind", "name", "version", "example", "spec", "options", "replace"}


class Component(BaseModel):
    """An immutable, picklable description with typed parameters.

    Parameters are pydantic fields. That one declaration gives the spec parser, `code.json`,
    result ids and the docs page. A parameter left at `None` is for the design to choose.

    Attributes:
        name: What specs call it.
        version: Raise it whenever the same parameters start to give other bits or results.
        example: Parameters to try it with, such as `"alpha=0.1"`, if some are required.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        arbitrary_types_allowed=True,
        defer_build=True,  # keeps start-up quick with many plugins
    )

    kind: ClassVar[str]
    name: ClassVar[str]
    version: ClassVar[int] = 1
    example: ClassVar[str] = ""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # A subclass is another construction, so it must not pass under its parent's name.
        if "name" not in vars(cls):
            words = "".join(f"-{c}" if c.isupper() else c for c in cls.__name__)
            cls.name = words.lower().strip("-_")

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for key in _RESERVED & cls.__annotations__.keys() & cls.model_fields.keys():
            raise InputError(
                f"{cls.__name__}: {key} cannot be a parameter; rename it, or to set the "
                f"component's {key}, leave out the annotation"
            )

    def __init__(self, /, **parameters: Any) -> None:
        cls = type(self)
        values = _with_slots(cls, parameters)
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(_explain(cls, error)) from None

    def options(self, n: int) -> Sequence[Self]:
        """The settings to try at length `n`, each with no parameter left open.

        The design of an interleaved scheme searches those of its pilot and its constraint.
        """
        return [self]

    def replace(self, **changes: Any) -> Self:
        """A copy with some parameters changed, checked like a new one."""
        return type(self)(**{**dict(self), **changes})

    @property
    def spec(self) -> str:
        """The canonical spec, with every parameter that has a value."""
        return _spec.render(self.name, flatten(self))

    def __str__(self) -> str:
        return self.spec

    # Parameters alone count in these three, so that a component may use `cached_property`.
    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        return ((key, getattr(self, key)) for key in type(self).model_fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and type(self) is type(other) and [*self] == [*other]

    def __hash__(self) -> int:
        return hash((type(self), *self))


def slot(default: str | None, description: str) -> Any:
    """Declare a parameter that holds another component, with the spec of its default."""
    return Field(default, description=description)


def summary(cls: type[Component]) -> str:
    """The first paragraph of a component's own docstring, on one line."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())


def slots(cls: type[Component]) -> dict[str, str]:
    """The parameters that hold components, each with the kind that it takes."""
    return {
        key: option.kind
        for key, field in cls.model_fields.items()
        for option in _alternatives(field.annotation)
        if isinstance(option, type) and issubclass(option, Component)
    }


def parts(component: Component) -> Iterator[Component]:
    """The component and all that its slots hold."""
    yield component
    for _, value in component:
        if isinstance(value, Component):
            yield from parts(value)


def flatten(component: Component) -> dict[str, object]:
    """The parameters that have a value, with dotted keys for those inside slots."""
    flat: dict[str, object] = {}
    for key, value in component:
        if isinstance(value, Component):
            flat[key] = value.name
            flat.update({f"{key}.{inner}": item for inner, item in flatten(value).items()})
        elif value is not None:
            flat[key] = value
    return flat


def _alternatives(annotation: Any) -> list[Any]:
    """The types that an annotation allows, without their arguments."""
    origin = typing.get_origin(annotation)
    if origin is typing.Annotated:
        return _alternatives(typing.get_args(annotation)[0])
    if origin is typing.Literal:
        return [type(choice) for choice in typing.get_args(annotation)]
    if origin in (typing.Union, type(int | None)):
        return [each for part in typing.get_args(annotation) for each in _alternatives(part)]
    return [origin or annotation]


def _with_slots(cls: type[Component], parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Keyword arguments for pydantic: text is read, and dotted keys go into their slots."""
    from ._registry import make

    kinds = slots(cls)
    values: dict[str, Any] = {}
    inner: dict[str, dict[str, Any]] = {key: {} for key in kinds}
    for key, value in parameters.items():
        head, dot, rest = key.partition(".")
        if head not in (kinds if dot else cls.model_fields):
            valid = [f"{name}.{rest}" for name in kinds] if dot and kinds else cls.model_fields
            raise InputError(f"{cls.name} has no parameter {excerpt(key)}; {nearest(key, valid)}")
        if dot:
            inner[head][rest] = value
        else:
            values[key] = value if key in kinds else _read(cls, key, value)
    for key, kind in kinds.items():
        field = cls.model_fields[key]
        given = values.get(key, None if field.is_required() else field.default)
        if key not in values and isinstance(given, str):  # dotted keys override the default's
            given, preset = _spec.parse(given)
            inner[key] = preset | inner[key]
        if given is not None:
            values[key] = make(kind, given, inner[key])
        elif inner[key]:
            raise InputError(
                f"{cls.name}: {key}.{next(iter(inner[key]))} needs the {kind} to be named too, "
                f"as in {key}=NAME"
            )
    return values


def _read(cls: type[Component], key: str, value: Any) -> Any:
    allowed = _alternatives(cls.model_fields[key].annotation)
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, bool) and bool not in allowed:
        raise InputError(f"{cls.name}: {key} cannot be {_spec.show(value)}")
    if not isinstance(value, str):
        return value
    if tuple in allowed or list in allowed:
        return [] if value == "/" else [unquote(item) for item in value.split("/")]
    if int in allowed and "^" in value:
        return as_integer(value, f"{cls.name}: {key}")
    # pydantic reads no text as a Literal number.
    if int in allowed and str not in allowed and re.fullmatch(r"-?[0-9]{1,18}", value):
        return int(value)
    return unquote(value)


def _explain(cls: type[Component], error: ValidationError) -> str:
    first = error.errors()[0]
    reason = first["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if not first["loc"]:
        return f"{cls.name}: {reason}"
    key = first["loc"][0]
    if first["type"] == "missing":
        example = f", as in {cls.name}:{cls.example}" if cls.example else ""
        return f"{cls.name} needs the parameter {key}{example}"
    given = excerpt(first["input"]).strip("'")
    return f"{cls.name}: {key}={given} is not valid: {reason}"
