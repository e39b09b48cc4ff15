"""Each entry of a lesson as one row of its list."""

from signalbox.authoring.lesson.keys import Place, at, written
from signalbox.authoring.lesson.offers import line_words, track_words
from signalbox.gui.editors.lesson import wording
from signalbox.i18n import joined, text
from signalbox.layout.documents import Row
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import Service
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.field.faults import FAULTS, Fault
from signalbox.railway.shunt_schema import Move, Request, ShuntEntry
from signalbox.railway.shunting.wording import CONDITIONS, MANNERS, consist
from signalbox.railway.works_schema import GangEntry
from signalbox.training.schema import FaultEntry, LessonFile, ObjectiveEntry, ObstacleEntry, SlowdownEntry

HEADINGS: dict[str, Row] = {
    "trains": (text("Train"), text("From"), text("Announced"), text("Track"), text("Leaves"), text("To")),
    "faults": (text("Strikes"), text("When"), text("Lasts"), text("Fault")),
    "shunts": (text("Manovra"), text("Where"), text("Details")),
    "posts": (text("Name"), text("Staffed by"), text("Answers for points"), text("Works signals")),
    "obstacles": (text("Obstacle"), text("Where"), text("When")),
    "gangs": (text("Gang"), text("Where"), text("When"), text("Asks for (min)")),
    "slowdowns": (text("Where"), text("Limit (km/h)"), text("When")),
    "objectives": (text("Objective"), text("Who"), text("Where"), text("By the time")),
}
INDENT = "      "


def summary(lesson: LessonFile, layout: Layout | None, place: Place) -> Row:
    entry = at(lesson, place)
    keys = written(entry)

    def track(name: str) -> object:
        return track_words(layout, name) if layout else name

    def line(name: str | None) -> object:
        return line_words(layout, name) if layout and name else name or ""

    match entry:
        case Service():
            start = track(entry.on) if entry.on else line(entry.origin)
            return entry.number, start, keys.get("at", ""), entry.track or "", keys.get("depart", ""), line(entry.to)
        case FaultEntry():
            items = joined((Fault(entry.kind, target).item.label for target in entry.target or ("",)), " / ")
            return items, _moment(entry, keys), _lasting(keys), FAULTS[entry.kind].label
        case ShuntEntry():
            return entry.name, track(entry.on), consist(entry.vehicles)
        case Request():
            details = [keys.get("at"), MANNERS[entry.manner], *(CONDITIONS[each] for each in entry.conditions)]
            return joined((INDENT, wording.title(lesson, place)), ""), "", joined(filter(None, details), " · ")
        case Move():
            work = [text("to couple up")] * entry.couple + [text("to leave {count} there", count=entry.drop)] * (
                entry.drop > 0
            )
            return joined((2 * INDENT, wording.title(lesson, place)), ""), track(entry.to), joined(work)
        case ObstacleEntry():
            return entry.kind.label, Item(ItemKind.CIRCUIT, entry.circuit).label, _moment(entry, keys)
        case SlowdownEntry():
            return Item(ItemKind.CIRCUIT, entry.circuit).label, entry.kmh, keys.get("at", text("at the start"))
        case GangEntry():
            asked = Item(ItemKind.CIRCUIT, entry.circuit).label if entry.circuit else line(entry.line)
            return entry.name, asked, keys.get("at", text("at the start")), f"{entry.minutes:g}"
        case CabinEntry():
            return entry.name, entry.agent, joined(entry.points), joined(entry.signals)
    assert isinstance(entry, ObjectiveEntry)
    where = entry.track or entry.signal or line(entry.to)
    return wording.OBJECTIVES[entry.kind], entry.train or entry.shunt or entry.gang or "", where, keys.get("by", "")


def _moment(entry: FaultEntry | ObstacleEntry, keys: dict[str, object]) -> object:
    when = entry.when and text("{train} passes {signal}", train=entry.when.train, signal=entry.when.passes)
    return when or keys.get("at", text("at the start"))


def _lasting(keys: dict[str, object]) -> object:
    if "for_s" not in keys:
        return text("until mended")
    if "every_s" in keys:
        return text("{seconds} s in every {period}", seconds=keys["for_s"], period=keys["every_s"])
    return f"{keys['for_s']} s"
