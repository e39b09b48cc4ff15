"""Whether the entries of a lesson file fit its station, and each other."""

from collections.abc import Collection

from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.timetable import check_services
from signalbox.layout.model.track import TrackId
from signalbox.railway.commands import STAFF
from signalbox.railway.field.faults import FAULTS, FaultKind, fault_targets
from signalbox.railway.railway import Railway
from signalbox.railway.script.words import ITEM_NOUNS
from signalbox.railway.shunt_schema import Vehicle
from signalbox.railway.works.blockage import lines_to_work_on
from signalbox.rules.catalogue import RULES
from signalbox.training.schema import FaultEntry, LessonFile, ObstacleEntry

_OBJECTIVE_KEYS = {
    "arrive": ({"train"}, {"track"}),
    "leave": ({"train"}, {"to"}),
    "pass": ({"train", "signal"}, set()),
    "shunt": ({"shunt"}, {"requests"}),
    "works": ({"gang"}, set()),
}
"""For each kind, the keys that it needs and those that it may have."""


def check_lesson(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    check_services(file, "trains", entries.trains, layout.plan.tracks, layout.plan.line_ends)
    _check_faults(file, entries, layout)
    _check_shunts(file, entries, layout)
    _check_people(file, entries, layout)
    _check_works(file, entries, layout)
    _check_objectives(file, entries, layout)
    for index, rule in enumerate(entries.rules):
        file.require(("rules", index), text("rule"), rule, RULES)
    file.stop_if_mistaken()
    railway = Railway(layout)
    for index, service in enumerate(entries.trains):
        if refusal := railway.fleet.book(service):
            file.complain(("trains", index), refusal.reason)
    for index, shunt in enumerate(entries.shunts):
        if refusal := railway.gang.place(shunt):
            file.complain(("shunts", index), refusal.reason)
    file.stop_if_mistaken()


def _check_faults(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    for index, fault in enumerate(entries.faults):
        strikes = FAULTS[fault.kind].strikes
        if strikes is ItemKind.PLANT and fault.target:
            file.complain(("faults", index, "target"), text("a power cut takes no target"))
        for target in () if strikes is ItemKind.PLANT else fault.target or ("",):
            file.require(("faults", index, "target"), ITEM_NOUNS[strikes], target, fault_targets(layout, fault.kind))
        _check_its_moment(file, entries, layout, ("faults", index), fault)
        if fault.every_s is not None and (fault.for_s is None or fault.every_s < fault.for_s + 1):
            file.complain(("faults", index, "every_s"), text('needs a "for_s" that is at least a second shorter'))
        if fault.kind is FaultKind.VEHICLE and fault.for_s is not None:
            file.complain(("faults", index, "for_s"), text("a wagon does not go away by itself"))


def _check_its_moment(
    file: TomlFile, entries: LessonFile, layout: Layout, place: tuple[str, int], entry: FaultEntry | ObstacleEntry
) -> None:
    if entry.when:
        file.require((*place, "when"), text("train"), entry.when.train, [train.number for train in entries.trains])
        file.require((*place, "when"), text("signal"), entry.when.passes, layout.plan.signals)
    if entry.when and entry.at is not None:
        file.complain(place, text('takes "at" or "when", not both'))


def _check_works(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    for index, obstacle in enumerate(entries.obstacles):
        file.require(("obstacles", index, "circuit"), text("circuit"), obstacle.circuit, layout.plan.circuits)
        _check_its_moment(file, entries, layout, ("obstacles", index), obstacle)
    for index, slowdown in enumerate(entries.slowdowns):
        place, circuit = ("slowdowns", index, "circuit"), slowdown.circuit
        file.require(place, text("circuit"), circuit, layout.plan.circuits)
        if any(circuit == other.circuit for other in entries.slowdowns[:index]):
            file.complain(place, text("There is already a rallentamento on circuit {circuit}.", circuit=circuit))
    for index, gang in enumerate(entries.gangs):
        if (gang.circuit is None) == (gang.line is None):
            file.complain(("gangs", index), text('needs "circuit" or "line", but not both'))
        elif gang.line:
            file.require(("gangs", index, "line"), text("line end"), gang.line, lines_to_work_on(layout))
        else:
            file.require(("gangs", index, "circuit"), text("circuit"), gang.circuit or "", layout.plan.circuits)
        if any(gang.name == other.name for other in entries.gangs[:index]):
            file.complain(("gangs", index, "name"), text("There is already a gang {gang}.", gang=gang.name))


def _check_shunts(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    tracks = layout.plan.tracks
    for index, shunt in enumerate(entries.shunts):
        if file.require(("shunts", index, "on"), text("track"), shunt.on, tracks):
            track = tracks[TrackId(shunt.on)]
            file.require(("shunts", index, "facing"), text("end of the track"), shunt.facing, (track.start, track.end))
        if shunt.requests and Vehicle.ENGINE not in shunt.vehicles:
            file.complain(("shunts", index, "vehicles"), text("needs an engine to make moves with"))
        if any(shunt.name == train.number for train in entries.trains):
            file.complain(("shunts", index, "name"), text("There is already a train {train}.", train=shunt.name))
        for number, request in enumerate(shunt.requests):
            for move in request.moves:
                file.require(("shunts", index, "requests", number, "moves"), text("track"), move.to, tracks)


def _check_people(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    plan = layout.plan
    for index, cabin in enumerate(entries.posts):
        for points in cabin.points:
            file.require(("posts", index, "points"), text("points"), points, plan.switchables)
        for signal in cabin.signals:
            file.require(("posts", index, "signals"), text("signal"), signal, plan.signals)
    parties = [*(train.number for train in entries.trains), *plan.line_ends, STAFF]
    for index, party in enumerate(entries.misreads):
        file.require(("misreads", index), text("party"), party, parties)


def _check_objectives(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    shunts = {shunt.name: shunt for shunt in entries.shunts if Vehicle.ENGINE in shunt.vehicles}
    known: dict[str, tuple[Text, Collection[str]]] = {
        "train": (text("train"), [train.number for train in entries.trains]),
        "track": (
            text("receiving track"),
            [track.receiving for track in layout.plan.tracks.values() if track.receiving],
        ),
        "to": (text("line end"), list(map(str, layout.plan.line_ends))),
        "signal": (text("signal"), [str(signal.id) for signal in layout.plan.signals.values() if signal.main]),
        "shunt": (text("shunt"), list(shunts)),
        "gang": (text("gang"), [gang.name for gang in entries.gangs]),
    }
    for index, objective in enumerate(entries.objectives):
        needed, optional = _OBJECTIVE_KEYS[objective.kind]
        given = objective.model_fields_set - {"kind", "by"}
        for key in sorted(needed - given):
            file.complain(("objectives", index, key), text("is missing"))
        for key in sorted(given - needed - optional):
            file.complain(("objectives", index, key), text('does not go with "{kind}"', kind=objective.kind))
        for key in sorted(given & known.keys()):
            file.require(("objectives", index, key), known[key][0], getattr(objective, key), known[key][1])
        count = len(shunts[objective.shunt].requests) if objective.shunt in shunts else 0
        if any(not 1 <= number <= count for number in objective.requests or ()):
            file.complain(
                ("objectives", index, "requests"), text("the shunt's requests are numbered 1 to {count}", count=count)
            )
