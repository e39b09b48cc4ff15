"""Edits. Each gives a new lesson that fits the schema, and mends what would otherwise be left pointing at nothing."""

from typing import Any, TypeVar, cast

from pydantic import ValidationError

from signalbox.authoring.lesson.keys import Place, Written, at, keys_in, written
from signalbox.authoring.lesson.offers import offered
from signalbox.authoring.lesson.ways import home_signal, ways_in
from signalbox.authoring.refusal import Refused
from signalbox.files.fields import Table
from signalbox.files.toml_file import first_cause
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import TrackId
from signalbox.railway.field.faults import FAULTS, FaultKind, fault_targets
from signalbox.railway.shunt_schema import Request, ShuntEntry
from signalbox.railway.works_schema import GangEntry
from signalbox.training.schema import FaultEntry, LessonFile, ObjectiveEntry, ObstacleEntry

Entry = TypeVar("Entry", bound=Table)

OBJECTIVE_KEYS: dict[str, tuple[str, ...]] = {
    "arrive": ("train", "track"),
    "leave": ("train", "to"),
    "pass": ("train", "signal"),
    "shunt": ("shunt", "requests"),
    "works": ("gang",),
}


def built(kind: type[Entry], keys: Written) -> Entry:
    """Keys that are None take their default. Raises Refused."""
    try:
        return kind.model_validate({name: value for name, value in keys.items() if value is not None})
    except ValidationError as error:
        raise Refused(first_cause(error, kind)) from error


def put(root: Entry, place: Place, value: Any) -> Entry:
    """With an entry, or a list of entries, in place of the one there."""
    if not place:
        return cast(Entry, value)
    attribute = keys_in(root)[str(place[0])].attribute
    rows = getattr(root, attribute)
    if len(place) > 1:
        index = int(place[1])
        value = [*rows[:index], put(rows[index], place[2:], value), *rows[index + 1 :]]
    # Entries are not judged again, but the list's own limits are.
    if len(value) != len(rows):
        built(type(root), written(root) | {str(place[0]): value})
    return root.model_copy(update={attribute: type(rows)(value)})


def set_keys(lesson: LessonFile, place: Place, **keys: Any) -> LessonFile:
    """Just these keys, as a file would have them. Raises Refused."""
    entry = at(lesson, place)
    return put(lesson, place, built(type(entry), written(entry) | keys))


def set_key(lesson: LessonFile, layout: Layout | None, place: Place, name: str, value: Any) -> LessonFile:
    """One key, with whatever follows from it. Raises Refused."""
    old = at(lesson, place)
    if name == "title" and value is None:
        value = ""
    following = _companions(lesson, layout, place, name, value) if layout else {}
    lesson = set_keys(lesson, place, **following, **{name: value})
    return _followed(lesson, old, at(lesson, place))


def remove(lesson: LessonFile, place: Place) -> LessonFile:
    """With the objectives that concern it. Raises Refused."""
    entry, rows, index = at(lesson, place), list(at(lesson, place[:-1])), int(place[-1])
    if place[-2] == "moves" and len(rows) == 1:
        raise Refused(text("A request needs at least one move. Remove the request instead."))
    lesson = put(lesson, place[:-1], rows[:index] + rows[index + 1 :])
    if isinstance(entry, Service) and all(train.number != entry.number for train in lesson.trains):
        lesson = put(lesson, ("objectives",), [aim for aim in lesson.objectives if aim.train != entry.number])
        return set_keys(lesson, (), misreads=[party for party in lesson.misreads if party != entry.number])
    if isinstance(entry, ShuntEntry) and all(shunt.name != entry.name for shunt in lesson.shunts):
        return put(lesson, ("objectives",), [aim for aim in lesson.objectives if aim.shunt != entry.name])
    if isinstance(entry, GangEntry) and all(gang.name != entry.name for gang in lesson.gangs):
        return put(lesson, ("objectives",), [aim for aim in lesson.objectives if aim.gang != entry.name])
    if isinstance(entry, Request):
        return _renumbered(lesson, place, [number for number in range(len(rows)) if number != index])
    return lesson


def move(lesson: LessonFile, place: Place, step: int) -> LessonFile:
    """Up or down its list."""
    rows, index = at(lesson, place[:-1]), int(place[-1])
    if not 0 <= index + step < len(rows):
        return lesson
    order = list(range(len(rows)))
    order.insert(index + step, order.pop(index))
    lesson = put(lesson, place[:-1], [rows[number] for number in order])
    return _renumbered(lesson, place, order) if place[-2] == "requests" else lesson


def first_objective(lesson: LessonFile, layout: Layout, kind: str, train: str | None = None) -> Written:
    """The keys of a new objective of that kind, as near as the lesson allows."""
    if kind == "shunt":
        return {"shunt": next(iter(offered(lesson, layout, (), "shunt") or ()), None)}
    if kind == "works":
        return {"gang": next((gang.name for gang in lesson.gangs), None)}
    service = next((each for each in lesson.trains if each.number == train), next(iter(lesson.trains), None))
    if service is None:
        return {}
    values = {"track": service.track, "to": service.to, "signal": first_signal(lesson, layout, service.number)}
    return {"train": service.number, OBJECTIVE_KEYS[kind][1]: values[OBJECTIVE_KEYS[kind][1]]}


