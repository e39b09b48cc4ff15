"""The keys of each kind of entry, read from the schema, and their values as a file has them."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from signalbox.files.fields import ProseTable, Table, TimeOfDay
from signalbox.layout.model.schema import CrossingSite


class Shape(Enum):
    FLAG = auto()
    CHOICE = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()
    PROSE = auto()
    PAIR = auto()
    PLACES = auto()
    DRAWN = auto()
    """Tables within an entry, which only the drawing changes."""


_SHAPES: dict[Any, Shape] = {
    bool: Shape.FLAG,
    float: Shape.NUMBER,
    int: Shape.NUMBER,
    str: Shape.TEXT,
    ProseTable: Shape.PROSE,
    tuple: Shape.PAIR,
    list: Shape.PLACES,
}


@dataclass(frozen=True, slots=True)
class SchemaKey:
    name: str
    attribute: str
    shape: Shape
    choices: tuple[Any, ...]
    required: bool
    default: Any

    def written(self, entry: Table) -> Any:
        return self.as_written(getattr(entry, self.attribute))

    def as_written(self, value: Any) -> Any:
        if self.shape is Shape.TIME and value is not None:
            return f"{value // 3600:02}:{value // 60 % 60:02}" + (f":{value % 60:02}" if value % 60 else "")
        return plain(value)


@cache
def keys_of(kind: type[Table]) -> dict[str, SchemaKey]:
    keys = {}
    for attribute, field in kind.model_fields.items():
        base, *marks = (*_unwrapped(field.annotation), *field.metadata)
        choices: tuple[Any, ...] = ()
        if get_origin(base) is Literal:
            choices = get_args(base)
        elif isinstance(base, type) and issubclass(base, Enum):
            choices = tuple(member.value for member in base)
        elif base is bool and field.default is None:
            choices = (True, False)
        shape = Shape.CHOICE if choices else _SHAPES[get_origin(base) or base]
        shape = Shape.TIME if get_args(TimeOfDay)[1] in marks else shape
        shape = Shape.DRAWN if get_args(base) == (CrossingSite,) else shape
        name, required = field.alias or attribute, field.is_required()
        keys[name] = SchemaKey(name, attribute, shape, choices, required, None if required else field.default)
    return keys


def written(entry: Table) -> dict[str, Any]:
    """The required keys first, and none that has its default."""
    keys = sorted(keys_of(type(entry)).values(), key=lambda key: not key.required)
    return {key.name: key.written(entry) for key in keys if getattr(entry, key.attribute) != key.default}


def plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else float(value)
    if isinstance(value, ProseTable):
        return value.it if value.it == value.en else written(value)
    if isinstance(value, Table):
        return written(value)
    return [plain(part) for part in value] if isinstance(value, list | tuple) else value


def _unwrapped(annotation: Any) -> Iterator[Any]:
    """The type under any `| None` and `Annotated`, and then its annotations."""
    if get_origin(annotation) in (Union, UnionType):
        yield from _unwrapped(next(part for part in get_args(annotation) if part is not NoneType))
    elif get_origin(annotation) is Annotated:
        yield from _unwrapped(get_args(annotation)[0])
        yield from get_args(annotation)[1:]
    else:
        yield annotation
