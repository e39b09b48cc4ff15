"""What can still be read of a layout file with mistakes, so that its author hears of the deeper ones too."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from signalbox.files.errors import MOST_SHOWN, Mistake
from signalbox.files.fields import Table
from signalbox.layout.model.schema import ENTRY_KINDS, LayoutFile
from signalbox.layout.model.timetable import Service

# No check between entries can fail on account of these.
_STAND_INS: dict[str, dict[str, Any]] = {
    "tracks": {"length_m": 1_000_000, "circuit": "?"},
    "points": {"clearance_m": 0},
    "diamonds": {"clearance_m": 0},
}
_DISPENSABLE = ("signals", "crossings", "derailers")


def salvage(data: dict[str, Any], mistakes: Sequence[Mistake]) -> LayoutFile | None:
    """The entries without their faulty keys. None if so much is lost that further checks would mislead."""
    if len(mistakes) > MOST_SHOWN:
        return None
    tables = _lowered(data)
    faulty: dict[tuple[object, ...], set[object]] = defaultdict(set)
    for mistake in mistakes:
        path = mistake.path
        if not path or path == ("format",) or (len(path) == 1 and _holds_entries(str(path[0]), tables)):
            return None
        faulty[path[:2]].update(path[2:3])
    kept: dict[str, Any] = {"format": 1, "name": "?"}
    kept["nodes"] = {name.strip(): (0, 0) for name in tables["nodes"]}
    for table, kind in ENTRY_KINDS.items():
        kept[table] = {}
        for name, written in tables.get(table, {}).items():
            keys = faulty.get((table, name))
            if table == "ends" and keys is not None:
                written, keys = {"kind": "line", "to": "?", "block": "manual"}, None
            if entry := _entry(kind, written, keys, _STAND_INS.get(table, {})):
                kept[table][name.strip()] = entry
            elif table not in _DISPENSABLE:
                return None
    services = (
        _entry(Service, written, faulty.get(("timetable", index)), {"number": f"?{index}"})
        for index, written in enumerate(tables.get("timetable", ()))
    )
    kept["timetable"] = list(services)
    if None in kept["timetable"]:
        kept["timetable"] = []
    return LayoutFile.model_construct(**kept)


def _holds_entries(key: str, tables: dict[str, Any]) -> bool:
    known = key in ("nodes", "timetable", *ENTRY_KINDS)
    return known or (key not in LayoutFile.model_fields and isinstance(tables.get(key), dict))


def _lowered(table: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in table.items()}


def _entry(kind: type[Table], written: Any, faulty: set[object] | None, stand_ins: dict[str, Any]) -> Table | None:
    if faulty is not None and isinstance(written, dict):
        # With its way of working in doubt, it cannot be compared with the others on its lever.
        written = stand_ins | {key: value for key, value in _lowered(written).items() if key not in {*faulty, "lever"}}
    try:
        return kind.model_validate(written)
    except ValidationError:
        return None
