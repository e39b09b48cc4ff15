"""What the audit adds to a lesson's scene: faults, trains, shunts and posts. None of it is the trainee's doing."""

from signalbox.audit.aim import Acts, Aim, Gambit
from signalbox.audit.movers import movers
from signalbox.audit.works import gang_ahead, obstacle_ahead, slowdown_ahead
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import NodeId, Track, TrackId, Traffic
from signalbox.railway.cabin_schema import Agent, CabinEntry
from signalbox.railway.commands import (
    INSTRUCTOR,
    STAFF,
    DelayTrain,
    EnterTrain,
    InjectFault,
    Later,
    Misread,
    OpenCabin,
    PlaceShunt,
    PlaceTrain,
    RepairFault,
    RequestShunt,
    Speak,
)
from signalbox.railway.field.faults import FaultKind, faults_for
from signalbox.railway.shunt_schema import Condition, Manner, Move, Request, ShuntEntry, Vehicle

FIRST_NUMBER = 90_001
MOST_ADDED = 2
NEAR_TRACKS = 6
"""How far a shunt is asked to go."""


def fault_ahead(aim: Aim) -> Acts:
    """Each kind is as likely as another, however many items it could strike; a wagon is twice as likely."""
    plan = aim.railway.layout.plan
    for mover in aim.mover():
        faults = [fault for item in mover.items for fault in faults_for(aim.railway.layout, item)]
        for kind in aim.one((*dict.fromkeys(fault.kind for fault in faults), FaultKind.VEHICLE)):
            of_the_kind = [fault for fault in faults if fault.kind is kind]
            for fault in aim.one(of_the_kind) if kind is FaultKind.VEHICLE else aim.early(of_the_kind):
                passing = kind is not FaultKind.VEHICLE and aim.odds(0.15)
                strike = InjectFault(fault, aim.chance.choice((2.0, 20.0, 90.0)) if passing else None)
                if kind is FaultKind.VEHICLE:
                    tracks = (edge.track for edge in mover.edges if plan.circuit(edge) == fault.target)
                    on = aim.one(track for track in tracks if _can_be_named(track))
                    strike = InjectFault(fault, track=next(iter(on), None))
                if aim.odds(0.85):
                    yield strike
                elif mover.train and mover.signals and aim.odds(0.7):
                    yield Later(strike, None, TrainId(mover.name), mover.signals[0].id)
                else:
                    yield Later(strike, aim.railway.now_ms + 1000 * aim.chance.randint(5, 90))


def repair(aim: Aim) -> Acts:
    yield from map(RepairFault, aim.one(aim.railway.failures.injected))


def another_train(aim: Aim) -> Acts:
    """Behind a train, or against it."""
    for line in aim.line():
        if has_room(aim) and (line.traffic is not Traffic.OUT or aim.odds(0.2)):
            length_m, kmh = aim.chance.choice((120.0, 120.0, 450.0, 700.0)), aim.chance.choice((None, None, 40.0))
            yield EnterTrain(new_number(aim), line.id, length_m, kmh)
            if aim.odds(0.5):
                yield aim.chance.randint(60, 240)


def standing_train(aim: Aim) -> Acts:
    for track, facing in _free_place(aim, receiving=True):
        yield PlaceTrain(new_number(aim), track.id, facing, aim.chance.choice((120.0, track.length_m + 70)))


def another_shunt(aim: Aim) -> Acts:
    for track, facing in _free_place(aim, receiving=aim.odds(0.5)):
        name = _new_name(aim)
        vehicles = [aim.chance.choice((Vehicle.WAGON, *Vehicle)) for _ in range(aim.chance.choice((0, 1, 3, 8)))]
        vehicles.insert(aim.chance.choice((0, len(vehicles))), Vehicle.ENGINE if aim.odds(0.85) else Vehicle.WAGON)
        short_m = aim.chance.choice((None, None, 10.0, 60.0))
        yield PlaceShunt(ShuntEntry(name=name, on=track.id, facing=facing, vehicles=tuple(vehicles), short_m=short_m))
        yield from _request(aim, name)


def shunt_against_another(aim: Aim) -> Acts:
    """It stands where the other is going, and asks to go where the other stands."""
    for shunt in (mover.shunt for mover in aim.mover(lambda mover: mover.shunt and mover.shunt.moves)):
        if shunt is None or not _calm(aim):
            return
        track, name = aim.railway.layout.plan.tracks[TrackId(shunt.moves[0].to)], _new_name(aim)
        if _can_be_named(track.id, track.start, track.end, here := shunt.rake.head.edge.track):
            yield PlaceShunt(ShuntEntry(name=name, on=track.id, facing=aim.chance.choice((track.start, track.end))))
        if name in aim.railway.shunts:
            yield RequestShunt(name, Request(moves=(Move(to=here),)))


