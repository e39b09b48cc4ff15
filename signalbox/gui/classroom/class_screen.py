"""All that a trainee sees while she is in a class: the wait for work, the desk, and its result."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from signalbox.classroom.desk import Desk
from signalbox.classroom.exercise import Exercise
from signalbox.classroom.in_memory import Patch
from signalbox.classroom.reception import Reception
from signalbox.classroom.ticket import Ticket
from signalbox.classroom.transport import DeskConnection
from signalbox.gui.classroom.outcome import ClassResult
from signalbox.gui.classroom.shift_link import ShiftLink
from signalbox.gui.classroom.strip import ClassStrip
from signalbox.gui.desk.attempt.shift import Shift, Supervision
from signalbox.gui.desk.screen import DeskScreen
from signalbox.gui.kit.background import delete_when_idle
from signalbox.gui.kit.dialogs import confirm
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.sounds import Sound
from signalbox.gui.kit.widgets import Label, add_entry, column
from signalbox.i18n import text
from signalbox.records.model import Annotation
from signalbox.records.store import Store

PATCH_MS = 50
WAITING = text("You are in the class. The instructor will give you your work.")


class LocalConnection(QObject):
    """In place of a DeskConnection, for a console in this same program."""

    changed = Signal()

    def __init__(self, desk: Desk, parent: QObject, reception: Reception) -> None:
        super().__init__(parent)
        self._patch = Patch(desk, reception)
        self._patch.plug_in()
        self._patch.carry()
        self._timer = QTimer(self, interval=PATCH_MS)
        self._timer.timeout.connect(self._carry)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._patch.carry()
        self._patch.pull_out()

    def _carry(self) -> None:
        patch = self._patch
        patch.desk.tick()
        if patch.desk.wants_to_dial:
            patch.plug_in()
        patch.carry()
        self.changed.emit()


class ClassScreen(QWidget):
    left = Signal()
    leaving = Signal()
    """It has let go of the console."""
    changed = Signal()
    documents_wanted = Signal(object)

    def __init__(
        self,
        folder: Path,
        ticket: Ticket,
        records: Store | None,
        preferences: Preferences,
        connect: Callable[[Desk, QObject], DeskConnection | LocalConnection] = DeskConnection,
    ) -> None:
        super().__init__()
        self._preferences = preferences
        self.link = ShiftLink(folder, ticket, records, self._seat)
        self.desk = self.link.desk
        self.working: DeskScreen | None = None
        self.outcome: ClassResult | None = None
        self.strip, self.waiting, self._pages = ClassStrip(self.desk), Label(WAITING, "heading"), QStackedWidget()
        self._gone = False
        self.waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(self.waiting)
        whole = column(self.strip, self._pages, spacing=0)
        whole.setStretch(1, 1)
        self.setLayout(whole)
        self.strip.leave.clicked.connect(self._ask_to_leave)
        self.link.note_heard.connect(self._hear)
        self.link.remarks_read.connect(self._read)
        self.desk.resume()
        self._line = connect(self.desk, self)
        self._line.changed.connect(self._refresh)

    def leave(self, for_good: bool = False) -> None:
        if not self._gone:
            self._gone = True
            self.link.refresh()
            self.desk.leave(for_good)
            self.link.stop()
            self.link.traces.close()
            self._line.stop()
            self.leaving.emit()

    def _refresh(self) -> None:
        if not self._gone:
            self.link.refresh()
            self.strip.refresh()
            self.waiting.say(WAITING if self.desk.seated else "")
            self.changed.emit()

    def _seat(self, exercise: Exercise, supervision: Supervision) -> Shift:
        desk = DeskScreen(exercise.attempt, self._preferences, exercise.terms.mode, supervision)
        desk.home.hide()
        desk.documents_wanted.connect(self.documents_wanted)
        desk.shift.ended.connect(partial(self._show_outcome, exercise))
        self._show(desk)
        self.working = desk
        return desk.shift

    def _show_outcome(self, exercise: Exercise) -> None:
        if self.working:
            exercise.assistance = self.working.shift.assistance
        outcome = ClassResult(exercise, self.desk.ticket) if exercise.begun else None
        self._show(outcome)
        self.outcome = outcome

    def _show(self, page: QWidget | None) -> None:
        self._pages.setCurrentIndex(self._pages.addWidget(page) if page else 0)
        for old in filter(None, (self.working, self.outcome)):
            self._pages.removeWidget(old)
            delete_when_idle(old)
        self.working = self.outcome = None

    def _hear(self) -> None:
        self._preferences.sounds.play(Sound.TELEPHONE)
        self.strip.hear()

    def _read(self, remarks: Sequence[Annotation]) -> None:
        if self.outcome:
            self.outcome.read(remarks)

    def _ask_to_leave(self) -> None:
        if self.desk.shut_out:
            self.left.emit()
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        words = text("Your work is handed in as it stands, and you cannot come back to this seat.")
        add_entry(menu, text("Leave for now, and keep my seat"), self.left.emit)
        ask = partial(confirm, self, text("Leave for good?"), words, text("Leave"), self._leave_for_good)
        add_entry(menu, text("Leave for good…"), ask)
        menu.popup(self.strip.leave.mapToGlobal(self.strip.leave.rect().bottomLeft()))

    def _leave_for_good(self) -> None:
        self.leave(for_good=True)
        self.left.emit()
