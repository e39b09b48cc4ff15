"""A widget for each shape of value. Each gives what was typed, and leaves it to the schema to judge."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from signalbox.authoring.station.keys import Shape
from signalbox.gui.kit.widgets import row
from signalbox.i18n import LANGUAGES, joined, language

MIXED = object()
"""The value of a key on which the selected items differ."""


class Input(QWidget):
    entered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[QWidget, object] = {}

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Enter anything that is typed but not yet entered."""

    def retranslate(self) -> None:
        for widget, name in self._names.items():
            widget.setAccessibleName(str(name))

    def _hold(self, name: object, *widgets: QWidget) -> None:
        self.setLayout(row(*widgets, spacing=4))
        self.setFocusProxy(widgets[0])
        self._names = dict.fromkeys(widgets, name)
        self.retranslate()


class Typed(Input):
    def __init__(self, name: object, shape: Shape = Shape.TEXT) -> None:
        super().__init__()
        self.line, self._shape, self._shown = QLineEdit(), shape, ""
        self.line.editingFinished.connect(self.finish)
        self._hold(name, self.line)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        if value is None or value is MIXED:
            shown = ""
        elif self._shape is Shape.PLACES:
            shown = "; ".join(f"{_number(x)} {_number(y)}" for x, y in value)
        else:
            shown = _number(value) if self._shape is Shape.NUMBER else str(value)
        self._shown = shown
        self.line.setText(shown)
        self.line.setPlaceholderText("…" if value is MIXED else "")

    def finish(self) -> None:
        if self.line.text() != self._shown:
            self._shown = self.line.text()
            typed = self._shown.strip()
            if self._shape is Shape.PLACES:
                self.entered.emit([re.split(r",?\s+", place.strip()) for place in typed.split(";") if place.strip()])
            else:
                self.entered.emit(typed or None)


def _number(value: float) -> str:
    """With a last zero where three decimals could be taken for thousands, so that what is shown can be entered."""
    shown = str(value) + "0" * bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(value)))
    return shown.replace(".", ",") if language() == "it" else shown


class Flag(Input):
    def __init__(self, name: object) -> None:
        super().__init__()
        self.box = QCheckBox()
        self.box.clicked.connect(lambda: self.entered.emit(self.box.isChecked()))
        self._hold(name, self.box)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        self.box.setChecked(value is True)


class Bilingual(Input):
    """Prose, in each language."""

    def __init__(self, name: object, blanks: Mapping[str, QLineEdit | QPlainTextEdit]) -> None:
        super().__init__()
        self._shown: dict[str, str] = {}
        self._blanks = blanks
        self._names = {blank: joined((name, LANGUAGES[code])) for code, blank in blanks.items()}
        self.retranslate()

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        for code, typed in self._typed().items():
            if (words := value.get(code, "") if isinstance(value, dict) else value or "") != typed:
                _write(self._blanks[code], words)
        self._shown = self._typed()

    def finish(self) -> None:
        if self._typed() != self._shown:
            self._shown = self._typed()
            self.entered.emit(self._value(self._shown))

    def _value(self, typed: dict[str, str]) -> dict[str, str] | None:
        return typed

    def _typed(self) -> dict[str, str]:
        return {code: _read(blank) for code, blank in self._blanks.items()}


def _read(blank: QLineEdit | QPlainTextEdit) -> str:
    return blank.text() if isinstance(blank, QLineEdit) else blank.toPlainText()


def _write(blank: QLineEdit | QPlainTextEdit, words: str) -> None:
    if isinstance(blank, QLineEdit):
        blank.setText(words)
        blank.home(False)
    else:
        blank.setPlainText(words)
