"""What the dialogs that set a scene have in common: blanks, a time, and staying open if the railway refuses."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QGridLayout, QLayout, QLineEdit, QSpinBox, QWidget

from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Notice, Tick, column, framed, row, scrolling
from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import SignalId
from signalbox.railway.commands import Later, SceneCommand, Staging
from signalbox.railway.railway import Railway

Send = Callable[[SceneCommand], object]
"""It may give back a Refusal."""
Value = TypeVar("Value")
LATER_MIN = (1, 2, 3, 5, 10, 15, 30)
TICK_ROW_PX, MOST_TICK_ROWS = 23, 6


@dataclass(frozen=True, slots=True)
class BlankUnfilled:
    message: Text


class Incomplete(Exception):
    def __init__(self, words: Text) -> None:
        super().__init__()
        self.words = words


def chosen(choice: Choice[Value]) -> Value:
    if choice.value is None:
        raise Incomplete(text("Still to be chosen: {what}.", what=choice.name))
    return choice.value


def written(blank: QLineEdit) -> str:
    if not (words := " ".join("".join(c if c.isprintable() else " " for c in blank.text()).split())):
        raise Incomplete(text("Still to be written: {what}.", what=blank.accessibleName()))
    return words


def counter(name: Text, least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    box = QSpinBox(suffix=suffix)
    box.setRange(least, most)
    box.setValue(value)
    box.setAccessibleName(str(name))
    return box


class Ticks(QWidget, Generic[Value]):
    """Any number of several values."""

    def __init__(self, options: Iterable[tuple[Value, object]], across: int) -> None:
        super().__init__()
        self.ticks = {value: Tick(words) for value, words in options}
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for index, tick in enumerate(self.ticks.values()):
            grid.addWidget(tick, index // across, index % across)
        area = scrolling(grid)
        area.setFixedHeight(min(grid.rowCount(), MOST_TICK_ROWS) * TICK_ROW_PX + 4)
        self.setLayout(column(area))

    @property
    def values(self) -> tuple[Value, ...]:
        return tuple(value for value, tick in self.ticks.items() if tick.isChecked())


class SceneDialog(QDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, title: Text) -> None:
        super().__init__(parent)
        self.railway, self._send, self._title = railway, send, title
        self.setWindowTitle(str(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        times: list[tuple[int | TrainId, object]] = [(0, text("Now"))]
        times += ((minutes, text("In {minutes} min", minutes=minutes)) for minutes in LATER_MIN)
        running = (number for number, train in railway.trains.items() if train.left_by is None)
        times += ((number, text("When train {train} passes", train=number)) for number in running)
        self.when = Choice[int | TrainId](text("When"), times)
        """Minutes from now, or a train."""
        signals = in_natural_order(railway.layout.plan.signals)
        self.signal = Choice[SignalId](text("Signal"), ((name, name) for name in signals))
        self.notice = Notice()
        self.done_button, self.cancel = Button(text("Set the scene"), "primary"), Button(text("Cancel"))
        self.when.currentIndexChanged.connect(lambda: self.signal.setVisible(isinstance(self.when.value, str)))
        self.done_button.clicked.connect(self._set)
        self.cancel.clicked.connect(self.reject)

    def staging(self) -> Staging:
        """Raises Incomplete."""
        raise NotImplementedError

    def arrange(self, *blanks: Choice[Any] | tuple[Text, QWidget | QLayout]) -> None:
        form = QFormLayout()
        for blank in (*blanks, (self.when.name, row(self.when, self.signal))):
            name, part = blank if isinstance(blank, tuple) else (blank.name, blank)
            if isinstance(part, QLineEdit):
                part.setAccessibleName(str(name))
            form.addRow(Label(name, wrap=False), part if isinstance(part, QWidget) else framed(part))
        buttons = row(STRETCH, self.cancel, self.done_button)
        self.setLayout(column(Label(self._title, "heading"), form, self.notice, buttons, margin=16, spacing=10))
        self.done_button.setDefault(True)
        self.when.choose(0)

    def _command(self) -> SceneCommand:
        staging, when = self.staging(), chosen(self.when)
        if isinstance(when, str):
            return Later(staging, train=when, signal=chosen(self.signal))
        return Later(staging, self.railway.now_ms + when * 60_000) if when else staging

    def _set(self) -> None:
        try:
            outcome = self._send(self._command())
        except Incomplete as gap:
            outcome = Refusal(BlankUnfilled(gap.words))
        if isinstance(outcome, Refusal):
            self.notice.refuse(outcome.reason)
        else:
            self.accept()
