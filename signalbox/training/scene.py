"""Setting a lesson's scene: its trains, shunts and posts, and the faults that strike at a time or on an event."""

from signalbox.layout.model.track import SignalId
from signalbox.railway.commands import InjectFault, Later, Misread, OpenCabin, PlaceShunt
from signalbox.railway.field.faults import Fault
from signalbox.railway.railway import Railway
from signalbox.training.schema import LessonFile


def set_scene(railway: Railway, entries: LessonFile) -> None:
    for fault in entries.faults:
        strike = InjectFault(Fault(fault.kind, fault.target[0] if fault.target else ""), fault.for_s, fault.every_s)
        if fault.when:
            railway.apply(Later(strike, None, fault.when.train, SignalId(fault.when.passes)))
        else:
            railway.apply(Later(strike, 0 if fault.at is None else railway.clock.ms_at(fault.at)))
    for service in entries.trains:
        railway.fleet.book(service)
    for shunt in entries.shunts:
        railway.apply(PlaceShunt(shunt))
    for cabin in entries.posts:
        railway.apply(OpenCabin(cabin))
    for party in entries.misreads:
        railway.apply(Misread(party))
