"""Setting a lesson's scene: its trains, shunts and posts, and the faults that strike at a time or on an event."""

from functools import partial

from signalbox.layout.model import SignalId
from signalbox.railway.commands import InjectFault, Misread, OpenCabin, PlaceShunt
from signalbox.railway.faults import Fault
from signalbox.railway.railway import Railway
from signalbox.training.schema import FaultEntry, LessonFile, When


class Scene:
    def __init__(self, railway: Railway, entries: LessonFile) -> None:
        self._railway = railway
        self._awaited = [(fault.when, fault) for fault in entries.faults if fault.when]
        for fault in entries.faults:
            if not fault.when:
                self._strike(fault, 0 if fault.at is None else railway.clock.ms_at(fault.at))
        for service in entries.trains:
            railway.fleet.book(service)
        for shunt in entries.shunts:
            railway.apply(PlaceShunt(shunt))
        for cabin in entries.posts:
            railway.apply(OpenCabin(cabin))
        for party in entries.misreads:
            railway.apply(Misread(party))
        railway.watchers.append(self._watch)

    def _strike(self, entry: FaultEntry, time_ms: int) -> None:
        command = InjectFault(Fault(entry.kind, entry.target[0] if entry.target else ""), entry.for_s, entry.every_s)
        self._railway.clock.at(time_ms, partial(self._railway.failures.inject, command))

    def _watch(self) -> None:
        for awaited in [awaited for awaited in self._awaited if self._has_happened(awaited[0])]:
            self._awaited.remove(awaited)
            self._strike(awaited[1], self._railway.now_ms)

    def _has_happened(self, when: When) -> bool:
        train, edge = self._railway.trains[when.train], self._railway.layout.plan.signals[SignalId(when.passes)].edge
        return train.present and any(span.edge == edge for span in train.body.body)
