"""How much of the demonstrator's next step is revealed, and the ringing of its control."""

from collections.abc import Callable
from contextlib import suppress
from enum import IntEnum

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.coaching.spotlight import Spotlight
from signalbox.gui.kit.gestures import Gesture
from signalbox.interlocking.commands import DeskCommand
from signalbox.railway.commands import Command
from signalbox.training.demonstrator import Advice
from signalbox.training.modes import Mode

FOLLOW_MS = 80


class Grade(IntEnum):
    NONE = 0
    SITUATION = 1
    RULE = 2
    CONTROL = 3


class Coach(QObject):
    changed = Signal()

    def __init__(
        self, shift: Shift, banco: Banco, way_to: Callable[[Command | None], Gesture | None], room: QWidget
    ) -> None:
        """`way_to` gives the next gesture away from the banco, for a command or while waiting."""
        super().__init__(room)
        self._shift, self._banco, self._way_to = shift, banco, way_to
        self.spotlight = Spotlight(room)
        self.advice: Advice | None = None
        """None while none of it is revealed."""
        self._asked = Grade.NONE
        self._following = QTimer(self, interval=FOLLOW_MS)
        self._following.timeout.connect(self.point)
        shift.changed.connect(self._refresh)
        shift.ticked.connect(self._refresh)

    @property
    def grade(self) -> Grade:
        return Grade.CONTROL if self._shift.led else self._asked

    @property
    def next_grade(self) -> Grade:
        """A step that rests on no rule goes straight to its control."""
        following = Grade(min(self.grade + 1, Grade.CONTROL))
        return Grade.CONTROL if following is Grade.RULE and self.advice and not self.advice.rule else following

    def hint(self) -> None:
        """One grade more."""
        if self._shift.mode is Mode.EXAM:
            return
        if not self._shift.started:
            self._shift.run()
        self._shift.hints_used += self._asked is Grade.NONE
        self._asked = self.next_grade
        self._refresh()

    def dismiss(self) -> None:
        self._asked = Grade.NONE
        self._refresh()

    def gesture(self) -> Gesture | None:
        """None where the next thing is on the banco, or is to wait."""
        if self.advice and self.grade is Grade.CONTROL:
            with suppress(LookupError):
                return self._way_to(self.advice.command)
        return None

    def point(self) -> None:
        gesture = self.gesture()
        command = self.advice.command if self.advice and self.grade is Grade.CONTROL and not gesture else None
        self.spotlight.mark(gesture)
        self._banco.highlight(command if isinstance(command, DeskCommand) else None)

    def _refresh(self) -> None:
        advice = self._shift.advice() if self.grade and not self._shift.attempt.finished else None
        # A hint is about one step.
        if self.advice and advice and (self.advice.command or self.advice) != (advice.command or advice):
            self._asked = Grade.NONE
        self.advice = advice if self.grade else None
        if self.grade is not Grade.CONTROL:
            self._following.stop()
        elif not self._following.isActive():
            self._following.start()
        self.point()
        self.changed.emit()