def first_signal(lesson: LessonFile, layout: Layout, train: str) -> str | None:
    origin = next((service.origin for service in lesson.trains if service.number == train), None)
    return home_signal(layout, origin) or next(iter(offered(lesson, layout, (), "signal") or ()), None)


def _companions(lesson: LessonFile, layout: Layout, place: Place, name: str, value: Any) -> Written:
    entry = at(lesson, place)
    match entry, name:
        case Service() | ShuntEntry(), "on" if track := layout.plan.tracks.get(TrackId(value or "")):
            facing = {"facing": entry.facing if entry.facing in (track.start, track.end) else track.end}
            return facing | (dict.fromkeys(("from", "at", "recovers_min")) if isinstance(entry, Service) else {})
        case Service(), "on" if value is None:
            return {"facing": None, "from": entry.origin or next((line.id for line in ways_in(layout)), None)}
        case Service(), "from" if value:
            return {"on": None, "facing": None}
        case FaultEntry(), "kind":
            kind = built(FaultEntry, {"kind": value}).kind
            possible = [target for target in fault_targets(layout, kind) if target]
            # Circuit 11 and points 11 have only their name in common.
            alike = FAULTS[kind].strikes is FAULTS[entry.kind].strikes
            targets = [target for target in entry.target if alike and target in possible] or possible[:1]
            return {"target": targets} | (dict.fromkeys(("for_s", "every_s")) if kind is FaultKind.VEHICLE else {})
        case GangEntry(), "circuit" | "line" if value:
            return {"line" if name == "circuit" else "circuit": None}
        case FaultEntry() | ObstacleEntry(), "at" | "when" if value:
            return {"when" if name == "at" else "at": None}
        case ObjectiveEntry(), "kind" if value in OBJECTIVE_KEYS and value != entry.kind:
            cleared = {key: None for keys in OBJECTIVE_KEYS.values() for key in keys}
            return cleared | first_objective(lesson, layout, value, entry.train)
        case ObjectiveEntry(), "shunt" if value != entry.shunt:
            return {"requests": None}
    return {}


def _followed(lesson: LessonFile, old: object, new: object) -> LessonFile:
    """Objectives and triggers keep to a train or a shunt whose name, track or way out has changed."""
    if isinstance(old, ShuntEntry) and isinstance(new, ShuntEntry) and old.name != new.name:
        if sum(shunt.name == new.name for shunt in lesson.shunts) > 1:
            raise Refused(text("There is already a shunt {shunt}.", shunt=new.name))
        for index, aim in enumerate(lesson.objectives):
            if aim.shunt == old.name:
                lesson = set_keys(lesson, ("objectives", index), shunt=new.name)
    if isinstance(old, GangEntry) and isinstance(new, GangEntry) and old.name != new.name:
        if sum(gang.name == new.name for gang in lesson.gangs) > 1:
            raise Refused(text("There is already a gang {gang}.", gang=new.name))
        for index, aim in enumerate(lesson.objectives):
            if aim.gang == old.name:
                lesson = set_keys(lesson, ("objectives", index), gang=new.name)
    if not (isinstance(old, Service) and isinstance(new, Service)):
        return lesson
    if old.number != new.number and sum(train.number == new.number for train in lesson.trains) > 1:
        raise Refused(text("There is already a train {train}.", train=new.number))
    if old.number != new.number and any(train.number == old.number for train in lesson.trains):
        return lesson
    for index, aim in enumerate(lesson.objectives):
        if aim.train == old.number:
            mirrored = [key for key in ("track", "to") if getattr(aim, key) and getattr(aim, key) == getattr(old, key)]
            keys = {key: getattr(new, key) for key in mirrored}
            lesson = set_keys(lesson, ("objectives", index), train=new.number, **keys)
    for table in ("faults", "obstacles"):
        for index, entry in enumerate(at(lesson, (table,))):
            if entry.when and entry.when.train == old.number:
                lesson = set_keys(lesson, (table, index), when={"train": new.number, "passes": entry.when.passes})
    if old.number in lesson.misreads:
        return set_keys(lesson, (), misreads=[new.number if each == old.number else each for each in lesson.misreads])
    return lesson


def _renumbered(lesson: LessonFile, request: Place, order: list[int]) -> LessonFile:
    """`order` has the former index of each of the shunt's requests."""
    name = at(lesson, request[:2]).name
    for index, aim in enumerate(lesson.objectives):
        if aim.shunt == name and aim.requests is not None:
            numbers = [number for number, former in enumerate(order, 1) if former + 1 in aim.requests]
            lesson = set_keys(lesson, ("objectives", index), requests=numbers)
    return lesson