def wagon_by_the_road(aim: Aim) -> Acts:
    """In plain sight of the desk: foul of points that a movement will run over, or just past a signal."""
    plan = aim.railway.layout.plan
    for mover in aim.mover():
        legs = (leg for points in mover.points for leg in plan.leaving[points.node])
        ours = {edge.track for edge in mover.edges}
        places = [*(leg for leg in legs if leg.track not in ours), *(signal.edge for signal in mover.signals[1:2])]
        for edge in aim.one(edge for edge in places if _can_be_named(*edge) and _calm(aim)):
            wagon = (Vehicle.WAGON,)
            yield PlaceShunt(
                ShuntEntry(name=_new_name(aim), on=edge.track, facing=edge.start, vehicles=wagon, short_m=8)
            )


def another_request(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.shunt):
        yield from _request(aim, mover.name)


def another_post(aim: Aim) -> Acts:
    if not aim.railway.cabins and _calm(aim):
        entry = CabinEntry(
            name="X",
            agent=aim.chance.choice(list(Agent)),
            points=tuple(points.id for points in aim.points()),
            signals=tuple(aim.one(aim.railway.layout.table.of_signal)),
            warn=aim.odds(0.5),
        )
        yield OpenCabin(entry)


def confusion(aim: Aim) -> Acts:
    railway = aim.railway
    for party in aim.one((STAFF, *railway.neighbours, *railway.trains)):
        yield Misread(party)
    for train in aim.one(railway.trains) if aim.odds(0.3) else ():
        yield DelayTrain(train, aim.chance.choice((60.0, 300.0)))
    if aim.odds(0.3):
        yield Speak(INSTRUCTOR, "Attenzione")


def has_room(aim: Aim) -> bool:
    """A station that is choked with trains shows nothing new, and is slow to run."""
    return str(FIRST_NUMBER + MOST_ADDED - 1) not in aim.railway.trains


def new_number(aim: Aim) -> TrainId:
    numbers = (TrainId(str(number)) for number in range(FIRST_NUMBER, 10**6))
    return next(number for number in numbers if number not in aim.railway.trains)


def _new_name(aim: Aim) -> str:
    return f"X{len(aim.railway.gang.yard.vehicles) + len(aim.railway.shunts)}"


def _can_be_named(*names: str) -> bool:
    """The link of a slip, and the nodes at its ends, have no names that a script could give."""
    return all(name == name.strip() for name in names)


def _calm(aim: Aim) -> bool:
    """No movement has leave to come among the points, so vehicles that appear there take nobody by surprise."""
    railway = aim.railway
    on_the_line = railway.world.roads.line_of
    signalled = any(state.locked for state in railway.interlocking.routes.values())
    return not signalled and not any(
        mover.by_hand or not (mover.rake.at_rest or (mover.train and mover.rake.body[0].edge.track in on_the_line))
        for mover in movers(railway)
    )


def _free_place(aim: Aim, receiving: bool) -> list[tuple[Track, NodeId]]:
    railway, plan = aim.railway, aim.railway.layout.plan
    tracks = (
        track
        for track in plan.tracks.values()
        if bool(track.receiving) == receiving
        and track.id not in railway.world.roads.line_of
        and track.id not in railway.traffic.on_track
        and _can_be_named(track.id, track.start, track.end)
    )
    return [(track, aim.chance.choice((track.start, track.end))) for track in aim.one(tracks) if _calm(aim)]


def _request(aim: Aim, name: str) -> Acts:
    """To a track that it can reach, and perhaps back."""
    if (shunt := aim.railway.shunts.get(name)) is None:
        return
    plan, here = aim.railway.layout.plan, shunt.rake.head.edge
    edge = here if aim.odds(0.7) else shunt.rake.body[0].edge.reversed
    for _ in range(aim.chance.randint(1, NEAR_TRACKS)):
        edge = next((step.edge for step in aim.one(plan.onward[edge])), edge)
    if not _can_be_named(edge.track, here.track):
        return
    manner = Manner.ENGINE if aim.odds(0.9) else aim.chance.choice(list(Manner))
    there = Move(
        to=edge.track, couple=aim.odds(0.2), drop=int(aim.odds(0.15)), short_m=aim.chance.choice((None, None, 5.0))
    )
    moves = (there, Move(to=here.track)) if aim.odds(0.4) else (there,)
    conditions = tuple(aim.one(Condition)) if aim.odds(0.2) else ()
    yield RequestShunt(name, Request(moves=moves, manner=manner, conditions=conditions))


SCENERY: dict[Gambit, float] = {
    fault_ahead: 10,
    repair: 1,
    another_train: 3,
    standing_train: 1,
    another_shunt: 2,
    shunt_against_another: 1,
    wagon_by_the_road: 1,
    another_request: 1,
    another_post: 0.6,
    confusion: 0.7,
    obstacle_ahead: 1,
    gang_ahead: 0.7,
    slowdown_ahead: 0.7,
}
"""With how often each is chosen."""
