"""The keys of a lesson, read from the schema, and the way to each entry in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cache
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from signalbox.authoring.station.keys import SchemaKey, Shape, plain
from signalbox.files.fields import ProseTable, Table, TimeOfDay

Place = tuple[str | int, ...]
"""As ("shunts", 0, "requests", 1). The empty one is the lesson itself."""
Written = dict[str, Any]

_SHAPES: dict[Any, Shape] = {bool: Shape.FLAG, int: Shape.NUMBER, float: Shape.NUMBER, ProseTable: Shape.PROSE}


@dataclass(frozen=True, slots=True)
class LessonKey(SchemaKey):
    """Unlike a station's, it may hold a list, and what it holds may be tables."""

    many: bool
    table: type[Table] | None

    @property
    def lists_entries(self) -> bool:
        return self.many and self.table is not None

    def as_written(self, value: Any) -> Any:
        if value is None or not self.table:
            return SchemaKey.as_written(self, value)
        return [written(entry) for entry in value] if self.many else written(value)


@cache
def keys_of(kind: type[Table]) -> dict[str, LessonKey]:
    keys = {}
    for attribute, field in kind.model_fields.items():
        parts = [*_parts(field.annotation), *field.metadata]
        base = next(part for part in parts if get_origin(part) is Literal or _is_plain_type(part))
        choices = get_args(base) or (tuple(map(plain, base)) if issubclass(base, Enum) else ())
        shape = Shape.CHOICE if choices else _SHAPES.get(base, Shape.TEXT)
        name, required = field.alias or attribute, field.is_required()
        keys[name] = LessonKey(
            name,
            attribute,
            Shape.TIME if get_args(TimeOfDay)[1] in parts else shape,
            choices,
            required,
            None if required else field.default,
            many=any(get_origin(part) in (list, tuple) for part in parts),
            table=base if shape is Shape.TEXT and issubclass(base, Table) else None,
        )
    return keys


def keys_in(entry: Table) -> dict[str, LessonKey]:
    return keys_of(type(entry))


def written(entry: Table) -> Written:
    """As a file has it, without the keys that have their default."""
    keys = keys_in(entry).values()
    return {key.name: key.written(entry) for key in keys if getattr(entry, key.attribute) != key.default}


def at(root: Table, place: Place) -> Any:
    """An entry, or a list of them. Raises LookupError."""
    found: Any = root
    for part in place:
        found = found[part] if isinstance(part, int) else getattr(found, keys_in(found)[part].attribute)
    return found


def has(root: Table, place: Place) -> bool:
    try:
        at(root, place)
    except LookupError:
        return False
    return True


def entry_place(path: Place) -> Place:
    """The entry that a key belongs to, given a mistake's path."""
    length = 0
    while len(path) > length + 1 and isinstance(path[length + 1], int) and path[length] not in ("rules", "misreads"):
        length += 2
    return path[:length]


def entries_under(root: Table, place: Place) -> Iterator[Place]:
    """Those of one list, each followed by the entries within it."""
    for index, entry in enumerate(at(root, place)):
        yield (*place, index)
        for key in keys_in(entry).values():
            if key.lists_entries:
                yield from entries_under(root, (*place, index, key.name))


def _parts(annotation: Any) -> Iterator[Any]:
    annotation = getattr(annotation, "__supertype__", annotation)
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


def _is_plain_type(part: Any) -> bool:
    return isinstance(part, type) and get_origin(part) is None and part is not NoneType
