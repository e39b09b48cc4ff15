"""The mode and the seed of a lesson, which can be chosen until it has begun."""

from functools import partial

from PySide6.QtCore import QRegularExpression, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QLineEdit, QWidget

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, plain_tip, row
from signalbox.i18n import text, tr
from signalbox.training.modes import Mode

SEED = text("Seed")


class SeedBlank(QLineEdit):
    def __init__(self, seed: int) -> None:
        super().__init__(str(seed))
        self.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9]{0,9}"), self))
        self.setFixedWidth(76)
        self.retranslate()

    @property
    def value(self) -> int | None:
        return int(self.text()) if self.text() else None

    def retranslate(self) -> None:
        self.setAccessibleName(str(SEED))
        self.setToolTip(plain_tip(tr("The same seed gives the same trains, times and faults again.")))


class ModeAndSeed(QWidget):
    seed_chosen = Signal(int)

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self.modes = {mode: Button(mode.label, "tight", tip=mode.description) for mode in Mode}
        self.seed = SeedBlank(shift.attempt.seed)
        self.summary = Label(role="muted")
        self._choices = QWidget()
        self._choices.setLayout(
            row(row(*self.modes.values(), spacing=3), STRETCH, Label(SEED, "muted", False), self.seed)
        )
        self.setLayout(column(self._choices, self.summary, spacing=4))
        for mode, button in self.modes.items():
            button.setCheckable(True)
            button.clicked.connect(partial(shift.choose_mode, mode))
        self.seed.editingFinished.connect(self._reseed)
        shift.changed.connect(self._refresh)
        self._refresh()

    def _reseed(self) -> None:
        seed, attempt = self.seed.value, self._shift.attempt
        self.seed.setText(str(attempt.seed))
        if seed not in (None, attempt.seed) and not self._shift.begun:
            self.seed_chosen.emit(seed)

    def _refresh(self) -> None:
        shift = self._shift
        for mode, button in self.modes.items():
            button.setChecked(mode is shift.mode)
        self._choices.setVisible(not shift.begun)
        fixed = text("{mode} · seed {seed}", mode=shift.mode.label, seed=shift.attempt.seed)
        self.summary.say(fixed if shift.begun else shift.mode.description)
