"""A desk in a class. It runs its own railway whether or not the console can be heard, and tells it all when it can."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from signalbox import __version__
from signalbox.classroom import limits
from signalbox.classroom.connection import ConnectionState, DeskEnd, Wire
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.exercise import Exercise, reconciled
from signalbox.classroom.messages import (
    Assign,
    Enter,
    EntryRefused,
    Hand,
    InstructorOrder,
    Message,
    Note,
    Pace,
    ProtocolViolation,
    RefusalReason,
    Remarks,
    Welcome,
    explain,
)
from signalbox.classroom.reading import orders_in
from signalbox.classroom.throttle import Clock
from signalbox.files.errors import InputError
from signalbox.files.fields import BadValue
from signalbox.i18n import Text
from signalbox.railway.commands import SceneCommand
from signalbox.records.model import Annotation
from signalbox.records.transcript import Transcript
from signalbox.training.modes import Assistance, Mode

REPORT_GAP_S = 0.2
CLOCK_REPORT_S = 1.0
REDIAL_S = 1.0
MOST_NOTES = 50


class Operator(Protocol):
    """Whoever runs the desk's clock and works its controls: a window, or the demonstrator."""

    def begin(self, exercise: Exercise) -> None:
        """Take it up where it stands, with its clock stopped."""

    def execute(self, command: SceneCommand) -> None: ...

    def keep_pace(self, pace: Pace) -> None: ...

    def finish(self) -> None: ...

    def hear(self, note: str) -> None: ...

    def read(self, remarks: Sequence[Annotation]) -> None:
        """All that has been written on the findings of the work that it has just finished."""


