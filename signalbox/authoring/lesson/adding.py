"""New entries, filled in so that they work as they are. Each function gives the lesson, and the new entry's place."""

from itertools import count

from signalbox.authoring.lesson.changing import built, first_objective, put
from signalbox.authoring.lesson.keys import Place, Written, at, keys_in, written
from signalbox.authoring.lesson.times import long_enough, seconds_in, written_time
from signalbox.authoring.lesson.ways import TrainWay, berth, ways_from_line, ways_in
from signalbox.authoring.refusal import Refused
from signalbox.i18n import text, tr
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import DEFAULT_TRAIN_M, Service
from signalbox.layout.model.track import LineId, Track, TrackId
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.shunt_schema import ShuntEntry, Vehicle
from signalbox.railway.works_schema import GangEntry
from signalbox.training.schema import LessonFile, ObjectiveEntry

Added = tuple[LessonFile, Place]

FIRST_TRAIN_S, HEADWAY_S = 10, 360
SPARE_TRACK_M = 60


def append(lesson: LessonFile, rows: Place, keys: Written) -> Added:
    """Raises Refused, as does everything here."""
    kind = keys_in(at(lesson, rows[:-1]))[str(rows[-1])].table
    assert kind is not None
    return put(lesson, rows, [*at(lesson, rows), built(kind, keys)]), (*rows, len(at(lesson, rows)))


def add_train(lesson: LessonFile, layout: Layout, origin: str | None = None) -> Added:
    """After the others, from each line end in turn, and through the station if there is a way."""
    origins = [line.id for line in ways_in(layout) if ways_from_line(layout, line.id)]
    if not (origin or origins):
        return stand_train(lesson, layout, _free_track(lesson, layout, sidings_first=False).id)
    origin = origin or origins[len(lesson.trains) % len(origins)]
    taken = {train.track for train in lesson.trains if train.to is None}
    ways = sorted(ways_from_line(layout, origin), key=lambda way: (way.track in taken, way.to is None))
    way = ways[0] if ways else TrainWay(None, None)
    due = [seconds_in(lesson, train.at) + HEADWAY_S for train in lesson.trains if train.origin]
    inward = layout.table.lines[LineId(origin)].edges[-1].reversed
    berths_m = [track.length_m for track in layout.plan.tracks.values() if way.track and track.receiving == way.track]
    keys = {
        "number": free_number(lesson, layout.plan.nodes[inward.end] > layout.plan.nodes[inward.start]),
        "from": origin,
        "at": written_time(lesson, max(due, default=FIRST_TRAIN_S)),
        "length_m": _fitting(sum(berths_m)) if berths_m else None,
        **way._asdict(),
    }
    lesson, place = append(lesson, ("trains",), keys)
    return long_enough(lesson), place


def stand_train(lesson: LessonFile, layout: Layout, name: str) -> Added:
    track = layout.plan.tracks[TrackId(name)]
    edge = berth(layout, track.receiving, None) if track.receiving else None
    edge = edge or track.leaving(track.start)
    keys = {
        "number": free_number(lesson, layout.plan.nodes[edge.end] > layout.plan.nodes[edge.start]),
        "on": edge.track,
        "facing": edge.end,
        "depart": written_time(lesson, 120),
        "length_m": _fitting(layout.plan.tracks[edge.track].length_m),
    }
    return append(lesson, ("trains",), keys)


def add_fault(lesson: LessonFile, layout: Layout, fault: Fault | None = None) -> Added:
    """Unless one is given, it lies in the way of the first train."""
    if fault is None:
        home = next((layout.table.lines.get(LineId(train.origin or "")) for train in lesson.trains), None)
        routes = layout.table.of_signal.get(home.home, []) if home and home.home else []
        circuits = [*(section.circuit for route in routes for section in route.sections), *layout.plan.circuits]
        struck = {target for each in lesson.faults for target in each.target}
        fault = Fault(FaultKind.OCCUPIED, next((name for name in circuits if name not in struck), circuits[0]))
    return append(lesson, ("faults",), {"kind": fault.kind, "target": fault.target or None})


def add_shunt(lesson: LessonFile, layout: Layout, name: str | None = None) -> Added:
    plan = layout.plan
    track = plan.tracks[TrackId(name)] if name else _free_track(lesson, layout, sidings_first=True)
    facing = track.start if plan.is_dead_end(track.leaving(track.start)) else track.end
    return append(lesson, ("shunts",), {"name": _free_shunt_name(lesson), "on": track.id, "facing": facing})


def add_request(lesson: LessonFile, layout: Layout, shunt: Place, to: str | None = None) -> Added:
    goal = to or _next_goal(layout, at(lesson, shunt), len(at(lesson, shunt).requests))
    return append(lesson, (*shunt, "requests"), {"moves": [{"to": goal}]})


def add_move(lesson: LessonFile, layout: Layout, request: Place, to: str | None = None) -> Added:
    goal = to or _next_goal(layout, at(lesson, request[:2]), int(request[3]) + 1)
    return append(lesson, (*request, "moves"), {"to": goal})


def add_obstacle(lesson: LessonFile, layout: Layout) -> Added:
    circuit = _free_track(lesson, layout, sidings_first=False).circuit
    return append(lesson, ("obstacles",), {"kind": "person", "circuit": circuit})


def add_gang(lesson: LessonFile, layout: Layout) -> Added:
    name = _free_gang_name(lesson)
    return append(
        lesson, ("gangs",), {"name": name, "circuit": _free_track(lesson, layout, sidings_first=False).circuit}
    )


