"""What the editor calls the format's tables, keys and keywords."""

from signalbox.authoring.lesson.keys import Place, at
from signalbox.files.fields import Table
from signalbox.gui.editors.station import wording as station
from signalbox.i18n import Text, joined, text
from signalbox.layout.model.timetable import Service
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.field.faults import FAULTS, FaultKind
from signalbox.railway.shunt_schema import Condition, Manner, Move, Request, ShuntEntry, Vehicle
from signalbox.railway.shunting.wording import CONDITIONS, MANNERS, VEHICLES
from signalbox.railway.works_schema import GangEntry, ObstacleKind
from signalbox.training.schema import Chapter, FaultEntry, LessonFile, ObjectiveEntry, ObstacleEntry, SlowdownEntry

LABELS: dict[type[Table], dict[str, object]] = {
    LessonFile: {
        "layout": text("Station"),
        "chapter": text("Chapter"),
        "order": text("Place in the chapter"),
        "core": text("Core path"),
        "title": text("Title"),
        "summary": text("Summary"),
        "briefing": text("Briefing"),
        "rules": text("Rules taught"),
        "start": text("Clock at the start"),
        "duration_min": text("Duration (min)"),
        "pass_mark": text("Pass mark"),
        "repair_min": text("Maintenance comes after (min)"),
        "jitter_s": text("Trains may run late by (s)"),
        "misreads": text("Gets a message wrong"),
        "trains": text("Timetable"),
        "faults": text("Faults"),
        "shunts": text("Manovre"),
        "posts": text("Other posts"),
        "obstacles": text("Obstacles"),
        "gangs": text("Gangs"),
        "slowdowns": text("Rallentamenti"),
        "objectives": text("Objectives"),
    },
    Service: {
        name: station.label("timetable", name)
        for name in ("number", "from", "at", "track", "depart", "to", "length_m", "kmh", "recovers_min", "on", "facing")
    }
    | {"facing": text("Facing")},
    FaultEntry: {
        "kind": text("Fault"),
        "target": text("Strikes"),
        "at": text("At the time"),
        "when": text("Or as a train passes"),
        "for_s": text("Passes by itself after (s)"),
        "every_s": text("Comes back every (s)"),
    },
    ShuntEntry: {
        "name": text("Name"),
        "on": text("Stands on"),
        "facing": text("Facing"),
        "vehicles": text("Vehicles, from the front"),
        "short_m": text("Short of the track's end (m)"),
    },
    Request: {
        "at": text("Asked no sooner than"),
        "manner": text("Manner"),
        "conditions": text("Circumstances"),
        "under_way": text("Already authorised"),
    },
    Move: {
        "to": text("To"),
        "couple": text("Couples up there"),
        "drop": text("Vehicles left there"),
        "short_m": text("Short of the track's end (m)"),
    },
    CabinEntry: {
        "name": text("Name"),
        "agent": text("Staffed by"),
        "points": text("Answers for points"),
        "signals": text("Works signals"),
        "consent": text("Tied by electric consent"),
        "warn": text("Must be warned of each train"),
    },
    ObstacleEntry: {
        "kind": text("Obstacle"),
        "circuit": text("Circuit"),
        "at": text("At the time"),
        "when": text("Or as a train passes"),
    },
    SlowdownEntry: {"circuit": text("Circuit"), "kmh": text("Limit (km/h)"), "at": text("At the time")},
    GangEntry: {
        "name": text("Name"),
        "circuit": text("Circuit"),
        "line": text("Or a whole line"),
        "at": text("Asked no sooner than"),
        "minutes": text("Asks for (min)"),
        "late_min": text("Overruns by (min)"),
    },
    ObjectiveEntry: {
        "kind": text("Objective"),
        "train": text("Train"),
        "shunt": text("Manovra"),
        "gang": text("Gang"),
        "track": text("On track"),
        "to": text("Leaves by line end"),
        "signal": text("Signal"),
        "requests": text("Requests to be granted"),
        "by": text("By the time"),
    },
}
"""In the order in which the forms show them."""

