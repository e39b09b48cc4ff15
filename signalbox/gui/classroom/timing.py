"""When what the instructor clicks on a panel is to happen."""

from enum import Enum, auto

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QTimeEdit, QWidget

from signalbox.gui.desk.scene.dialog import Incomplete, chosen
from signalbox.gui.kit.widgets import Choice, row
from signalbox.i18n import text, tr
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import SignalId
from signalbox.railway.commands import Later, SceneCommand
from signalbox.railway.railway import Railway

AHEAD_S = 120


class OrderTime(Enum):
    NOW = auto()
    AT = auto()
    PASSING = auto()


_WHENS = {OrderTime.NOW: text("Now"), OrderTime.AT: text("At a time"), OrderTime.PASSING: text("When a train passes")}


class Timing(QWidget):
    def __init__(self, railway: Railway) -> None:
        super().__init__()
        self._railway = railway
        signals = in_natural_order(railway.layout.plan.signals)
        self.when = Choice[OrderTime](text("When"), _WHENS.items())
        self.time = QTimeEdit()
        self.train = Choice[TrainId](text("Train"))
        self.signal = Choice[SignalId](text("Signal"), ((name, text("signal {name}", name=name)) for name in signals))
        self.time.setDisplayFormat("HH:mm:ss")
        self.retranslate()
        for choice, width_px in ((self.when, 180), (self.train, 90), (self.signal, 130)):
            choice.setFixedWidth(width_px)
        self.setLayout(row(self.when, self.time, self.train, self.signal))
        self.when.currentIndexChanged.connect(self._show_blanks)
        self.when.choose(OrderTime.NOW)

    def retranslate(self) -> None:
        self.time.setAccessibleName(tr("Time"))

    def refresh(self) -> None:
        self.train.offer((number, number) for number, train in self._railway.trains.items() if train.left_by is None)

    def timed(self, command: SceneCommand) -> SceneCommand:
        """One that a dialog has put off already keeps its own time. Raises Incomplete."""
        if isinstance(command, Later) or self.when.value is OrderTime.NOW:
            return command
        if self.when.value is OrderTime.PASSING:
            return Later(command, train=chosen(self.train), signal=chosen(self.signal))
        at_ms = self._railway.clock.ms_at(self.time.time().msecsSinceStartOfDay() // 1000)
        if at_ms <= self._railway.now_ms:
            raise Incomplete(text("That time has gone by on this desk's clock."))
        return Later(command, at_ms)

    def _show_blanks(self) -> None:
        clock, when = self._railway.clock, self.when.value
        self.time.setVisible(when is OrderTime.AT)
        self.train.setVisible(when is OrderTime.PASSING)
        self.signal.setVisible(when is OrderTime.PASSING)
        self.time.setTime(QTime(0, 0).addSecs((clock.start_s + clock.now_ms // 1000 + AHEAD_S) // 60 * 60))
