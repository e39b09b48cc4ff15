"""The demonstrator works the trainee's own controls, one at a time, and passes quickly over the waits."""

from contextlib import suppress

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from signalbox.gui.desk.attempt.prompts import objectives_met
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.coaching.coach import Coach
from signalbox.interlocking.commands import DeskCommand
from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.events import Accident
from signalbox.training.modes import Mode

GESTURE_MS, WAITING_MS = 900, 200
READING_MS_A_LETTER = 35
# A wait starts slowly, so that a route is seen to form.
FIRST_STRIDE_MS, LONGEST_STRIDE_MS = 500, 6000


class ShowMe(QObject):
    def __init__(self, shift: Shift, banco: Banco, coach: Coach) -> None:
        super().__init__(coach)
        self._shift, self._banco, self._coach = shift, banco, coach
        self._acting = False
        self._stride_ms = FIRST_STRIDE_MS
        self._explained: object = None
        self._beat = QTimer(self, singleShot=True)
        self._beat.timeout.connect(self.step)
        shift.commanded.connect(self._give_way)

    def start(self) -> None:
        shift = self._shift
        if shift.mode is not Mode.EXAM and shift.own_clock:
            shift.demonstrating = shift.show_me_used = True
            self._explained = None
            shift.run()
            self._pause()

    def stop(self) -> None:
        self._beat.stop()
        if self._shift.demonstrating:
            self._shift.demonstrating = False
            self._coach.dismiss()
            self._shift.changed.emit()

    def step(self) -> None:
        """One gesture, or one stride of a wait."""
        shift = self._shift
        if shift.demonstrating and shift.running and QApplication.activeModalWidget() is None:
            self._acting = True
            try:
                self._act(shift.advice().command)
            finally:
                self._acting = False
        if shift.demonstrating and not shift.attempt.finished:
            self._pause()

    def _act(self, command: Command | None) -> None:
        if gesture := self._coach.gesture():
            gesture.perform()
            self._coach.point()
        elif command:
            self._stride_ms = FIRST_STRIDE_MS
            self._work(command)
        elif self._done():
            self.stop()
        else:
            self._shift.advance(self._stride_ms)
            self._stride_ms = min(self._stride_ms + FIRST_STRIDE_MS, LONGEST_STRIDE_MS)

    def _work(self, command: Command) -> None:
        if isinstance(command, DeskCommand):
            with suppress(LookupError):
                _click(*self._banco.locate(command))
                return
        # No control leads to it as things stand, and the lesson must go on.
        self._shift.execute(command)

    def _done(self) -> bool:
        """It never runs a lesson out of time: finishing is left to the trainee."""
        attempt, railway = self._shift.attempt, self._shift.railway
        if railway.journal.entries_of(Accident):
            return True
        if attempt.end_ms is None:
            return not self._shift.something_is_due_by(attempt.now_ms + 3_600_000)
        return (objectives_met(attempt) and not railway.staff.errands) or (
            attempt.now_ms + LONGEST_STRIDE_MS >= attempt.end_ms
        )

    def _pause(self) -> None:
        advice = self._shift.advice()
        if advice.command and advice.situation != self._explained:
            self._explained = advice.situation
            self._beat.start(GESTURE_MS + READING_MS_A_LETTER * len(f"{advice.situation}{advice.action}"))
        else:
            self._beat.start(GESTURE_MS if advice.command or self._coach.gesture() else WAITING_MS)

    def _give_way(self, command: Command) -> None:
        if not (self._acting or isinstance(command, SceneCommand)):
            self.stop()


def _click(widget: QWidget, point: QPoint, button: Qt.MouseButton) -> None:
    events = ((QEvent.Type.MouseButtonPress, button), (QEvent.Type.MouseButtonRelease, Qt.MouseButton.NoButton))
    for kind, held in events:
        place, on_screen = QPointF(point), QPointF(widget.mapToGlobal(point))
        QApplication.sendEvent(
            widget, QMouseEvent(kind, place, on_screen, button, held, Qt.KeyboardModifier.NoModifier)
        )
