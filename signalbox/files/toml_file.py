"""A TOML file checked against a schema, with each mistake traced to its line."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from signalbox.files.errors import MOST_SHOWN, InputError, Mistake, unknown
from signalbox.files.fields import BadValue
from signalbox.files.syntax import read_toml
from signalbox.i18n import Text, text

MOST_COUNTED = 5000

Key = tuple[str | int, ...]
Schema = TypeVar("Schema", bound=BaseModel)

_HEADER = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(#.*)?$")
_ASSIGNMENT = re.compile(r"""\s*("[^"]*"|'[^']*'|[\w.-]+)\s*=""")
_LONG_STRING = re.compile(r"""(?<==)[ \t]*("{3}|'{3}).*?\1""", re.DOTALL)

_CAUSES = {
    "missing": text("is missing"),
    "float": text("must be a number"),
    "finite": text("must be a number"),
    "int": text("must be a whole number"),
    "bool": text("must be true or false"),
    "string": text("must be text in quotes, neither empty nor very long"),
    "dict": text("must be a table"),
    "model": text("must be a table"),
    "list": text("must be a list"),
    "tuple": text("must be a list"),
}


class TomlFile:
    """Collects mistakes, so that the author hears of them all at once."""

    def __init__(self, source: str, content: str) -> None:
        self.source = source
        self._mistakes: list[Mistake] = []
        self.data, self.content = read_toml(source, content)
        """The content is valid TOML, even where what was given had `8:05` or `12,5` without quotes."""

    def parse(self, schema: type[Schema], newest_format: int) -> Schema:
        written = next((value for key, value in self.data.items() if key.strip().lower() == "format"), None)
        if isinstance(written, int) and written > newest_format:
            self.complain(("format",), text("format {number} needs a newer Signalbox", number=written))
            raise self.error()
        try:
            return schema.model_validate(self.data)
        except ValidationError as error:
            for index, detail in enumerate(error.errors(include_url=False)[:MOST_COUNTED]):
                self.complain(detail["loc"], _cause(detail, schema, suggest=index < MOST_SHOWN))
            raise self.error() from error

    def complain(self, key: Key, cause: Text) -> None:
        shown = ".".join(str(part + 1) if isinstance(part, int) else part[:80] for part in key if part != "[key]")
        lowered = tuple(str(part).strip().lower() for part in key)
        line = next((self._lines[lowered[:n]] for n in range(len(key), 0, -1) if lowered[:n] in self._lines), None)
        self._mistakes.append(Mistake(cause, line, shown, key))

    def require(self, key: Key, what: Text, name: str, known: Collection[str]) -> bool:
        """Complain unless the name is a known one."""
        if name not in known:
            # Suggestions are slow, and only the first mistakes are shown.
            self.complain(key, unknown(what, name, known if len(self._mistakes) < MOST_SHOWN else ()))
        return name in known

    def error(self) -> InputError:
        return InputError(self.source, *self._mistakes)

    def stop_if_mistaken(self) -> None:
        if self._mistakes:
            raise self.error()

    @cached_property
    def _lines(self) -> dict[tuple[str, ...], int]:
        lines: dict[tuple[str, ...], int] = {}
        table: tuple[str, ...] = ()
        entries: dict[tuple[str, ...], int] = {}
        without_prose = _LONG_STRING.sub(lambda found: "\n" * found[0].count("\n"), self.content)
        for number, row in enumerate(without_prose.split("\n"), 1):
            if header := _HEADER.match(row):
                table = _parts(header[2])
                if header[1] == "[[":
                    entries[table] = entries.get(table, -1) + 1
                    table = (*table, str(entries[table]))
                lines.setdefault(table, number)
            elif assignment := _ASSIGNMENT.match(row):
                lines.setdefault(table + _parts(assignment[1]), number)
        return lines


def _parts(dotted: str) -> tuple[str, ...]:
    return tuple(part.strip("\"' ").lower() for part in re.findall(r""""[^"]*"|'[^']*'|[\w-]+""", dotted))


def first_cause(error: ValidationError, schema: type[BaseModel]) -> Text:
    """Why a value typed into an editor was refused."""
    return _cause(error.errors()[0], schema)


def _cause(detail: ErrorDetails, schema: type[BaseModel], suggest: bool = True) -> Text:
    kind, context = detail["type"], detail.get("ctx", {})
    if isinstance(context.get("error"), BadValue):
        cause: Text = context["error"].cause
        return cause
    if kind == "extra_forbidden":
        return unknown(text("key"), str(detail["loc"][-1]), _keys(schema, detail["loc"][:-1]) if suggest else ())
    if kind in ("enum", "literal_error"):
        choices = context["expected"].replace(" or ", ", ")
        return text('is "{value}", but must be one of: {choices}', value=str(detail["input"])[:80], choices=choices)
    if kind == "greater_than":
        return text("must be more than {bound}", bound=context["gt"])
    if kind == "greater_than_equal":
        return text("must be at least {bound}", bound=context["ge"])
    if kind == "less_than_equal":
        return text("must be at most {bound}", bound=context["le"])
    if kind in ("too_long", "too_short") and isinstance(detail["input"], str):
        return _CAUSES["string"]
    if kind == "too_long" and context["max_length"] == 2 and all(type(part) is int for part in detail["input"]):
        return text("has more than 2 entries; between square brackets a decimal needs a point, as in 33.5")
    if kind == "too_long":
        return text("has more than {bound} entries", bound=context["max_length"])
    if kind == "too_short":
        return text("needs at least {bound} entries", bound=context["min_length"])
    return _CAUSES.get(kind.split("_")[0], text("is not valid: {why}", why=detail["msg"]))


def _keys(annotation: Any, path: Key) -> Iterator[str]:
    """The keys of the table that a path leads to."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            if not path:
                yield field.alias or name
            elif path[0] == (field.alias or name):
                yield from _keys(field.annotation, path[1:])
    for argument in get_args(annotation):
        yield from _keys(argument, path[1:] if get_origin(annotation) in (dict, list, tuple) else path)
