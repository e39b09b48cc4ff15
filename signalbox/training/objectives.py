"""What a lesson asks the trainee to achieve."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.model import NodeId
from signalbox.railway.clock import clock_face
from signalbox.railway.events import Event, TrainLeft, TrainStopped
from signalbox.railway.railway import Railway
from signalbox.training.schema import ObjectiveEntry


@dataclass(frozen=True, slots=True)
class Objective:
    description: Text
    met: bool


def objective(railway: Railway, entry: ObjectiveEntry) -> Objective:
    by_ms = None if entry.by is None else railway.clock.ms_at(entry.by)
    met = any(
        _meets(entry, event) and (by_ms is None or time_ms <= by_ms) for time_ms, event in railway.journal.entries
    )
    aim = _aim(railway, entry)
    return Objective(aim if entry.by is None else text("{aim}, by {time}", aim=aim, time=clock_face(entry.by)), met)


def _meets(entry: ObjectiveEntry, event: Event) -> bool:
    if entry.kind == "arrive":
        return isinstance(event, TrainStopped) and event.train == entry.train and entry.track in (None, event.track)
    return isinstance(event, TrainLeft) and event.train == entry.train and entry.to in (None, event.line)


def _aim(railway: Railway, entry: ObjectiveEntry) -> Text:
    if entry.track:
        return text("Receive train {train} on track {track}", train=entry.train, track=entry.track)
    if entry.kind == "arrive":
        return text("Receive train {train}", train=entry.train)
    if entry.to:
        return text(
            "Send train {train} on to {station}",
            train=entry.train,
            station=railway.layout.plan.line_ends[NodeId(entry.to)].to,
        )
    return text("Send train {train} on its way", train=entry.train)
