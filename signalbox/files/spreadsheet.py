"""CSV that an Italian Excel opens with a double click: UTF-8 with its mark, semicolons and decimal commas."""

import csv
import io
import re
from collections.abc import Iterable

# Excel would run the first as a formula. It would turn route 1-2 into a date, points 01 into 1 and 2E1 into 20.
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r\n]")
_MISREAD = re.compile(r"\d+([-/]\d+){1,2}|0\d+|\d+[eE]\d+")


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """Numbers stay numbers, None is an empty cell, and anything else is text."""
    content = io.StringIO()
    csv.writer(content, delimiter=";").writerows(map(_cell, row) for row in rows)
    return content.getvalue().encode("utf-8-sig")


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float):
        return str(value).removesuffix(".0").replace(".", ",")
    words = str(value)
    return f"'{words}" if _FORMULA.match(words) or _MISREAD.fullmatch(words) else words
