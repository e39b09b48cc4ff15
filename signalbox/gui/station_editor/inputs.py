"""A widget for each shape of value. Each gives what was typed, and leaves it to the schema to judge."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from signalbox.authoring.station.keys import Key, Shape
from signalbox.gui.station_editor import wording
from signalbox.gui.widgets import Choice, Label, column, row
from signalbox.i18n import LANGUAGES, language

MIXED = object()
"""The value of a key on which the selected items differ."""
PROSE_PX = 84


class Input(QWidget):
    entered = Signal(object)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Enter anything that is typed but not yet entered."""

    def _hold(self, name: object, *widgets: QWidget) -> None:
        self.setLayout(row(*widgets, spacing=4))
        self.setFocusProxy(widgets[0])
        for widget in widgets:
            widget.setAccessibleName(str(name))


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


class Chosen(Input):
    """One of a key's keywords, or one or two of the ids on offer."""

    def __init__(self, name: object, key: Key) -> None:
        super().__init__()
        self._key = key
        self.lists = [Choice[Any](name, prompt=False) for _ in range(2 if key.shape is Shape.PAIR else 1)]
        for choice in self.lists:
            choice.activated.connect(self._choose)
        self._hold(name, *self.lists)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        key = self._key
        options: list[tuple[Any, object]] = [(name, name) for name in offered or ()]
        options += [(choice, wording.keyword(choice)) for choice in key.choices]
        if not key.required and key.default is None:
            options.insert(0, (None, wording.unset(key.name)))
        if isinstance(value, str) and all(value != option for option, _ in options):
            options.append((value, value))
        for choice, part in zip(self.lists, value if isinstance(value, list) else (value, value), strict=False):
            choice.offer(options)
            choice.choose(part)

    def _choose(self) -> None:
        values = [choice.value for choice in self.lists]
        self.entered.emit(values if len(values) > 1 else values[0])


class Written(Input):
    """Prose, in each language."""

    def __init__(self, name: object) -> None:
        super().__init__()
        self.boxes = {code: QPlainTextEdit(tabChangesFocus=True) for code in LANGUAGES}
        self._shown: dict[str, str] = {}
        parts: list[QWidget] = []
        for code, box in self.boxes.items():
            box.setFixedHeight(PROSE_PX)
            box.setAccessibleName(f"{name}, {LANGUAGES[code]}")
            box.installEventFilter(self)
            parts += (Label(LANGUAGES[code], "gloss"), box)
        self.setLayout(column(*parts, spacing=2))

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        for code, box in self.boxes.items():
            words = value.get(code, "") if isinstance(value, dict) else value or ""
            if words != box.toPlainText():
                box.setPlainText(words)
        self._shown = self._typed()

    def finish(self) -> None:
        if self._typed() != self._shown:
            self._shown = self._typed()
            self.entered.emit(self._shown if any(self._shown.values()) else None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.finish()
        return False

    def _typed(self) -> dict[str, str]:
        return {code: box.toPlainText() for code, box in self.boxes.items()}


def input_for(key: Key, name: object, names_an_id: bool) -> Input:
    if names_an_id or key.choices:
        return Chosen(name, key)
    if key.shape is Shape.FLAG:
        return Flag(name)
    return Written(name) if key.shape is Shape.PROSE else Typed(name, key.shape)
