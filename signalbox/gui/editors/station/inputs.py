"""The shapes of value that a station has and a lesson has not, and the input for each of its keys."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from signalbox.authoring.station.keys import SchemaKey, Shape
from signalbox.gui.editors.common.inputs import Bilingual, Flag, Input, Typed
from signalbox.gui.editors.station import wording
from signalbox.gui.kit.widgets import Choice, Label, column
from signalbox.i18n import LANGUAGES

PROSE_PX = 84


class Chosen(Input):
    """One of a key's keywords, or one or two of the ids on offer."""

    def __init__(self, name: object, key: SchemaKey) -> None:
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


class Written(Bilingual):
    """Several lines."""

    def __init__(self, name: object) -> None:
        boxes = {code: QPlainTextEdit(tabChangesFocus=True) for code in LANGUAGES}
        super().__init__(name, boxes)
        self.boxes = boxes
        parts: list[QWidget] = []
        for code, box in boxes.items():
            box.setFixedHeight(PROSE_PX)
            box.installEventFilter(self)
            parts += (Label(LANGUAGES[code], "gloss"), box)
        self.setLayout(column(*parts, spacing=2))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.finish()
        return False

    def _value(self, typed: dict[str, str]) -> dict[str, str] | None:
        return typed if any(typed.values()) else None


def input_for(key: SchemaKey, name: object, names_an_id: bool) -> Input:
    if names_an_id or key.choices:
        return Chosen(name, key)
    if key.shape is Shape.FLAG:
        return Flag(name)
    return Written(name) if key.shape is Shape.PROSE else Typed(name, key.shape)
