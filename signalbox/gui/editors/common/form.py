"""A column of labelled inputs, where a refusal shows under the one that caused it."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from signalbox.gui.editors.common.inputs import Input
from signalbox.gui.kit.widgets import Label, Notice, plain_tip
from signalbox.i18n import joined

# One for the label, one for an input that stands under it, and one for a refusal.
LINES_A_KEY = 3
LINE_PX = 30


class KeyForm(QWidget):
    def __init__(self, label_px: int) -> None:
        super().__init__()
        self.inputs: dict[str, Input] = {}
        self._labels: dict[str, Label] = {}
        self._tips: dict[str, object] = {}
        self._label_px = label_px
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self.notice = Notice()
        self.notice.setParent(self)

    def finish(self) -> None:
        for entry in self.inputs.values():
            entry.finish()

    def retranslate(self) -> None:
        for name in self._tips:
            self._set_tip(name)

    def _add(self, name: str, words: object, tip: object, entry: Input, under: bool = False) -> None:
        label, line = Label(words), LINES_A_KEY * len(self.inputs)
        self.inputs[name], self._labels[name], self._tips[name] = entry, label, tip
        self._set_tip(name)
        if under:
            self._grid.addWidget(label, line, 0, 1, 2)
            self._grid.addWidget(entry, line + 1, 0, 1, 2)
        else:
            label.setFixedWidth(self._label_px)
            label.setMinimumHeight(LINE_PX)
            self._grid.addWidget(label, line, 0, Qt.AlignmentFlag.AlignTop)
            self._grid.addWidget(entry, line, 1)
        entry.entered.connect(partial(self._enter, name))

    def _set_tip(self, name: str) -> None:
        for part in (self._labels[name], self.inputs[name]):
            part.setToolTip(plain_tip(self._tips[name]))

    def _show(self, name: str, shown: bool) -> None:
        self.inputs[name].setVisible(shown)
        self._labels[name].setVisible(shown)

    def _enter(self, name: str, value: Any) -> None:
        raise NotImplementedError

    def _refuse(self, name: str, reason: object) -> None:
        self._grid.removeWidget(self.notice)
        self._grid.addWidget(self.notice, LINES_A_KEY * (list(self.inputs).index(name) + 1) - 1, 0, 1, 2)
        self.notice.refuse(joined((self._labels[name].words, reason), ": "))