def add_slowdown(lesson: LessonFile, layout: Layout) -> Added:
    circuits, slowed = list(layout.plan.circuits), {slowdown.circuit for slowdown in lesson.slowdowns}
    return append(lesson, ("slowdowns",), {"circuit": next((c for c in circuits if c not in slowed), circuits[0])})


def add_post(lesson: LessonFile, layout: Layout) -> Added:
    names = (tr("Cabina {number}", number=number) for number in count(1))
    return append(lesson, ("posts",), {"name": next(n for n in names if all(n != p.name for p in lesson.posts))})


def add_objective(lesson: LessonFile, layout: Layout) -> Added:
    for keys in _proposals(lesson):
        return append(lesson, ("objectives",), keys)
    if not lesson.trains:
        raise Refused(text("An objective concerns a train or a shunt. Add one first."))
    return append(lesson, ("objectives",), {"kind": "arrive", **first_objective(lesson, layout, "arrive")})


def propose_objectives(lesson: LessonFile) -> LessonFile:
    """One for each train, gang and working shunt that has none yet: to do as the timetable says."""
    proposed = [built(ObjectiveEntry, keys) for keys in _proposals(lesson)]
    return put(lesson, ("objectives",), [*lesson.objectives, *proposed])


def duplicate(lesson: LessonFile, place: Place) -> Added:
    entry = at(lesson, place)
    keys = written(entry)
    if isinstance(entry, Service):
        times = {key: getattr(entry, key) for key in ("at", "depart") if key in keys}
        keys |= {key: written_time(lesson, seconds_in(lesson, time_s) + HEADWAY_S) for key, time_s in times.items()}
        keys["number"] = number_after(lesson, entry.number)
    elif isinstance(entry, ShuntEntry):
        keys["name"] = _free_shunt_name(lesson)
    elif isinstance(entry, GangEntry):
        keys["name"] = _free_gang_name(lesson)
    lesson, added = append(lesson, place[:-1], keys)
    return long_enough(lesson) if isinstance(entry, Service) else lesson, added


def free_number(lesson: LessonFile, rightward: bool) -> str:
    """Odd trains run from left to right."""
    return number_after(lesson, "2399" if rightward else "2400")


def number_after(lesson: LessonFile, number: str) -> str:
    used = {train.number for train in lesson.trains}
    plain = number.isascii() and number.isdigit() and len(number) < 10
    numbers = (str(int(number) + 2 * step) if plain else f"{number[:70]}-{step + 1}" for step in count(1))
    return next(each for each in numbers if each not in used)


def _proposals(lesson: LessonFile) -> list[Written]:
    covered = {(aim.train, aim.shunt) for aim in lesson.objectives}
    found: list[Written] = []
    for train in (train for train in lesson.trains if (train.number, None) not in covered):
        if train.to or train.depart is not None:
            found.append({"kind": "leave", "train": train.number, "to": train.to})
        elif train.origin:
            # The planned track is not asked for: a fault may make another the right one.
            found.append({"kind": "arrive", "train": train.number})
    awaited = {aim.gang for aim in lesson.objectives}
    found += ({"kind": "works", "gang": gang.name} for gang in lesson.gangs if gang.name not in awaited)
    working = (shunt for shunt in lesson.shunts if shunt.requests and Vehicle.ENGINE in shunt.vehicles)
    return found + [{"kind": "shunt", "shunt": shunt.name} for shunt in working if (None, shunt.name) not in covered]


def _fitting(berth_m: float) -> float:
    return min(DEFAULT_TRAIN_M, max(20, int(berth_m) - SPARE_TRACK_M))


def _free_gang_name(lesson: LessonFile) -> str:
    used = {gang.name for gang in lesson.gangs}
    return next(name for number in count(1) if (name := f"S{number}") not in used)


def _free_shunt_name(lesson: LessonFile) -> str:
    used = {*(shunt.name for shunt in lesson.shunts), *(train.number for train in lesson.trains)}
    return next(name for number in count(1) if (name := f"M{number}") not in used)


def _free_track(lesson: LessonFile, layout: Layout, sidings_first: bool) -> Track:
    plan, used = layout.plan, {*(train.on for train in lesson.trains), *(shunt.on for shunt in lesson.shunts)}

    planned = {train.track for train in lesson.trains if train.track}

    def merit(track: Track) -> tuple[bool, bool, bool, bool, float]:
        siding = not track.receiving and bool({track.start, track.end} & plan.buffers)
        return (
            track.id not in used,
            siding and sidings_first,
            bool(track.receiving),
            track.receiving not in planned,
            track.length_m,
        )

    return max(plan.tracks.values(), key=merit)


def _next_goal(layout: Layout, shunt: ShuntEntry, requests: int) -> str:
    """Out to the nearest receiving track, or else back to where it began."""
    plan = layout.plan
    moves = [move for request in shunt.requests[:requests] for move in request.moves]
    track = plan.tracks.get(TrackId(shunt.on))
    if track is None or (moves and moves[-1].to != shunt.on):
        return shunt.on
    reached = [track.leaving(track.end if shunt.facing == track.start else track.start)]
    for edge in reached:
        if edge.track != track.id and plan.receiving(edge):
            return edge.track
        reached += [step.edge for step in plan.onward[edge] if step.edge not in reached]
    return reached[min(2, len(reached) - 1)].track
