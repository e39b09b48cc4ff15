"""One sheet of the M.40 D.L., to be filled in or to be read."""

from PySide6.QtCore import QDate, QRegularExpression, Qt, Signal
from PySide6.QtGui import QMouseEvent, QRegularExpressionValidator
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLineEdit, QWidget

from signalbox.gui.office.m40_items import ITEMS, Edition, FormItem, Options, places
from signalbox.gui.theme import icon
from signalbox.gui.widgets import STRETCH, Button, Choice, Label, column, row, set_role
from signalbox.i18n import Text, language, text, tr
from signalbox.layout.loading import Layout
from signalbox.railway.commands import GiveOrders
from signalbox.railway.orders import BARE, Order, OrderKind

BLANK_PX = 92
PLUS_PX = 18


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

    def __init__(self, item: FormItem, number: int, layout: Layout) -> None:
        super().__init__()
        self.item, self.number = item, number
        self._options: Options = item.options(layout) if item.options else []
        self.tick = QCheckBox(str(number))
        self.choices: list[Choice[str]] = []
        self.written = QLineEdit() if item.options is None and item.kind not in BARE else None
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
        if item.options:
            self._add_choice()
        elif self.written:
            self.written.setFixedWidth(BLANK_PX)
            self.written.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9]{0,6}"), self))
            self.written.textEdited.connect(self._wrote)
            self._blanks.addWidget(self.written)
        self.tick.toggled.connect(self._changed)
        self.another.clicked.connect(self._add_choice)
        self._changed()
        self.retranslate()

    @property
    def blank(self) -> QWidget | None:
        return self.written or next(iter(self.choices), None)

    def orders(self) -> list[Order]:
        """What is written in an item counts only while it is ticked."""
        if not self.tick.isChecked():
            return []
        if self.blank is None:
            return [Order(self.item.kind)]
        values = [self.written.text()] if self.written else [choice.value for choice in self.choices]
        return [Order(self.item.kind, value) for value in dict.fromkeys(values) if value]

    def fill(self, values: list[str]) -> None:
        if self.written:
            self.written.setText(", ".join(values))
        while self.choices and len(self.choices) < len(values):
            self._add_choice()
        for choice, value in zip(self.choices, values, strict=False):
            choice.choose(value)
        self.tick.setChecked(bool(values))

    def retranslate(self) -> None:
        self.tick.setAccessibleName(f"{self.number}. {self.item.words}")
        if self.written:
            self.written.setAccessibleName(tr("Blank of item {number}", number=self.number))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # A click that just misses the blank must not take an order off the form, so only the box unticks.
        if event.button() == Qt.MouseButton.LeftButton and not self.tick.isChecked():
            self.tick.click()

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


class Sheet(QFrame):
    edited = Signal()

    def __init__(self, layout: Layout, edition: Edition, serial: int) -> None:
        super().__init__()
        set_role(self, "paper")
        self.place = Choice[str](text("Place"), places(layout), prompt=False)
        self.train = Choice[str](text("Train"), prompt=False)
        self.time, self.ticked = Label(role="written", wrap=False), Label(role="written")
        self.lines = {
            item.kind: ItemLine(item, item.numbers[edition], layout) for item in ITEMS if edition in item.numbers
        }
        title = row(
            Label("M.40 D.L.", "heading", wrap=False), STRETCH, Label("N.", wrap=False), Label(serial, "written", False)
        )
        heading = QGridLayout()
        date = Label(QDate.currentDate().toString("dd/MM/yyyy"), "written", wrap=False)
        for index, (caption, blank) in enumerate(
            (("Stazione di", self.place), ("Data", date), ("Al treno", self.train), ("Ore", self.time))
        ):
            heading.addWidget(Label(caption, wrap=False), index // 2, index % 2 * 2)
            heading.addWidget(blank, index // 2, index % 2 * 2 + 1)
        heading.setColumnStretch(1, 1)
        heading.setHorizontalSpacing(8)
        heading.setVerticalSpacing(4)
        listing = row(Label("Si prescrive quanto ai numeri", wrap=False), self.ticked)
        listing.setStretch(1, 1)
        gloss = Gloss("Station, date, train and time; then the numbers of the ticked items")
        lines = column(*self.lines.values(), spacing=0)
        self.setLayout(column(title, heading, listing, gloss, lines, margin=10, spacing=5))
        for line in self.lines.values():
            line.edited.connect(self._changed)
        self.place.activated.connect(self._changed)
        self.train.activated.connect(self._changed)

    def gap(self) -> tuple[Text, QWidget] | None:
        """The first thing that keeps it from being handed over. Whether it is right is not judged here."""
        if self.place.value is None:
            return text("Fill in the station, in the heading."), self.place
        if self.train.value is None:
            return text("Fill in the train, in the heading."), self.train
        ticked = [line for line in self.lines.values() if line.tick.isChecked()]
        for line in ticked:
            if line.blank and not line.orders():
                return text("Item {number} is ticked, but its blank is empty.", number=line.number), line.blank
        return None if ticked else (text("Tick at least one item."), next(iter(self.lines.values())).tick)

    def form(self) -> GiveOrders:
        """Of a sheet that has no gap."""
        orders = (order for line in self.lines.values() for order in line.orders())
        return GiveOrders(self.train.value or "", (Order(OrderKind.PLACE, self.place.value or ""), *orders))

    def show_given(self, form: GiveOrders, time: str) -> None:
        """Make it the copy of a form that was handed over, which can only be read."""
        for choice, values in ((self.train, [form.train]), (self.place, form.values(OrderKind.PLACE))):
            choice.offer((value, value) for value in values)
            choice.choose(next(iter(values), None))
        for kind, line in self.lines.items():
            line.fill(form.values(kind))
            line.another.hide()
        self.time.say(time)
        for blank in (*self.findChildren(Choice), *self.findChildren(QLineEdit), *self.findChildren(QCheckBox)):
            blank.setEnabled(False)

    def _changed(self) -> None:
        self.ticked.say(", ".join(str(line.number) for line in self.lines.values() if line.tick.isChecked()))
        self.edited.emit()
