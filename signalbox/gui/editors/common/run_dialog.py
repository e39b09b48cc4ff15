"""A run played back on the quadro and the banco, action by action or against the clock."""

from bisect import bisect_right
from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QSize, Qt, QTimer
from PySide6.QtWidgets import QDialog, QSlider, QSplitter, QWidget

from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Label, column, framed, row, size_to_screen
from signalbox.i18n import text, tr
from signalbox.interlocking.plant import Interlocking
from signalbox.railway.narration import narrate
from signalbox.training.attempt import Attempt
from signalbox.training.review.replay import Replay

FIRST_SIZE = QSize(1300, 760)
FRAME_MS, SPEED = 50, 20


@dataclass(slots=True)
class _Shown:
    """Going back in time puts another attempt behind the same panel."""

    attempt: Attempt

    @property
    def interlocking(self) -> Interlocking:
        return self.attempt.railway.interlocking


class RunDialog(QDialog):
    def __init__(self, attempt: Attempt, heading: object, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Replay on the panel"))
        self._replay = replay = Replay(attempt)
        self.shown = _Shown(replay.seek(0))
        self.quadro, self.banco = Quadro(self.shown), Banco(self.shown, only_watched=True)
        clock = attempt.railway.clock
        rows = [(clock.time_of_day(time_ms), narrate(command)) for time_ms, command in replay.log]
        self.steps = RowTable(text("Actions"), Rows((text("Time"), text("Action"))), wrap=True)
        self.steps.present([*rows, (clock.time_of_day(replay.end_ms), text("The end"))])
        self.steps.fit_columns()
        self.play, self.next = Button(text("Play"), icon=icon("play")), Button(text("Next action"))
        self.time = QSlider(Qt.Orientation.Horizontal)
        self.time.setRange(0, replay.end_ms)
        self.time.setSingleStep(1000)
        self.time.setPageStep(30_000)
        self.time.setAccessibleName(tr("Time"))
        self.clock, close = Label(role="clock", wrap=False), Button(text("Close"))
        self._frames = QTimer(self, interval=FRAME_MS)

        panel, across = column(self.quadro, self.banco, spacing=0), QSplitter()
        panel.setStretchFactor(self.quadro, 1)
        across.addWidget(framed(panel))
        across.addWidget(self.steps)
        across.setSizes([1000, 320])
        whole = column(
            Label(heading, "strong"), across, row(self.play, self.next, self.clock, self.time, close), margin=10
        )
        whole.setStretchFactor(across, 1)
        self.setLayout(whole)
        size_to_screen(self, FIRST_SIZE)

        self.time.valueChanged.connect(self._seek)
        self.steps.selectionModel().currentRowChanged.connect(self._step_to)
        self._frames.timeout.connect(lambda: self.time.setValue(self.time.value() + FRAME_MS * SPEED))
        self.play.clicked.connect(lambda: self._run(not self._frames.isActive()))
        self.next.clicked.connect(lambda: self.steps.selectRow(min(self.steps.currentIndex().row() + 1, len(rows))))
        close.clicked.connect(self.reject)
        self._show(replay.before_action(0) if replay.log and not replay.log[0][0] else replay.seek(0))

    def _run(self, running: bool) -> None:
        if running and self.time.value() == self.time.maximum():
            self.time.setValue(0)
        self._frames.start() if running else self._frames.stop()
        self.play.say(text("Pause") if running else text("Play"))
        self.play.setIcon(icon("pause" if running else "play"))

    def _seek(self, time_ms: int) -> None:
        log, ended = self._replay.log, time_ms == self._replay.end_ms
        self._show(self._replay.seek(time_ms))
        done = len(log) + 1 if ended else bisect_right(log, time_ms, key=lambda action: action[0])
        selection = self.steps.selectionModel()
        selection.currentRowChanged.disconnect(self._step_to)
        self.steps.selectRow(done - 1) if done else selection.clear()
        selection.currentRowChanged.connect(self._step_to)
        if ended:
            self._run(False)

    def _step_to(self, index: QModelIndex) -> None:
        """Several actions may share an instant, and each is shown by itself."""
        if not index.isValid():
            return
        self._run(False)
        if index.row() < len(self._replay.log):
            attempt = self._replay.before_action(index.row())
            attempt.execute(self._replay.log[index.row()][1])
        else:
            attempt = self._replay.seek(self._replay.end_ms)
        self._show(attempt)

    def _show(self, attempt: Attempt) -> None:
        self.shown.attempt = attempt
        self.clock.say(attempt.railway.clock.time_of_day())
        self.time.blockSignals(True)
        self.time.setValue(attempt.now_ms)
        self.time.blockSignals(False)
        self.quadro.refresh()
        self.banco.refresh()
