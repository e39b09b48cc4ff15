"""What a lesson asks the trainee to achieve."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.model.track import NodeId
from signalbox.railway.clock import clock_face
from signalbox.railway.events import Event, PostPassed, ShuntDone, TrainLeft, TrainStopped, WorksDone
from signalbox.railway.railway import Railway
from signalbox.training.schema import ObjectiveEntry


@dataclass(frozen=True, slots=True)
class Objective:
    description: Text
    met: bool
    excused: bool = False
    """It was not met, but what the instructor added had made it impossible."""


def objective(railway: Railway, entry: ObjectiveEntry) -> Objective:
    by_ms = None if entry.by is None else railway.clock.ms_at(entry.by)
    in_time = [event for time_ms, event in railway.journal.entries if by_ms is None or time_ms <= by_ms]
    aim = _aim(railway, entry)
    description = aim if entry.by is None else text("{aim}, by {time}", aim=aim, time=clock_face(entry.by))
    if entry.shunt:
        return Objective(
            description, _shunted(railway, entry, [event for event in in_time if isinstance(event, ShuntDone)])
        )
    return Objective(description, any(_meets(entry, event) for event in in_time))


def _shunted(railway: Railway, entry: ObjectiveEntry, events: list[ShuntDone]) -> bool:
    """Every request has been dealt with, and those that the lesson lists were made."""
    outcomes = {event.request: event.made for event in events if event.shunt == entry.shunt}
    asked = range(1, railway.shunts[entry.shunt or ""].asked + 1)
    wanted = asked if entry.requests is None else entry.requests
    return all(number in outcomes for number in asked) and all(outcomes.get(number) for number in wanted)


def _meets(entry: ObjectiveEntry, event: Event) -> bool:
    match entry.kind, event:
        case "arrive", TrainStopped(train, track):
            return train == entry.train and entry.track in (None, track)
        case "leave", TrainLeft(train, line):
            return train == entry.train and entry.to in (None, line)
        case "pass", PostPassed(train, _, signal, allowed):
            return allowed and (train, signal) == (entry.train, entry.signal)
        case "works", WorksDone(gang):
            return gang == entry.gang
    return False


def _aim(railway: Railway, entry: ObjectiveEntry) -> Text:
    if entry.requests is not None:
        return text("Answer every request of manovra {shunt}, and see the lawful ones through", shunt=entry.shunt)
    if entry.kind == "shunt":
        return text("See manovra {shunt} through", shunt=entry.shunt)
    if entry.kind == "works":
        return text("Let gang {gang} finish its work", gang=entry.gang)
    if entry.kind == "pass":
        return text("Take train {train} past signal {signal}", train=entry.train, signal=entry.signal)
    if entry.track:
        return text("Receive train {train} on track {track}", train=entry.train, track=entry.track)
    if entry.kind == "arrive":
        return text("Receive train {train}", train=entry.train)
    if entry.to:
        station = railway.layout.plan.line_ends[NodeId(entry.to)].to
        return text("Send train {train} on to {station}", train=entry.train, station=station)
    return text("Send train {train} on its way", train=entry.train)
