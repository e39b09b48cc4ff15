"""Setting a lesson's scene: its trains, shunts and people, and the trouble that comes at a time or on an event."""

from signalbox.layout.model.track import CircuitId, SignalId
from signalbox.railway.commands import (
    ImposeSlowdown,
    InjectFault,
    Later,
    Misread,
    OpenCabin,
    PlaceObstacle,
    PlaceShunt,
    SendGang,
    Staging,
)
from signalbox.railway.field.faults import Fault
from signalbox.railway.railway import Railway
from signalbox.training.schema import FaultEntry, LessonFile, ObstacleEntry


def set_scene(railway: Railway, entries: LessonFile) -> None:
    for fault in entries.faults:
        strike = InjectFault(Fault(fault.kind, fault.target[0] if fault.target else ""), fault.for_s, fault.every_s)
        _put_off(railway, strike, fault)
    for obstacle in entries.obstacles:
        _put_off(railway, PlaceObstacle(obstacle.kind, CircuitId(obstacle.circuit)), obstacle)
    for slowdown in entries.slowdowns:
        at_ms = 0 if slowdown.at is None else railway.clock.ms_at(slowdown.at)
        railway.apply(Later(ImposeSlowdown(CircuitId(slowdown.circuit), slowdown.kmh), at_ms))
    for gang in entries.gangs:
        railway.apply(SendGang(gang))
    for service in entries.trains:
        railway.fleet.book(service)
    for shunt in entries.shunts:
        railway.apply(PlaceShunt(shunt))
    for cabin in entries.posts:
        railway.apply(OpenCabin(cabin))
    for party in entries.misreads:
        railway.apply(Misread(party))


def _put_off(railway: Railway, staging: Staging, entry: FaultEntry | ObstacleEntry) -> None:
    if entry.when:
        railway.apply(Later(staging, None, entry.when.train, SignalId(entry.when.passes)))
    else:
        railway.apply(Later(staging, 0 if entry.at is None else railway.clock.ms_at(entry.at)))
