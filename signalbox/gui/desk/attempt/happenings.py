"""What would make someone at the desk look up."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.i18n import Text, joined, text
from signalbox.layout.documents import line_name
from signalbox.railway.events import Call, Event, FaultShowed, TrainEntered, TrainLeft, TrainStopped
from signalbox.training.attempt import Attempt

WARNING_MS = 120_000
"""How long before a lesson's end the trainee is told."""
NOTICE_MS = 300_000
"""While there is shunting, a skip stops this long before a train enters the line, in time for a suspension."""


class HappeningKind(Enum):
    ANNOUNCEMENT = auto()
    CALL = auto()
    ALARM = auto()
    FINDING = auto()
    REMINDER = auto()
    NEWS = auto()
    GLIMPSE = auto()
    """A change of lamps, which is the trainee's to notice. A skip stops for it, but nothing points it out."""
    CUE = auto()
    """The demonstrator has a new step for a trainee whom it is leading."""


@dataclass(frozen=True, slots=True)
class Happening:
    kind: HappeningKind
    time_ms: int
    words: object = ""
    caller: Text | None = None

    @property
    def urgent(self) -> bool:
        """It brings the clock back to 1x."""
        return self.kind not in (HappeningKind.NEWS, HappeningKind.GLIMPSE)


class Watch:
    """Reads an attempt as it runs. It changes nothing, so it cannot change a replay."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt, self._railway = attempt, attempt.railway
        # To someone who takes an attempt up again, its past is no news.
        self._journal_read = len(attempt.railway.journal.entries) if attempt.log or attempt.now_ms else 0
        self._findings_read = len(attempt.findings) if attempt.log or attempt.now_ms else 0
        self._looked_ms = attempt.now_ms
        self._points_alarm = self._signal_alarm = False
        self._powered = True

    def next_reminder_ms(self) -> int | None:
        """The railway has no event at these times, so the clock must be told to stop at them."""
        return min((time_ms for time_ms, _ in self._reminders() if time_ms > self._attempt.now_ms), default=None)

    def next_departure_ms(self) -> int | None:
        return min((time_ms for time_ms, _ in self._departures() if time_ms > self._attempt.now_ms), default=None)

    def look(self) -> list[Happening]:
        """Everything since the last look."""
        attempt, now_ms = self._attempt, self._attempt.now_ms
        entries, findings = self._railway.journal.entries, attempt.findings
        found = [self._of(index, *entries[index]) for index in range(self._journal_read, len(entries))]
        found += self._alarms()
        found += (
            Happening(HappeningKind.REMINDER, time_ms, words)
            for time_ms, words in self._reminders()
            if self._looked_ms < time_ms <= now_ms
        )
        found += (
            Happening(HappeningKind.FINDING, now_ms, text("Finding: {what}", what=finding.message))
            for finding in findings[self._findings_read :]
        )
        self._journal_read, self._findings_read, self._looked_ms = len(entries), len(findings), now_ms
        return list(filter(None, found))

    def _of(self, index: int, time_ms: int, event: Event) -> Happening | None:
        layout = self._railway.layout
        match event:
            case TrainEntered(train, line):
                words = text("Train {train} is announced from {line}.", train=train, line=line_name(layout, line))
                powered = self._railway.interlocking.wires.powered
                return Happening(HappeningKind.ANNOUNCEMENT if powered else HappeningKind.REMINDER, time_ms, words)
            case Call(party, said, incoming=True, rings=rings):
                # An answer comes while the receiver is still in the hand.
                before_ms, before = self._railway.journal.entries[max(index - 1, 0)]
                answer = before_ms == time_ms and isinstance(before, Call) and not before.incoming
                kind = HappeningKind.CALL if rings and not answer else HappeningKind.NEWS
                return Happening(kind, time_ms, joined((party, said), ": "), party)
            case TrainStopped(train, track):
                words = text("Train {train} has stopped on track {track}.", train=train, track=track)
                return Happening(HappeningKind.NEWS, time_ms, words)
            case TrainLeft(train, line):
                words = text("Train {train} has reached {line}.", train=train, line=line_name(layout, line))
                return Happening(HappeningKind.NEWS, time_ms, words)
            case FaultShowed():
                return Happening(HappeningKind.GLIMPSE, time_ms)
        return None

    def _alarms(self) -> Iterator[Happening]:
        plant, now_ms = self._railway.interlocking, self._attempt.now_ms
        if plant.points_alarm and not self._points_alarm:
            yield Happening(
                HappeningKind.ALARM, now_ms, text("Alarm: points have lost their detection. TtD silences the bell.")
            )
        if plant.signal_alarm and not self._signal_alarm:
            yield Happening(
                HappeningKind.ALARM, now_ms, text("Alarm: a signal's lamp has failed. TtS silences the bell.")
            )
        if plant.wires.powered != self._powered:
            words = text("The power is back.") if plant.wires.powered else text("The power has failed.")
            yield Happening(HappeningKind.REMINDER, now_ms, words)
        self._points_alarm, self._signal_alarm = plant.points_alarm, plant.signal_alarm
        self._powered = plant.wires.powered

    def _reminders(self) -> Iterator[tuple[int, object]]:
        if (end_ms := self._attempt.end_ms) is not None:
            yield end_ms - WARNING_MS, text("The lesson ends in two minutes.")
        yield from self._departures()
        if any(shunt.task for shunt in self._railway.shunts.values()):
            for train in self._railway.trains.values():
                if train.rake is None:
                    yield train.due_ms - NOTICE_MS, text("Train {train} is on its way here.", train=train.number)

    def _departures(self) -> Iterator[tuple[int, object]]:
        for train in self._railway.trains.values():
            if train.present and train.called_at and train.service.depart is not None:
                due_ms = self._railway.clock.ms_at(train.service.depart)
                yield due_ms, text("Train {train} is due to leave.", train=train.number)
