"""One printed item of an M.40, with its box and its blanks."""

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QMouseEvent, QRegularExpressionValidator
from PySide6.QtWidgets import QCheckBox, QFrame, QLineEdit, QWidget

from signalbox.gui.desk.forms.drafts import ItemDraft
from signalbox.gui.desk.forms.m40_items import FormItem, Options, Writing
from signalbox.gui.kit.gestures import Gesture, check, pick, press, write
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Choice, Label, column, row, set_role
from signalbox.i18n import Text, language, text, tr
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import FASTEST_KMH
from signalbox.railway.orders import BARE, Order, limit_of

BLANK_PX = 92
PLUS_PX = 18
SLOWEST_KMH = 4


class Gloss(Label):
    """English under the Italian, for those who have chosen English."""

    def __init__(self, words: str) -> None:
        super().__init__(words, "gloss")

    def retranslate(self) -> None:
        super().retranslate()
        if self.parentWidget() or language() == "it":
            self.setHidden(language() == "it")


class ItemLine(QFrame):
    edited = Signal()

    def __init__(self, item: FormItem, number: int | str, layout: Layout) -> None:
        super().__init__()
        self.item, self.number = item, number
        self._options: Options = item.options(layout) if item.options else []
        self.tick = QCheckBox(str(number))
        self.choices: list[Choice[str]] = []
        self.written = QLineEdit() if item.writing else None
        self.another = Button(role="flat", icon=icon("plus"), tip=text("Write another in this item"))
        self._blanks = column(spacing=3)
        set_role(self, "line")
        self.tick.setFixedWidth(40)
        self.another.setFixedSize(PLUS_PX, PLUS_PX)
        words = column(Label(item.words), Gloss(item.gloss), spacing=0)
        box = row(self.tick, words, self._blanks, self.another, spacing=3)
        box.setContentsMargins(0, 4, 0, 4)
        box.setStretch(1, 1)
        self.setLayout(box)
        policy = self.another.sizePolicy()
        policy.setRetainSizeWhenHidden(item.kind not in BARE)
        self.another.setSizePolicy(policy)
        if self.written and item.writing:
            self.written.setValidator(QRegularExpressionValidator(QRegularExpression(item.writing.value), self))
            self.written.setPlaceholderText("km/h" if item.writing is Writing.SPEED else "")
            self.written.textEdited.connect(self._wrote)
            if item.writing is Writing.WORDS:
                words.addWidget(self.written)
            else:
                self.written.setFixedWidth(BLANK_PX)
                self._blanks.addWidget(self.written)
        if item.options:
            self._add_choice()
        self.tick.toggled.connect(self._changed)
        self.another.clicked.connect(self._add_choice)
        self._changed()
        self.retranslate()

    def gap(self) -> tuple[Text, QWidget] | None:
        """What it still lacks, if it is ticked."""
        if not self.tick.isChecked():
            return None
        empty = text("Item {number} is ticked, but its blank is empty.", number=self.number)
        if self.written and not self._writing():
            return empty, self.written
        if self.choices and not self._chosen():
            return empty, self.choices[0]
        kmh = int(self._writing()) if self._writing().isdecimal() else 0
        if self.written and self.choices and not SLOWEST_KMH <= kmh <= FASTEST_KMH:
            return text("A speed is from {least} to {most} km/h.", least=SLOWEST_KMH, most=FASTEST_KMH), self.written
        return None

    def orders(self) -> list[Order]:
        """What is written in an item counts only while it is ticked."""
        if not self.tick.isChecked() or self.gap():
            return []
        if self.written and self.choices:
            return [Order(self.item.kind, f"{place}:{int(self._writing())}") for place in self._chosen()]
        return [Order(self.item.kind, value) for value in self._chosen() or [self._writing()]]

    def as_written(self) -> str | None:
        """What its blanks read; None if it has none."""
        speed = f"{self._writing()} km/h" if self.written and self.choices and self._writing() else self._writing()
        parts = (speed, *(choice.currentText() for choice in self.choices if choice.value))
        return ", ".join(filter(None, parts)) if self.written or self.choices else None

    def fill(self, values: list[str]) -> None:
        writing, chosen = self._split(values)
        self.restore(ItemDraft(ticked=bool(values), writing=writing, chosen=chosen))

    def draft(self) -> ItemDraft:
        return ItemDraft(ticked=self.tick.isChecked(), writing=self._writing(), chosen=self._chosen())

    def restore(self, draft: ItemDraft) -> None:
        if self.written:
            self.written.setText(draft.writing)
            self.written.setCursorPosition(0)
        while len(self.choices) < min(len(draft.chosen), len(self._options)):
            self._add_choice()
        for choice, value in zip(self.choices, draft.chosen, strict=False):
            choice.choose(value)
        self.tick.setChecked(draft.ticked)

    def way_to(self, values: list[str]) -> Gesture | None:
        """The next thing that would make it hold just these."""
        if (gesture := check(self.tick, bool(values))) or not values:
            return gesture
        writing, chosen = self._split(values)
        spare = [(choice, "") for choice in self.choices[len(chosen) :] if choice.value]
        return (
            (write(self.written, writing) if self.written else None)
            or pick([*zip(self.choices, chosen, strict=False), *spare])
            or (press(self.another) if len(chosen) > len(self.choices) else None)
        )

    def retranslate(self) -> None:
        self.tick.setAccessibleName(f"{self.number}. {self.item.words}")
        if self.written:
            self.written.setAccessibleName(tr("Blank of item {number}", number=self.number))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # A click that just misses the blank must not take an order off the form, so only the box unticks.
        if event.button() == Qt.MouseButton.LeftButton and not self.tick.isChecked():
            self.tick.click()

    def _writing(self) -> str:
        return " ".join(self.written.text().split()) if self.written else ""

    def _chosen(self) -> list[str]:
        return list(dict.fromkeys(choice.value for choice in self.choices if choice.value))

    def _split(self, values: list[str]) -> tuple[str, list[str]]:
        """The values of orders, as what is written and what is chosen."""
        if self.written and self.choices and values:
            return str(min(limit_of(value)[1] for value in values)), [limit_of(value)[0] for value in values]
        return ("", list(dict.fromkeys(values))) if self.choices else (", ".join(values), [])

    def _add_choice(self) -> None:
        choice = Choice[str](text("Blank of item {number}", number=self.number), prompt=False)
        # A further blank can be left empty again.
        choice.offer([("", "—"), *self._options] if self.choices else self._options)
        choice.setFixedWidth(BLANK_PX)
        choice.activated.connect(self._wrote)
        self._blanks.addWidget(choice)
        if self.choices:
            self.setTabOrder(self.choices[-1], choice)
        self.choices.append(choice)
        self._changed()

    def _wrote(self) -> None:
        # Otherwise an order could be written out and yet be missing from the form.
        self.tick.setChecked(True)
        self._changed()

    def _changed(self) -> None:
        room = self.item.repeats and len(self.choices) < len(self._options)
        self.another.setVisible(room and self.tick.isChecked() and all(choice.value for choice in self.choices))
        self.edited.emit()
