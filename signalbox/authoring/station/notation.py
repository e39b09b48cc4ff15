"""From the text of a layout file to a draft, and from a draft to fresh text."""

import json
import re
from collections import Counter
from typing import Annotated, Any

from signalbox.authoring.station.draft import TABLES, Draft, Ref, arms_of
from signalbox.authoring.station.keys import plain, written
from signalbox.files.errors import InputError
from signalbox.files.fields import DistinctNames, Name, Table
from signalbox.files.syntax import comments_in
from signalbox.files.toml_file import TomlFile
from signalbox.layout.loading import parse_layout
from signalbox.layout.model.checking import check_references, meeting_node
from signalbox.layout.model.schema import NEWEST_FORMAT, Coordinate, Items, LayoutFile, Settings, TrackEntry


class UnfinishedFile(LayoutFile):
    """A sheet may be saved before it has any track."""

    nodes: Annotated[dict[Name, tuple[Coordinate, Coordinate]], Items, DistinctNames] = {}  # noqa: RUF012
    tracks: Annotated[dict[Name, TrackEntry], Items, DistinctNames] = {}  # noqa: RUF012


def read_draft(content: str, source: str = "layout") -> Draft:
    """Raises InputError, with all the file's mistakes, if any is of a kind that cannot be drawn."""
    return draft_of(TomlFile(source, content))


def draft_of(file: TomlFile) -> Draft:
    try:
        entries = file.parse(UnfinishedFile, NEWEST_FORMAT)
        draft = None if check_references(file, entries) else _drawn(entries)
    except InputError:
        draft = None
    if draft is None:
        parse_layout(file.content, file.source)
        raise file.error()
    return draft


def as_text(draft: Draft) -> str:
    rows = [assignment(key, value) for key, value in written(draft.settings).items()]
    for table in TABLES:
        if entries := draft.table(table):
            rows += ["", f"[{table}]", *(assignment(name, as_written(entry)) for name, entry in entries.items())]
    for service in draft.timetable:
        rows += ["", "[[timetable]]", *(assignment(key, value) for key, value in written(service).items())]
    return "\n".join(rows) + "\n"


def as_written(entry: object) -> Any:
    return written(entry) if isinstance(entry, Table) else plain(entry)


def assignment(key: str, value: Any) -> str:
    return f"{key_text(key)} = {value_text(value)}"


def key_text(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else value_text(key)


def value_text(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(assignment(key, part) for key, part in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(value_text, value)) + "]"
    # JSON's strings and numbers are TOML's, but for this one character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def prose_text(value: Any) -> str:
    """As `value_text`, but text of several lines is written on several."""
    if isinstance(value, str) and "\n" in value:
        return '"""\n' + "\n".join(value_text(line)[1:-1] for line in value.split("\n")) + '"""'
    return value_text(value)


def with_comments(content: str, comments: list[str]) -> str:
    """Those that the content lacks go at its end."""
    lost = Counter(comments) - Counter(comments_in(content))
    return content + "".join(f"{comment}\n" for comment in lost.elements())


def _drawn(entries: LayoutFile) -> Draft | None:
    settings = Settings.model_construct(**{key: getattr(entries, key) for key in Settings.model_fields})
    draft = Draft(settings, timetable=list(entries.timetable))
    for table in TABLES:
        draft.table(table).update(getattr(entries, table) if table != "tracks" else {})
    for name, track in entries.tracks.items():
        draft.put_track(name, track)
    draft.touched.clear()
    for table in ("points", "diamonds"):
        for name, junction in draft.table(table).items():
            node = meeting_node(entries, *arms_of(junction))
            if node is None or node in draft.junctions or len(draft.arms[node]) != len(arms_of(junction)):
                return None
            draft.junctions[node] = Ref(table, name)
    sound = (
        all(len(draft.arms.get(node, ())) == 1 for node in draft.ends)
        and all(len(draft.arms.get(derailer.node, ())) == 2 for derailer in draft.derailers.values())
        and all(signal.into in draft.arms.get(signal.node, ()) for signal in draft.signals.values())
    )
    return draft if sound else None
