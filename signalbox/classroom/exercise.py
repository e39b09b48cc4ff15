"""One piece of work at a desk: its attempt, how much of it the console has had, and the next report."""

from collections.abc import Sequence
from dataclasses import replace

from signalbox.classroom import limits
from signalbox.classroom.causes import SceneIsTheInstructors, TooManyActions, Unsendable
from signalbox.classroom.messages import Assign, Pace, Report, Terms
from signalbox.classroom.mirror import over_the_limit
from signalbox.classroom.reading import Reader, orders_in
from signalbox.files.fields import BadValue
from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.script.writing import as_line
from signalbox.records.model import Circumstances
from signalbox.records.transcript import Action, Transcript, as_actions
from signalbox.rules.findings import score
from signalbox.training.attempt import Attempt
from signalbox.training.modes import Assistance

# JSON may take six bytes for a character.
MOST_REPORTED_CHARACTERS = limits.MOST_DESK_BYTES // 8


class Exercise:
    def __init__(self, attempt: Attempt, terms: Terms, pace: Pace, assistance: Assistance) -> None:
        self.attempt, self.terms, self.pace = attempt, terms, pace
        self.assistance = replace(assistance, mode=terms.mode)
        self.running, self.speed = False, 1
        """How its clock is really going. Whoever runs the clock keeps these and `assistance` up to date."""
        self.reader = Reader(attempt)
        self.heard: int | None = None
        """How many actions the console has; None until it has said so, on this connection."""
        self.last_report: Report | None = None
        self._actions: list[Action] = []
        self._reported_due_ms: int | None = None

    @property
    def uid(self) -> str:
        return self.pace.work

    @property
    def actions(self) -> list[Action]:
        self._actions += as_actions(self.attempt.log[len(self._actions) :])
        return self._actions

    @property
    def begun(self) -> bool:
        return self.attempt.now_ms > 0 or len(self.attempt.log) > len(orders_in(self.attempt))

    @property
    def delivered(self) -> bool:
        return self.last_report is not None and self.last_report.finished

    @property
    def stirred(self) -> bool:
        """Whether anything but the time has changed since the last report."""
        last, attempt = self.last_report, self.attempt
        return (
            last is None
            or (self.heard, last.finished) != (len(attempt.log), attempt.finished)
            or (last.running, last.speed) != (self.running, self.speed)
            or (last.hints, last.shown) != (self.assistance.hints, self.assistance.shown)
            or (self._reported_due_ms is not None and self._reported_due_ms <= attempt.now_ms)
        )

    def circumstances(self, title: str) -> Circumstances:
        helped = self.assistance
        return Circumstances(helped.mode, title, helped.hints, helped.shown, drill=self.terms.drill)

    def vet(self, command: Command) -> Refusal | None:
        """Keeps out of the log whatever the console would not take."""
        if isinstance(command, SceneCommand):
            return Refusal(SceneIsTheInstructors())
        line, actions = as_line(command), self.actions
        own = len(actions) - len(orders_in(self.attempt))
        if over_the_limit(own + 1, sum(len(action.line) for action in actions) + len(line)):
            return Refusal(TooManyActions())
        try:
            line.encode()
            self.reader.read(line)
        except UnicodeError:
            return Refusal(Unsendable())
        except BadValue as error:
            return Refusal(Unsendable(error.cause))
        return None

    def report(self) -> Report:
        """The next one. A long backlog goes in several."""
        attempt, first = self.attempt, self.heard or 0
        batch, characters = [], 0
        for time_ms, line in self.actions[first : first + limits.MOST_REPORTED_ACTIONS]:
            characters += len(line)
            if characters > MOST_REPORTED_CHARACTERS:
                break
            batch.append((time_ms, line))
        self.heard = first + len(batch)
        whole = self.heard == len(attempt.log)
        self._reported_due_ms = attempt.railway.next_event_ms()
        self.last_report = Report(
            work=self.uid,
            first=first,
            actions=tuple(batch),
            reached_ms=min(attempt.now_ms, limits.LONGEST_RUN_MS) if whole else batch[-1][0],
            finished=whole and attempt.finished,
            running=self.running,
            speed=self.speed,
            hints=self.assistance.hints,
            shown=self.assistance.shown,
            score=score(attempt.findings, attempt.rules.figures) if whole else None,
        )
        return self.last_report


def reconciled(own: Transcript | None, assign: Assign) -> Transcript:
    """The console's copy, followed by whatever the desk has done beyond it. It equals `own` unless a disk failed."""
    theirs = tuple(map(Action._make, assign.actions))
    same_work = own and (own.setup, own.behaviour) == (assign.setup, assign.behaviour)
    if own is None or not same_work or not _begins_with(own.actions, theirs):
        return Transcript(assign.setup, theirs, assign.reached_ms, False, assign.behaviour, instructed=True)
    beyond = (Action(max(time_ms, assign.reached_ms), line) for time_ms, line in own.actions[len(theirs) :])
    return replace(own, actions=(*theirs, *beyond), reached_ms=max(own.reached_ms, assign.reached_ms))


def _begins_with(actions: Sequence[Action], start: Sequence[Action]) -> bool:
    return actions[: len(start)] == start
