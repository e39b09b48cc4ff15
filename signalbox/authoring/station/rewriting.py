"""Bringing a file up to date with a draft, so that its comments, order and spelling stay as its author left them."""

import re
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit import items
from tomlkit.exceptions import TOMLKitError

from signalbox.authoring.station.draft import TABLES, Draft, Ref
from signalbox.authoring.station.keys import keys_of, written
from signalbox.authoring.station.notation import (
    as_text,
    as_written,
    key_text,
    prose_text,
    read_draft,
    value_text,
    with_comments,
)
from signalbox.files.errors import InputError
from signalbox.files.fields import Table
from signalbox.files.syntax import comments_in

# The comment above a table belongs, for tomlkit, to the table before it. So a table that is to go keeps its comments,
# and loses its keys and its heading, which is marked with this.
_GONE = "signalbox-gone"
_GONE_HEADING = re.compile(rf"^[ \t]*\[.*# {_GONE}$\n?", re.MULTILINE)


def rewritten(content: str, before: Draft, after: Draft) -> str:
    """`before` is what the content says. The result is read back, to be sure that it says what `after` does."""
    try:
        result = _edited(content, before, after)
        if as_text(_sorted(read_draft(result))) == as_text(_sorted(after)):
            return with_comments(result, comments_in(content, whole_lines=True))
    except (TOMLKitError, InputError):
        pass  # Such as tables scattered over the file in dotted keys, which tomlkit cannot always edit.
    return with_comments(as_text(after), comments_in(content))


def _sorted(draft: Draft) -> Draft:
    result = draft.copy()
    for table in TABLES:
        setattr(result, table, dict(sorted(draft.table(table).items())))
    return result


def _edited(content: str, before: Draft, after: Draft) -> str:
    document = tomlkit.parse(content if content.endswith("\n") else content + "\n")
    _update(document, before.settings, after.settings)
    for table in TABLES:
        if before.table(table) != after.table(table):
            if _spelling(document, table) not in document:
                document[table] = tomlkit.table()
            _update_entries(document[_spelling(document, table)], table, before, after)
    if before.timetable != after.timetable:
        _update_timetable(document, before, after)
    return _GONE_HEADING.sub("", document.as_string())


def _spelling(table: Any, key: str) -> str:
    return str(next((spelt for spelt in table if spelt.strip().lower() == key), key))


def _item(value: Any) -> Any:
    return tomlkit.value(prose_text(value))


def _changes(before: Table, after: Table) -> dict[str, Any]:
    """None for a key that has gone back to its default."""
    now = written(after)
    return {
        name: now.get(name) for name, key in keys_of(type(after)).items() if key.written(before) != key.written(after)
    }


def _update(table: Any, before: Table, after: Table) -> None:
    for name, value in _changes(before, after).items():
        key = _spelling(table, name)
        if value is None:
            table.pop(key, None)
        elif isinstance(value, dict):
            if not isinstance(table.get(key), items.Table):
                table.pop(key, None)
                table[key] = tomlkit.table()
            _update(table[key], type(getattr(after, name))(), getattr(after, name))
            for stale in [spelt for spelt in table[key] if spelt.strip().lower() not in value]:
                del table[key][stale]
        elif key in table or not isinstance(table, items.Table):
            table[key] = _item(value)
        else:
            _append(table, key, _item(value))


def _updated(item: Any, before: Any, after: Any) -> Any:
    if not isinstance(after, Table):
        return _item(as_written(after))
    if not isinstance(item, items.InlineTable):
        _update(item, before, after)
        return item
    # Built again, since tomlkit spaces a key unevenly when it adds one between braces.
    parts = {key.key: part.as_string().strip() for key, part in item.value.body if key}
    for name, value in _changes(before, after).items():
        parts[_spelling(parts, name)] = "" if value is None else value_text(value)
    return tomlkit.value("{ " + ", ".join(f"{key_text(key)} = {part}" for key, part in parts.items() if part) + " }")


def _append(table: items.Table, name: str, item: items.Item) -> None:
    """After the last key, and so before the blank lines and comments that lead to the next table."""
    body = table.value.body
    trailing = []
    while body and body[-1][0] is None and not isinstance(body[-1][1], items.Null):
        trailing.append(body.pop())
    item.trivia.trail = "\n"
    table[name] = item
    body.extend(reversed(trailing))


def _drop(table: items.Table) -> None:
    for key in list(table):
        del table[key]
    table.comment(_GONE)


def _update_entries(section: Any, table: str, before: Draft, after: Draft) -> None:
    old, new = before.table(table), after.table(table)
    spelt = {key.strip(): key for key in section}
    successors = {after.origins[Ref(table, name)]: name for name in new if Ref(table, name) in after.origins}
    successors = {name: name for name in new if name in old and Ref(table, name) not in after.origins} | successors
    renamed = {}
    for name, key in spelt.items():
        if name not in successors:
            _drop(section[key]) if isinstance(section[key], items.Table) else section.pop(key)
            continue
        if old[name] != new[successors[name]]:
            item = _updated(section[key], old[name], new[successors[name]])
            if item is not section[key]:
                section[key] = item
        if successors[name] != name:
            renamed[key] = successors[name]
    kept = {successors[name] for name in spelt if name in successors}
    for name in (name for name in new if name not in kept):
        # Its name may be that of an entry which is about to be renamed.
        key = f"{_GONE} {name}" if name in section else name
        renamed[key] = name
        if isinstance(section, items.Table):
            _append(section, key, _item(as_written(new[name])))
        else:
            section[key] = _item(as_written(new[name]))
    if isinstance(section, items.Table | items.InlineTable):
        _rename_in_place(section, renamed)


def _rename_in_place(section: items.Table | items.InlineTable, names: dict[str, str]) -> None:
    """tomlkit would move a renamed key to the end. This comes last: it leaves the table fit only to print."""
    body = section.value.body
    for index, (key, item) in enumerate(body):
        if key is not None and names.get(key.key, key.key) != key.key:
            body[index] = (tomlkit.key(names[key.key]), item)
            if isinstance(item, items.Table):
                item.invalidate_display_name()


def _update_timetable(document: Any, before: Draft, after: Draft) -> None:
    key = _spelling(document, "timetable")
    if key not in document:
        document.add(tomlkit.nl())
        document[key] = tomlkit.aot()
    rows = document[key]
    old, new = ([service.number for service in draft.timetable] for draft in (before, after))
    for _, start, end, first, last in reversed(SequenceMatcher(None, old, new, autojunk=False).get_opcodes()):
        paired = min(end - start, last - first)
        for index, service in enumerate(after.timetable[first : first + paired], start):
            if service != before.timetable[index]:
                item = _updated(rows[index], before.timetable[index], service)
                if item is not rows[index]:
                    rows[index] = item
        for index in reversed(range(start + paired, end)):
            _drop(rows[index]) if isinstance(rows, items.AoT) else rows.pop(index)
        for index, service in enumerate(after.timetable[first + paired : last], end):
            rows.insert(index, written(service) if isinstance(rows, items.AoT) else _item(written(service)))
