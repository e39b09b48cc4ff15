"""What happened in an attempt, in order: faults, actions, calls, forms and trains."""

from dataclasses import dataclass
from enum import StrEnum, auto

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.items import Item
from signalbox.layout.model.track import NodeId
from signalbox.railway import events
from signalbox.railway.commands import Command, Dictate, GiveOrders, InjectFault, RepairFault, Speak
from signalbox.railway.field.faults import Fault
from signalbox.railway.narration import narrate
from signalbox.railway.railway import Railway
from signalbox.training.attempt import Attempt


class Kind(StrEnum):
    """A trace keeps its values."""

    FAULT = auto()
    TRAIN = auto()
    CALL = auto()
    ACTION = auto()
    FORM = auto()
    NOTE = auto()
    """A comment or a bookmark, added afterwards."""
    FINDING = auto()

    @property
    def label(self) -> Text:
        return {
            Kind.FAULT: text("Faults"),
            Kind.TRAIN: text("Trains"),
            Kind.CALL: text("Calls"),
            Kind.ACTION: text("Actions"),
            Kind.FORM: text("Forms"),
            Kind.NOTE: text("Notes"),
            Kind.FINDING: text("Findings"),
        }[self]


@dataclass(frozen=True, slots=True)
class Moment:
    time_ms: int
    kind: Kind
    words: Text
    item: Item | None = None
    """What to ring on the quadro."""
    finding: int | None = None
    """Its place among the attempt's findings."""


@dataclass(frozen=True, slots=True)
class FormGiven:
    time_ms: int
    form: GiveOrders
    """As it reached the driver."""
    action: int
    """The place in the log at which she handed it over, or began to dictate it."""


class Timeline:
    def __init__(self) -> None:
        self.moments: list[Moment] = []
        self.forms: list[FormGiven] = []
        self._faults: list[Fault] = []
        self._dictated: dict[str, int] = {}
        self._events_read = 0

    def look(self, attempt: Attempt, done: tuple[Command, Refusal | None] | None) -> None:
        """Take in what has happened since the last look, which came of this action if there was one."""
        railway, now_ms = attempt.railway, attempt.now_ms
        if done:
            self._note_action(attempt, *done)
        faults = list(railway.failures.injected)
        changes: list[InjectFault | RepairFault] = [InjectFault(f) for f in faults if f not in self._faults]
        changes += [RepairFault(fault) for fault in self._faults if fault not in faults]
        self.moments += [Moment(now_ms, Kind.FAULT, narrate(change), change.fault.item) for change in changes]
        self._faults = faults
        for time_ms, event in railway.journal.entries[self._events_read :]:
            if moment := _moment(railway, time_ms, event):
                self.moments.append(moment)
        self._events_read = len(railway.journal.entries)

    def _note_action(self, attempt: Attempt, command: Command, refusal: Refusal | None) -> None:
        words, index = narrate(command), len(attempt.log) - 1
        if refusal:
            words = text("{action} Refused: {reason}", action=words, reason=refusal.reason)
        elif isinstance(command, InjectFault | RepairFault | Speak):
            return  # It is told by what it brings about.
        elif isinstance(command, Dictate):
            self._dictated[command.form.train] = index
        for time_ms, form in attempt.railway.forms[len(self.forms) :]:
            began = index if isinstance(command, GiveOrders) else self._dictated.get(form.train, index)
            self.forms.append(FormGiven(time_ms, form, began))
        kind = Kind.FORM if isinstance(command, GiveOrders | Dictate) else Kind.ACTION
        self.moments.append(Moment(attempt.now_ms, kind, words))


def _moment(railway: Railway, time_ms: int, event: events.Event) -> Moment | None:
    if isinstance(event, events.FaultShowed):
        return Moment(time_ms, Kind.FAULT, text("The fault on {item} shows.", item=event.item.label), event.item)
    if isinstance(event, events.Call) and event.incoming:
        return Moment(time_ms, Kind.CALL, text('{party}: "{words}"', party=event.party, words=event.words))
    words = _movement(railway, event)
    return Moment(time_ms, Kind.TRAIN, words) if words else None


def _movement(railway: Railway, event: events.Event) -> Text | None:
    ends = railway.layout.plan.line_ends
    match event:
        case events.TrainEntered(train, line):
            return text("Train {train} is on its way from {station}.", train=train, station=ends[NodeId(line)].to)
        case events.PostPassed(train, _, signal, allowed) if signal:
            if allowed:
                return text("Train {train} passes signal {signal}.", train=train, signal=signal)
            return text("Train {train} passes signal {signal} without authority.", train=train, signal=signal)
        case events.TrainStopped(train, track):
            return text("Train {train} stops on track {track}.", train=train, track=track)
        case events.TrainLeft(train, line):
            return text("Train {train} has gone on to {station}.", train=train, station=ends[NodeId(line)].to)
        case events.ShuntDone(shunt, _, True):
            return text("Manovra {shunt} has made its move.", shunt=shunt)
        case events.WorksDone(gang):
            return text("Gang {gang} has finished, and given the track back.", gang=gang)
        case events.Accident() | events.Hazard():
            return event.message
    return None
