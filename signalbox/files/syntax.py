"""TOML as people type it: the slips that have one meaning are mended, and the others are named."""

import re
import tomllib
from typing import Any

from signalbox.files.errors import MOST_SHOWN, InputError, Mistake
from signalbox.files.fields import WrittenNumber
from signalbox.i18n import Text, text

DEEPEST_NESTING = 16
MOST_KEYS = 200_000
# Each further slip is found by reading the file again, so a large file is given fewer readings.
MOST_CHARACTERS_REREAD = 4_000_000

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]+|\\.|"(?!""))*(?:"{3,5})?'
    r"|'''(?:[^']+|'(?!''))*(?:'{3,5})?"
    r'|"(?:[^"\\\n]+|\\[^\n])*"?'
    r"|'[^'\n]*'?"
    r"|#[^\n]*",
    re.DOTALL,
)
_TIME = r"\d{1,2}:\d\d(?::\d\d)?|0\d[.,]\d\d|\d{1,2}\.\d\d\.\d\d"
_LOOSE_VALUE = re.compile(rf"=[ \t]*(?:((?i:true|false))|({_TIME}|-?\d+,\d+|0\d+))(?=[ \t]*(?:[,}}]|$))", re.MULTILINE)
_NESTING = re.compile(rf"[\[\]{{}}]|(?:\.[\w \t-]*){{{DEEPEST_NESTING}}}")
_ENDLESS_NUMBER = re.compile(r"\b\d\w{400}")
_BARE_WORD = re.compile(r"=[ \t]*(?!(?:true|false|inf|nan)\b)[^\W\d]")


def read_toml(source: str, content: str) -> tuple[dict[str, Any], str]:
    """The data, and the text as valid TOML with every line still in its place. Raises InputError."""
    bare = _STRING_OR_COMMENT.sub(_blanked, content)
    if line := _too_deep(bare):
        raise InputError(source, Mistake(text("is nested more than {most} levels deep", most=DEEPEST_NESTING), line))
    if bare.count("=") + bare.count("{") > MOST_KEYS:
        raise InputError(source, Mistake(text("has more than {most} keys and tables", most=MOST_KEYS)))
    if endless := _ENDLESS_NUMBER.search(bare):
        raise InputError(source, Mistake(text("has a number that is too long"), _line_of(endless)))
    try:
        return _loads(content), content
    except ValueError:
        content = _mended(content, bare)
    try:
        return _loads(content), content
    except ValueError as error:
        raise InputError(source, *_slips(content, error)) from error


def comments_in(content: str, whole_lines: bool = False) -> list[str]:
    comments = (found for found in _STRING_OR_COMMENT.finditer(content) if found[0].startswith("#"))
    return [
        found[0].rstrip()
        for found in comments
        if not (whole_lines and content[content.rfind("\n", 0, found.start()) + 1 : found.start()].strip())
    ]


def _loads(content: str) -> dict[str, Any]:
    return tomllib.loads(content, parse_float=WrittenNumber)


def _blanked(found: re.Match[str]) -> str:
    filler = " " if found[0].startswith("#") else "_"
    return "\n".join(filler * len(row) for row in found[0].split("\n"))


def _too_deep(bare: str) -> int | None:
    depth = 0
    for found in _NESTING.finditer(bare):
        depth = depth + 1 if found[0] in "[{" else max(depth - 1, 0)
        if depth > DEEPEST_NESTING or len(found[0]) > 1:
            return _line_of(found)
    return None


def _line_of(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1


def _mended(content: str, bare: str) -> str:
    """`TRUE` goes into lower case, and `8:05`, `12,5` and `01` into quotes, where the schema reads them."""
    parts, done = [], 0
    for found in _LOOSE_VALUE.finditer(bare):
        parts += [content[done : found.start(1 if found[1] else 2)], found[1].lower() if found[1] else f'"{found[2]}"']
        done = found.end()
    return "".join(parts) + content[done:]


def _slips(content: str, error: ValueError) -> list[Mistake]:
    rows, mistakes = content.split("\n"), list[Mistake]()
    while True:
        place = re.search(r"at line (\d+)", str(error))
        line = int(place[1]) if place else content.rstrip().count("\n") + 1
        row = rows[line - 1]
        mistakes.append(Mistake(text("is not valid TOML: {why}", why=_why(row, error)), line))
        enough = len(mistakes) >= MOST_SHOWN or len(mistakes) * len(content) > MOST_CHARACTERS_REREAD
        if enough or not (place and _stands_alone(row, error)):
            return mistakes
        rows[line - 1] = ""
        try:
            _loads("\n".join(rows))
        except ValueError as following:
            error = following
        else:
            return mistakes


def _stands_alone(row: str, error: ValueError) -> bool:
    """Whether the slip is this row's own, so that without it the rows after it mean what they did."""
    if "=" not in row or '"""' in row or "'''" in row or row.count("[") != row.count("]"):
        return False
    try:
        _loads(row)
    except ValueError:
        return True
    return "overwrite" in str(error)


def _why(row: str, error: ValueError) -> Text | str:
    bare = _STRING_OR_COMMENT.sub(lambda found: " " if found[0].startswith("#") else "0", row)
    if re.search("[“”‘’«»]", bare):
        return text('type straight quotes ("), not the curly ones of a word processor')
    if bare.startswith("```"):
        return text("remove the lines of backticks, which came with pasted text")
    if re.search("overwrite|twice|Duplicate", str(error)):
        return text("the same key or table is given twice")
    if ";" in bare:
        return text("separate values with commas, not semicolons")
    if word := _BARE_WORD.search(bare):
        return text('text needs quotes, as in "{word}"', word=re.split("[,}]", bare[word.end() - 1 :])[0].strip()[:80])
    if "Unclosed" in str(error):
        return text("a bracket or a comma is missing, on this line or the one before")
    return str(error)[:200]