class Desk:
    def __init__(
        self, book: DeskRecords, operator: Operator, clock: Clock = time.monotonic, program: str = __version__
    ) -> None:
        self.book, self.ticket = book, book.ticket
        self.program = program
        self.exercise: Exercise | None = None
        self.refused: EntryRefused | None = None
        """Why it is not in touch with the console."""
        self.tls_failure: Text | None = None
        """Why, where the console answered its last call but no secure connection came of it."""
        self.hand_raised = False
        self._operator, self._clock = operator, clock
        self._end: DeskEnd | None = None
        self._fingerprint = ""
        self._earlier: dict[str, Exercise] = {}
        """Finished, and perhaps not yet heard of by the console."""
        self._redial_s = self._reported_s = self._saved_s = 0.0
        self._saved: tuple[object, int] | None = None

    @property
    def on_the_line(self) -> bool:
        return self._end is not None

    @property
    def seated(self) -> bool:
        return self._end is not None and self._end.state is ConnectionState.SEATED

    @property
    def given_up(self) -> bool:
        """A desk that has never had a seat does not keep calling an address that may be mistyped."""
        reason = self.refused.reason if self.refused else None
        return reason is not None and not (
            reason is RefusalReason.TOO_SOON or (reason.passing and self.ticket.fingerprint)
        )

    @property
    def complaint(self) -> Text | None:
        """Why it is not in touch with the console, for the trainee."""
        return (self.tls_failure or explain(self.refused, self.program)) if self.refused else None

    @property
    def shut_out(self) -> bool:
        """It has no seat to go back to."""
        return self.refused is not None and self.refused.reason in (RefusalReason.DISMISSED, RefusalReason.NO_SEAT)

    @property
    def wants_to_dial(self) -> bool:
        return self._end is None and not self.given_up and self._clock() >= self._redial_s

    @property
    def held(self) -> bool:
        """By the instructor. Except in an exam, a console that cannot be heard holds nobody."""
        exercise = self.exercise
        if exercise is None or exercise.pace.running:
            return False
        return self.seated or exercise.terms.mode is Mode.EXAM

    def resume(self) -> None:
        """Take up the work that was in hand when the program last ran."""
        ticket = self.ticket
        if ticket.pace and (exercise := self.book.recall(ticket.terms, ticket.pace)):
            if exercise.attempt.finished:
                self.book.file(exercise)
            else:
                self._take_up(exercise)

    def raise_hand(self, raised: bool) -> None:
        self.hand_raised = raised
        self._send(Hand(raised=raised))

    def try_again(self) -> None:
        self.refused = None

    def leave(self, for_good: bool = False) -> None:
        """Its ticket is kept, if there is a seat to come back to. Leaving for good hands the work in."""
        if for_good:
            self._finish()
        self.keep_up(now=True)
        self.lost(self.refused, self.tls_failure)
        self.book.close(throw_away=for_good or self.ticket.fingerprint is None or self.shut_out)

    # What the transport calls

    def connected(self, wire: Wire, fingerprint: str) -> None:
        ticket = self.ticket
        enter = Enter(secret=ticket.secret, name=ticket.name, profile=ticket.profile, notes=ticket.notes_heard)
        self._end, self._fingerprint = DeskEnd(wire, self._clock, self._greeting_as, enter), fingerprint
        if ticket.fingerprint is None:
            # Were it killed between its seating and its welcome, it would otherwise come back as a stranger.
            self.book.save_ticket()
            self._end.join(ticket.code, fingerprint)
        elif ticket.fingerprint == fingerprint:
            self._end.rejoin()
        else:
            self.lost(EntryRefused(reason=RefusalReason.IMPOSTOR))

    def receive(self, content: str) -> None:
        try:
            if self._end and (message := self._end.receive(content)):
                self._obey(message)
        except ProtocolViolation as violation:
            self.lost(EntryRefused(reason=violation.reason))
        except (InputError, BadValue):
            self.lost(EntryRefused(reason=RefusalReason.MALFORMED))

    def lost(self, why: EntryRefused | None = None, tls_failure: Text | None = None) -> None:
        end, self._end = self._end, None
        if end:
            end.close()
        self.refused = why or EntryRefused(reason=RefusalReason.UNREACHABLE)
        self.tls_failure = tls_failure
        self._redial_s = self._clock() + max(self.refused.wait_s, REDIAL_S)
        for exercise in self._exercises:
            exercise.heard = exercise.last_report = None
        if self.shut_out:
            self._finish()

    def tick(self) -> None:
        self.keep_up()
        try:
            if self._end:
                self._end.tick()
        except ProtocolViolation as violation:
            self.lost(EntryRefused(reason=violation.reason))

    def keep_up(self, now: bool = False) -> None:
        """Call it after each action. Nothing is reported until it is on this desk's disk."""
        now_s, current = self._clock(), self.exercise
        if current and current.attempt.now_ms >= limits.LONGEST_RUN_MS:
            self._finish()
        due = now or now_s >= self._reported_s + REPORT_GAP_S
        stale = now or now_s >= self._reported_s + CLOCK_REPORT_S
        exercise = next((e for e in self._exercises if e.heard is not None and not e.delivered), None)
        moved = exercise and exercise.last_report and exercise.last_report.reached_ms != exercise.attempt.now_ms
        reporting = exercise and due and (exercise.stirred or (stale and moved))
        self._save(with_time=bool(now or reporting or now_s >= self._saved_s + CLOCK_REPORT_S))
        if exercise and reporting:
            self._reported_s = now_s
            self._send(exercise.report())

    # What the console says

    def _obey(self, message: Message) -> None:
        current = self.exercise
        match message:
            case EntryRefused():
                self._turned_away(message)
            case Welcome():
                self._welcomed(message)
            case Assign():
                self._assigned(message)
            case Pace() if current and current.uid == message.work:
                self._keep_pace(current, message)
            case InstructorOrder() if current and current.uid == message.work:
                self._carry_out(current, message.number, message.line)
            case Note():
                self.ticket.notes = [*self.ticket.notes, message.words][-MOST_NOTES:]
                self.ticket.notes_heard = message.number + 1
                self._operator.hear(message.words)
                self.book.save_ticket()
            case Remarks():
                self.book.file_remarks(message.work, message.remarks)
                if current and current.uid == message.work:
                    self._operator.read(message.remarks)
            case Hand():
                self.hand_raised = False

    @property
    def _greeting_as(self) -> str:
        return self.program if self.ticket.program is None else self.ticket.program

    def _turned_away(self, refused: EntryRefused) -> None:
        """A console of the first release compares package versions. This desk can run its work, so it calls again."""
        self.lost(refused)
        first_release = refused.reason is RefusalReason.VERSION and refused.behaviour is None
        if first_release and refused.program != self._greeting_as:
            self.ticket.program, self.refused = refused.program, None

    def _welcomed(self, welcome: Welcome) -> None:
        ticket, self.refused = self.ticket, None
        ticket.fingerprint, ticket.title, ticket.seat = self._fingerprint, welcome.title, welcome.seat
        self.book.save_ticket()
        if self.exercise and self.exercise.uid not in welcome.open:
            self._finish()
        for uid in self._earlier.keys() - welcome.open:
            self.book.forget(self._earlier.pop(uid))
        self.raise_hand(self.hand_raised)

    def _assigned(self, assign: Assign) -> None:
        uid = assign.pace.work
        own = next((exercise for exercise in self._exercises if exercise.uid == uid), None)
        exercise = self._as_agreed(own or self.book.recall(assign.terms, assign.pace), assign)
        exercise.heard, exercise.last_report = len(assign.actions), None
        in_hand = self.exercise is not None and self.exercise.uid == uid
        if exercise is self.exercise:
            self._carry_out_all(exercise, assign)
            self._keep_pace(exercise, assign.pace)
        elif not in_hand and (assign.pace.ended or exercise.attempt.finished):
            exercise.attempt.finish()
            self.book.save(exercise)
            self.book.file(exercise)
            self._earlier[uid] = exercise
        else:
            if self.exercise and not in_hand:
                self._finish()
                self._earlier[self.exercise.uid] = self.exercise
            exercise.pace = assign.pace
            self._take_up(exercise, assign)

    def _as_agreed(self, own: Exercise | None, assign: Assign) -> Exercise:
        mine = Transcript.of(own.attempt) if own else None
        agreed = reconciled(mine, assign)
        if own is None or agreed != mine:
            helped = own.assistance if own else Assistance()
            if own:
                self.book.forget(own)
            own = Exercise(agreed.replayed(), assign.terms, assign.pace, helped)
        helped = own.assistance
        own.assistance = replace(helped, hints=max(helped.hints, assign.hints), shown=helped.shown or assign.shown)
        return own

    def _take_up(self, exercise: Exercise, assign: Assign | None = None) -> None:
        self.exercise = exercise
        self._operator.begin(exercise)
        if assign:
            self._carry_out_all(exercise, assign)
        self._follow(exercise)

    def _carry_out_all(self, exercise: Exercise, assign: Assign) -> None:
        """Those that it has missed are not sprung on work that is over."""
        for number, line in enumerate(() if assign.pace.ended else assign.orders):
            self._carry_out(exercise, number, line)

    def _carry_out(self, exercise: Exercise, number: int, line: str) -> None:
        if number == len(orders_in(exercise.attempt)) and not exercise.attempt.finished:
            command = exercise.reader.read(line)
            if not isinstance(command, SceneCommand):
                raise ProtocolViolation(RefusalReason.FORBIDDEN)
            self._operator.execute(command)

    def _keep_pace(self, exercise: Exercise, pace: Pace) -> None:
        # While it was out of touch, the trainee may have started a clock that the instructor is holding.
        if pace.serial > exercise.pace.serial or not pace.running:
            exercise.pace = pace
            self._follow(exercise)

    def _follow(self, exercise: Exercise) -> None:
        if exercise.pace.ended:
            self._finish()
        elif not exercise.attempt.finished:
            self._operator.keep_pace(exercise.pace)
        self._save(with_time=True)
        self.ticket.terms, self.ticket.pace = exercise.terms, exercise.pace
        self.book.save_ticket()

    def _finish(self) -> None:
        if self.exercise and not self.exercise.attempt.finished:
            self._operator.finish()
        self._save(with_time=True)

    def _save(self, with_time: bool) -> None:
        if exercise := self.exercise:
            attempt = exercise.attempt
            deeds = exercise, len(attempt.log), attempt.finished, exercise.assistance
            if self._saved is None or self._saved[0] != deeds or (with_time and self._saved[1] != attempt.now_ms):
                self._saved, self._saved_s = (deeds, attempt.now_ms), self._clock()
                self.book.save(exercise)
                if attempt.finished:
                    self.book.file(exercise)

    def _send(self, message: Message) -> None:
        if self._end and self.seated:
            self._end.send(message)

    @property
    def _exercises(self) -> list[Exercise]:
        return [*self._earlier.values(), *filter(None, [self.exercise])]
