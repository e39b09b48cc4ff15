"""The ids that each key may name, and what each is to an instructor who does not know the station's file."""

from signalbox.authoring.lesson.keys import Place, at
from signalbox.authoring.lesson.ways import line_ends, receiving_tracks
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.ordering import in_natural_order, natural_key
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import Track, TrackId
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.commands import STAFF
from signalbox.railway.field.faults import FAULTS, Fault, fault_targets
from signalbox.railway.shunt_schema import Move, ShuntEntry, Vehicle
from signalbox.railway.works.blockage import lines_to_work_on
from signalbox.railway.works_schema import GangEntry
from signalbox.training.schema import FaultEntry, LessonFile, ObjectiveEntry, ObstacleEntry, SlowdownEntry

Options = dict[str, object]
"""The words for each id."""


def offered(lesson: LessonFile, layout: Layout, place: Place, key: str) -> Options | None:
    """None for a key that names nothing in the station or the lesson."""
    entry, plan = at(lesson, place), layout.plan
    match entry, key:
        case (Move(), "to") | (_, "on"):
            tracks = sorted(plan.tracks.values(), key=lambda track: _rank(layout, track))
            return {track.id: track_words(layout, track.id) for track in tracks if not plan.is_slip_link(track.id)}
        case _, "facing":
            track = plan.tracks.get(entry.on)
            return {node: _side(layout, track, node) for node in (track.start, track.end)} if track else {}
        case _, "from" | "to":
            return {line.id: line_words(layout, line.id) for line in line_ends(layout)}
        case _, "track":
            return {name: name for name in receiving_tracks(layout)}
        case _, "train":
            return {train.number: train.number for train in lesson.trains}
        case _, "signal" | "passes" | "signals":
            signals = (signal.id for signal in plan.signals.values() if signal.main or key == "passes")
            return {name: Item(ItemKind.SIGNAL, name).label for name in in_natural_order(signals)}
        case _, "points":
            return {name: Item(ItemKind.POINTS, name).label for name in in_natural_order(plan.switchables)}
        case _, "shunt":
            return {shunt.name: shunt.name for shunt in lesson.shunts if Vehicle.ENGINE in shunt.vehicles}
        case _, "circuit":
            return {name: Item(ItemKind.CIRCUIT, name).label for name in in_natural_order(plan.circuits)}
        case _, "line":
            return {name: line_words(layout, name) for name in lines_to_work_on(layout)}
        case _, "gang":
            return {gang.name: gang.name for gang in lesson.gangs}
        case _, "target":
            targets = filter(None, fault_targets(layout, entry.kind))
            return {name: Fault(entry.kind, name).item.label for name in in_natural_order(targets)}
        case _, "misreads":
            drivers = {str(train.number): text("Driver of {train}", train=train.number) for train in lesson.trains}
            neighbours = {str(line.id): line_words(layout, line.id) for line in line_ends(layout)}
            return {**drivers, **neighbours, STAFF: text("Staff on the ground")}
    return None


def stretch_words(track: Track) -> Text:
    """As the quadro names it."""
    if track.receiving:
        return text("track {track}", track=track.receiving)
    return Item(ItemKind.CIRCUIT, track.circuit).label


def track_words(layout: Layout, name: str) -> object:
    """Tracks that the quadro gives one name are counted from the left, and then from the top."""
    plan = layout.plan
    if (track := plan.tracks.get(TrackId(name))) is None:
        return name
    near = plan.tracks.values() if track.receiving else (plan.tracks[each] for each in plan.circuits[track.circuit])
    parts = [each for each in near if each.receiving == track.receiving and not plan.is_slip_link(each.id)]
    if len(parts) < 2 or track not in parts:
        return stretch_words(track)
    parts.sort(key=lambda each: _rank(layout, each))
    return text(
        "{stretch}, part {number} of {count} ({metres} m)",
        stretch=stretch_words(track),
        number=parts.index(track) + 1,
        count=len(parts),
        metres=round(track.length_m),
    )


def line_words(layout: Layout, name: str) -> str:
    return next((f"{line.neighbour} ({name})" for line in line_ends(layout) if line.id == name), name)


def items_of(layout: Layout, entry: object) -> list[Item]:
    """What an entry concerns on the quadro."""

    def circuits(*names: str | None) -> list[Item]:
        tracks = layout.plan.tracks.values()
        return [Item(ItemKind.CIRCUIT, track.circuit) for track in tracks if track.id in names]

    def berths(name: str | None) -> list[Item]:
        return circuits(*(track.id for track in layout.plan.tracks.values() if name and track.receiving == name))

    def named(kind: ItemKind, *names: str | None) -> list[Item]:
        return [Item(kind, name) for name in names if name]

    match entry:
        case Service():
            return [*named(ItemKind.LINE, entry.origin, entry.to), *circuits(entry.on), *berths(entry.track)]
        case FaultEntry():
            trigger = named(ItemKind.SIGNAL, entry.when.passes if entry.when else None)
            return [*named(FAULTS[entry.kind].strikes, *entry.target), *trigger]
        case ObstacleEntry() | SlowdownEntry():
            return named(ItemKind.CIRCUIT, entry.circuit)
        case GangEntry():
            return [*named(ItemKind.CIRCUIT, entry.circuit), *named(ItemKind.LINE, entry.line)]
        case ShuntEntry():
            return circuits(entry.on)
        case Move():
            return circuits(entry.to)
        case CabinEntry():
            return [*named(ItemKind.POINTS, *entry.points), *named(ItemKind.SIGNAL, *entry.signals)]
        case ObjectiveEntry():
            return [*berths(entry.track), *named(ItemKind.LINE, entry.to), *named(ItemKind.SIGNAL, entry.signal)]
    return circuits(*(move.to for move in getattr(entry, "moves", ())))


def _rank(layout: Layout, track: Track) -> tuple[object, ...]:
    ends = sorted((layout.plan.nodes[track.start], layout.plan.nodes[track.end]))
    return not track.receiving, natural_key(track.receiving or track.circuit), ends, track.id


def _side(layout: Layout, track: Track, node: str) -> object:
    here, there = (track.start, track.end) if node == track.start else (track.end, track.start)
    (x, y), (other_x, other_y) = layout.plan.nodes[here], layout.plan.nodes[there]
    if x == other_x:
        return text("upward") if y < other_y else text("downward")
    return text("to the left") if x < other_x else text("to the right")
