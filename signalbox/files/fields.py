"""The kinds of value that layout and lesson files share."""

import datetime
import re
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from signalbox.i18n import Prose, Text, text

SECONDS_A_DAY = 86_400


class BadValue(ValueError):
    """A value that a validator rejects, with a message that can be translated."""

    def __init__(self, cause: Text) -> None:
        super().__init__(cause.template)
        self.cause = cause


class WrittenNumber(float):
    """A number that remembers how it was written: as times, 8.50 and 8.5 are not the same."""

    def __init__(self, written: str | float) -> None:
        self.written = str(written)


class Table(BaseModel):
    """A TOML table with fixed keys, written in any letter case."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _lower_keys(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        lowered = {key.strip().lower(): item for key, item in value.items()}
        if len(lowered) < len(value):
            raise BadValue(text("has the same key twice, in different letter case"))
        return lowered


def _name(value: Any) -> Any:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    if not isinstance(value, str):
        return value
    if re.search(r"[\x00-\x1f\x7f]", value.strip()):
        raise BadValue(text("must be on one line, with no tabs or control characters"))
    return value.strip()


def _distinct_names(value: Any) -> Any:
    names: set[str] = set()
    for name in map(str.strip, value) if isinstance(value, dict) else ():
        if name in names:
            raise BadValue(text('has "{name}" twice, with different spaces round it', name=name[:80]))
        names.add(name)
    return value


def _keyword(value: Any) -> Any:
    return "-".join(value.lower().split()) if isinstance(value, str) else value


def _digits(value: Any) -> Any:
    return int(value) if isinstance(value, str) and re.fullmatch(r" *[0-9]{1,9} *", value) else value


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise BadValue(text("must be a number"))
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.strip()):
        # In Italian the point marks thousands.
        raise BadValue(text('"{value}" is ambiguous; write it as a plain number, without quotes', value=value))
    return decimal_point(value) if isinstance(value, str) else value


def _no_thousands_point(value: Any) -> Any:
    if isinstance(value, WrittenNumber) and re.fullmatch(r"[1-9]\.\d\d0", value.written):
        cause = text(
            "{value} is ambiguous; write {whole} or {fraction}",
            value=value.written,
            whole=value.written.replace(".", ""),
            fraction=format(value, "g"),
        )
        raise BadValue(cause)
    return value


def decimal_point(written: str) -> str:
    """Read a decimal comma as a point. `1,200` could be either a decimal or a thousand, so it is refused."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", written.strip()):
        raise BadValue(text('"{value}" is ambiguous; write it without the comma, or with a point', value=written))
    return written.strip().replace(",", ".")


def _time_of_day(value: Any) -> int:
    if isinstance(value, datetime.time):
        value = value.strftime("%H:%M:%S")
    written = value.written if isinstance(value, WrittenNumber) else value.strip() if isinstance(value, str) else ""
    if short := re.fullmatch(r"([01]?\d|2[0-3])[:.,]([1-5])", written):
        hour, digit = short.groups()
        cause = text(
            '{value} is ambiguous; write "{early}" or "{late}"',
            value=written,
            early=f"{hour}:0{digit}",
            late=f"{hour}:{digit}0",
        )
        raise BadValue(cause)
    found = re.fullmatch(r"([01]?\d|2[0-3])[:.,]([0-5]\d)(?:[:.]([0-5]\d))?", written)
    if not found:
        raise BadValue(text('must be a time of day in quotes, such as "08:05"'))
    return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)


Id = TypeVar("Id", bound=str)
Named = Annotated[Id, BeforeValidator(_name), Field(min_length=1, max_length=80)]
Name = Named[str]
Keyword = BeforeValidator(_keyword)
Digits = BeforeValidator(_digits)
"""For a choice among whole numbers, which may come in quotes."""
DistinctNames = BeforeValidator(_distinct_names)
"""For a table keyed by ids, which are trimmed."""
NoThousandsPoint = BeforeValidator(_no_thousands_point)
"""For a figure that may well pass a thousand, which an Italian would write as 1.200."""
Number = Annotated[float, BeforeValidator(_number)]
TimeOfDay = Annotated[int, BeforeValidator(_time_of_day)]
"""Seconds after midnight."""


class ProseTable(Table):
    """`{ it = "...", en = "..." }`, or one string for both."""

    it: str = ""
    en: str = ""

    @model_validator(mode="before")
    @classmethod
    def _from_string(cls, value: Any) -> Any:
        return {"it": value, "en": value} if isinstance(value, str) else value

    def prose(self) -> Prose:
        return Prose(self.it.strip(), self.en.strip())
