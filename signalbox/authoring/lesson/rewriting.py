"""Bringing a TOML file up to date section by section, so that what was not changed stays as its author left it."""

import contextlib
import re
import tomllib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit import items
from tomlkit.exceptions import TOMLKitError

from signalbox.authoring.lesson.keys import Place, Written
from signalbox.authoring.station.notation import key_text, prose_text, with_comments
from signalbox.files.errors import InputError
from signalbox.files.syntax import comments_in

_HEADING = re.compile(r"\s*(\[\[?)([^\[\]=,]+)\]\]?\s*(#.*)?$")
_PROSE = ("title", "summary", "briefing")
_ON_ONE_LINE = ("title", "summary", "when", "moves")


def as_text(table: Written, path: Place = ()) -> str:
    """Fresh text for a whole file, or for what follows the heading at a path."""
    own = "".join(f"{key_text(k)} = {_value(k, value)}\n" for k, value in table.items() if not _headed(k, value))
    return own + "".join(_sections((*path, key), value) for key, value in table.items() if _headed(key, value))


def rewritten(content: str, before: Written, after: Written, read: Callable[[str], Written]) -> str:
    """`before` is what the content says. The result is read back, to be sure that it says what `after` does.

    A file laid out too oddly to be edited in place is written afresh, with its comments at the end.
    """
    with contextlib.suppress(TOMLKitError, InputError, LookupError, StopIteration):
        sections = _split(content)
        _update(sections, (), before, after)
        result = "".join(each.before + each.lead + each.heading + each.body + each.after for each in sections)
        if read(result) == after:
            return result
    return _with_comments_of(content, as_text(after))


def _with_comments_of(old: str, new: str) -> str:
    return with_comments(new, comments_in(old))


def _headed(key: str, value: Any) -> bool:
    rows = value if isinstance(value, list) else [value]
    return key not in _ON_ONE_LINE and bool(rows) and isinstance(rows[0], dict)


def _sections(path: Place, value: Any) -> str:
    name = ".".join(part for part in path if isinstance(part, str))
    if isinstance(value, dict):
        return f"\n[{name}]\n{as_text(value, path)}"
    return "".join(f"\n[[{name}]]\n{as_text(row, path)}" for row in value)


def _value(key: str, value: Any) -> str:
    return prose_text(value[0] if key == "target" and len(value) == 1 else value)


@dataclass(slots=True)
class _Section:
    path: Place
    lead: str = ""
    """The comments and blank lines above its heading."""
    heading: str = ""
    body: str = ""
    before: str = ""
    after: str = ""


def _split(content: str) -> list[_Section]:
    sections, counts = [_Section(())], Counter[Place]()
    for line in content.removesuffix("\n").split("\n"):
        last, heading = sections[-1], _HEADING.match(line)
        # A line of a briefing may look like a heading.
        if not (heading and _complete(last.body)):
            last.body += f"{line}\n"
            continue
        path: Place = ()
        names = [name.strip("\"' \t").lower() for name in heading[2].split(".")]
        for depth, name in enumerate(names, 1):
            path = (*path, name)
            counts[path] += heading[1] == "[[" and depth == len(names)
            path = (*path, counts[path] - 1) if counts[path] else path
        rows = last.body.split("\n")[:-1]
        kept = len(rows)
        while kept and re.fullmatch(r"\s*(#.*)?", rows[kept - 1]) and _complete("\n".join(rows[: kept - 1])):
            kept -= 1
        last.body = "".join(f"{row}\n" for row in rows[:kept])
        sections.append(_Section(path, "".join(f"{row}\n" for row in rows[kept:]), f"{line}\n"))
    return sections


def _complete(body: str) -> bool:
    try:
        tomllib.loads(body)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _under(sections: list[_Section], path: Place) -> list[_Section]:
    return [section for section in sections if section.path[: len(path)] == path]


def _update(sections: list[_Section], path: Place, before: Written, after: Written) -> None:
    own = next(section for section in sections if section.path == path)
    added = []
    for key in (key for key in after | before if before.get(key) != after.get(key)):
        old, new, headed = before.get(key), after.get(key), _under(sections, (*path, key))
        if headed and isinstance(old, list):
            _update_rows(headed, (*path, key), old, new or [])
        elif headed and new is not None:
            _update(headed, (*path, key), _by_language(key, old), _by_language(key, new))
        elif headed:
            _drop(headed)
        elif _headed(key, new):
            own.body = _with_key(own.body, key, None)
            added.append(_sections((*path, key), new))
        else:
            own.body = _with_key(own.body, key, new)
    _under(sections, path)[-1].after += "".join(added)


def _by_language(key: str, value: Any) -> Written:
    return {"it": value, "en": value} if key in _PROSE and isinstance(value, str) else value or {}


def _update_rows(sections: list[_Section], path: Place, old: list[Written], new: list[Written]) -> None:
    rows: list[list[_Section]] = [[] for _ in old]
    for section in sections:
        rows[int(section.path[len(path)])].append(section)
    matcher = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False)
    for _, start, end, first, last in matcher.get_opcodes():
        paired = min(end - start, last - first)
        for index in range(start, start + paired):
            _update(rows[index], (*path, index), old[index], new[first + index - start])
        for row in rows[start + paired : end]:
            _drop(row)
        if end:
            rows[end - 1][-1].after += _sections(path, new[first + paired : last])
        else:
            rows[0][0].before += _sections(path, new[first + paired : last])


def _drop(sections: list[_Section]) -> None:
    for section in sections:
        section.body = _with_comments_of(section.heading + section.body, "")
        section.heading, section.lead = "", section.lead if section.lead.strip() else ""


def _with_key(body: str, key: str, value: Any) -> str:
    """None takes the key away."""
    document = tomlkit.parse(body)
    spelt = next((name for name in document if name.strip().lower() == key), key)
    dotted = isinstance(document.get(spelt), dict) and not isinstance(document[spelt], items.InlineTable)
    if spelt in document and value is not None and not dotted:
        document[spelt] = tomlkit.value(_value(key, value))
        return _with_comments_of(body, document.as_string())
    document.pop(spelt, None)
    added = "" if value is None else f"{key_text(key)} = {_value(key, value)}\n"
    return _with_comments_of(body, document.as_string() + added)