BLANKS: dict[tuple[type[Table], str], Text] = {
    (LessonFile, "pass_mark"): text("as the rule settings say"),
    (LessonFile, "repair_min"): text("not before the end"),
    (LessonFile, "misreads"): text("nobody"),
    (Service, "at"): text("at the start"),
    (Service, "track"): text("any"),
    (Service, "depart"): text("no stop"),
    (Service, "to"): text("ends here"),
    (Service, "kmh"): text("line speed"),
    (FaultEntry, "at"): text("at the start"),
    (FaultEntry, "for_s"): text("never"),
    (FaultEntry, "every_s"): text("never"),
    (ObstacleEntry, "at"): text("at the start"),
    (SlowdownEntry, "at"): text("at the start"),
    (GangEntry, "at"): text("at the start"),
    (Request, "at"): text("at the start"),
    (Request, "conditions"): text("all in order"),
    (ObjectiveEntry, "track"): text("any"),
    (ObjectiveEntry, "to"): text("any"),
    (ObjectiveEntry, "requests"): text("every one"),
    (ObjectiveEntry, "by"): text("the end"),
}
"""What it means to leave a key empty."""

TIPS: dict[tuple[type[Table], str], Text] = {
    (LessonFile, "summary"): text("One line, shown under the title on the start screen."),
    (LessonFile, "chapter"): text("It also sets the usual mode: the first chapter is guided, and exams have no help."),
    (LessonFile, "core"): text("The start screen marks it as one of the lessons that a beginner takes first."),
    (LessonFile, "jitter_s"): text("In a variation of the lesson, each train comes up to this much later."),
    (Service, "at"): text("When it leaves the next station. It needs a few minutes more to get here."),
    (FaultEntry, "target"): text("With several, each variation of the lesson draws one."),
    (Request, "under_way"): text("The move began before the trainee took over."),
    (ObjectiveEntry, "requests"): text("The others need only an answer, which may be a refusal."),
}

OBJECTIVES = {
    "arrive": text("Receive a train"),
    "leave": text("Send a train on its way"),
    "pass": text("Take a train past a signal"),
    "shunt": text("See a manovra through"),
    "works": text("Let a gang finish its work"),
}
ITEM_KINDS = {
    "circuit": text("Circuit"),
    "points": text("Points"),
    "signal": text("Signal"),
    "crossing": text("Level crossing"),
    "line": text("Line"),
    "plant": text("Plant"),
}


def keyword(kind: type[Table], key: str, value: str) -> object:
    if key == "kind" and kind is FaultEntry:
        spec = FAULTS[FaultKind(value)]
        return joined((ITEM_KINDS[spec.strikes], spec.label), ": ")
    if key == "kind" and kind is ObstacleEntry:
        return ObstacleKind(value).label
    match key:
        case "kind":
            return OBJECTIVES[value]
        case "chapter":
            return Chapter(value).label
        case "vehicles":
            return VEHICLES[Vehicle(value)]
        case "manner":
            return MANNERS[Manner(value)]
        case "conditions":
            return CONDITIONS[Condition(value)]
    return value


def title(lesson: LessonFile, place: Place) -> object:
    entry, number = at(lesson, place), int(place[-1]) + 1 if place else 0
    match entry:
        case Service():
            return text("Train {name}", name=entry.number)
        case FaultEntry():
            return text("Fault {number}", number=number)
        case ShuntEntry():
            return text("Manovra {name}", name=entry.name)
        case Request():
            return text("Request {number}", number=number)
        case Move():
            return text("Move {number}", number=number)
        case CabinEntry():
            return entry.name
        case ObstacleEntry():
            return text("Obstacle {number}", number=number)
        case SlowdownEntry():
            return text("Rallentamento {number}", number=number)
        case GangEntry():
            return text("Gang {name}", name=entry.name)
        case ObjectiveEntry():
            return text("Objective {number}", number=number)
    return text("Lesson")


def label(lesson: LessonFile, place: Place, key: str) -> object:
    return LABELS[type(at(lesson, place))].get(key, "")


def whereabouts(lesson: LessonFile, place: Place, key: str) -> object:
    parts = [*(title(lesson, place[:length]) for length in range(2, len(place) + 1, 2)), label(lesson, place, key)]
    return joined(filter(None, parts), " › ")
