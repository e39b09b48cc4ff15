"""A desk's Shift, driven by its class."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.exercise import Exercise
from signalbox.classroom.messages import Pace
from signalbox.classroom.ticket import Ticket
from signalbox.gui.desk.attempt.shift import Shift, Supervision
from signalbox.gui.review.trace_maker import TraceMaker
from signalbox.railway.commands import SceneCommand
from signalbox.records.model import Annotation
from signalbox.records.store import Store
from signalbox.training.modes import Mode


class ShiftLink(QObject):
    """It is the desk's Operator."""

    note_heard = Signal()
    remarks_read = Signal(object)
    """Carries the Annotations."""

    def __init__(
        self, folder: Path, ticket: Ticket, records: Store | None, seat: Callable[[Exercise, Supervision], Shift]
    ) -> None:
        """`seat` puts a piece of work in front of the trainee."""
        super().__init__()
        self.desk = Desk(DeskRecords(folder, ticket, records), self)
        self.traces = TraceMaker(self)
        self.desk.book.trace_later = self.traces.add
        self.traces.failed.connect(partial(setattr, self.desk.book, "trouble"))
        self.shift: Shift | None = None
        """None unless there is work in hand."""
        self._seat = seat

    def begin(self, exercise: Exercise) -> None:
        self.stop()
        self.shift = shift = self._seat(exercise, Supervision(exercise.vet))
        shift.hints_used, shift.show_me_used = exercise.assistance.hints, exercise.assistance.shown
        shift.commanded.connect(self._keep)
        shift.ended.connect(self._hand_in)

    def execute(self, command: SceneCommand) -> None:
        if self.shift:
            self.shift.stage(command)

    def keep_pace(self, pace: Pace) -> None:
        if self.shift:
            self._supervise(self.shift)
            self.shift.set_pace(pace.running, pace.speed)
            self._tell_desk()

    def finish(self) -> None:
        if self.shift:
            self.shift.finish()

    def hear(self, note: str) -> None:
        self.note_heard.emit()

    def read(self, remarks: Sequence[Annotation]) -> None:
        self.remarks_read.emit(remarks)

    def refresh(self) -> None:
        """Who has the clock depends on whether the console can be heard."""
        shift, exercise = self.shift, self.desk.exercise
        if shift and exercise and self._supervise(shift):
            if not shift.own_clock:
                shift.set_pace(exercise.pace.running, exercise.pace.speed)
            shift.changed.emit()
        self._tell_desk()

    def stop(self) -> None:
        self._tell_desk()
        if self.shift:
            self.shift.stop()
        self.shift = None

    def _supervise(self, shift: Shift) -> bool:
        """True if anything has changed."""
        desk, supervision = self.desk, shift.supervision
        assert supervision and desk.exercise
        terms, before = desk.exercise.terms, (supervision.held, supervision.own_clock)
        supervision.held = desk.held
        supervision.own_clock = terms.own_clock or not (desk.seated or terms.mode is Mode.EXAM)
        return before != (supervision.held, supervision.own_clock)

    def _tell_desk(self) -> None:
        shift, exercise = self.shift, self.desk.exercise
        if shift and exercise and exercise.attempt is shift.attempt:
            exercise.running, exercise.speed, exercise.assistance = shift.running, shift.speed, shift.assistance

    def _keep(self) -> None:
        self._tell_desk()
        self.desk.keep_up()

    def _hand_in(self) -> None:
        self.stop()
        self.desk.keep_up(now=True)
