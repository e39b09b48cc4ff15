"""One sheet of the M.40 or the M.40 D.L., to be filled in or to be read."""

from collections.abc import Iterator

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from signalbox.gui.desk.forms.drafts import ItemDraft, SheetDraft
from signalbox.gui.desk.forms.m40_items import ITEMS, Edition, places
from signalbox.gui.desk.forms.m40_line import Gloss, ItemLine
from signalbox.gui.kit.gestures import Gesture, pick
from signalbox.gui.kit.pdf import Pages
from signalbox.gui.kit.printing import Printout
from signalbox.gui.kit.widgets import STRETCH, Choice, Label, column, row, set_role
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import NO_TRAIN, GiveOrders
from signalbox.railway.orders import Order, OrderKind

_LISTING = "Si prescrive quanto ai numeri"


class M40Sheet(QFrame):
    edited = Signal()

    def __init__(self, layout: Layout, edition: Edition) -> None:
        super().__init__()
        set_role(self, "paper")
        self.edition, self._station = edition, layout.name
        self.place = Choice[str](text("Place"), places(layout), prompt=False)
        self.train = Choice[TrainId](text("Train"), prompt=False)
        self.serial, self.time = Label(role="written", wrap=False), Label(role="written", wrap=False)
        self.ticked = Label(role="written")
        self._date = Label(QDate.currentDate().toString("dd/MM/yyyy"), "written", wrap=False)
        self.lines = {
            item.kind: ItemLine(item, item.numbers[edition], layout) for item in ITEMS if edition in item.numbers
        }
        name, use = Label(edition.title, "heading", wrap=False), Label(edition.use, "caption", wrap=False)
        title = row(name, use, STRETCH, Label("N.", wrap=False), self.serial)
        heading = QGridLayout()
        for index, (caption, blank) in enumerate(
            (("Stazione di", self.place), ("Data", self._date), ("Al treno", self.train), ("Ore", self.time))
        ):
            heading.addWidget(Label(caption, wrap=False), index // 2, index % 2 * 2)
            heading.addWidget(blank, index // 2, index % 2 * 2 + 1)
        heading.setColumnStretch(1, 1)
        heading.setHorizontalSpacing(8)
        heading.setVerticalSpacing(4)
        listing = row(Label(self._listing(), wrap=False), self.ticked)
        listing.setStretch(1, 1)
        gloss = Gloss("Station, date, train and time; then what is ordered")
        lines = column(*self.lines.values(), spacing=0)
        self.setLayout(column(title, heading, listing, gloss, lines, margin=10, spacing=5))
        for line in self.lines.values():
            line.edited.connect(self._changed)
        self.place.activated.connect(self._changed)
        self.train.activated.connect(self._changed)

    def blanks(self) -> Iterator[QWidget]:
        """In the order that they are filled in."""
        yield from (self.place, self.train)
        for line in self.lines.values():
            yield from filter(None, (line.tick, line.written, *line.choices, line.another))

    def gap(self) -> tuple[Text, QWidget] | None:
        """The first thing that keeps it from being handed over. Whether it is right is not judged here."""
        if self.place.value is None:
            return text("Fill in the station, in the heading."), self.place
        if self.train.value is None:
            return text("Fill in the train, in the heading."), self.train
        lines = list(self.lines.values())
        if not any(line.tick.isChecked() for line in lines):
            return text("Tick at least one item."), lines[0].tick
        return next(filter(None, (line.gap() for line in lines)), None)

    def form(self) -> GiveOrders:
        """Of a sheet that has no gap."""
        version = [Order(OrderKind.VERSION, self.edition.version)] if self.edition.version else []
        orders = (order for line in self.lines.values() for order in line.orders())
        return GiveOrders(
            self.train.value or NO_TRAIN, (Order(OrderKind.PLACE, self.place.value or ""), *version, *orders)
        )

    def way_to(self, form: GiveOrders) -> Gesture | None:
        """None once it reads as the form does."""
        items = (line.way_to(form.values(kind)) for kind, line in self.lines.items())
        return pick([(self.place, self._station), (self.train, form.train)]) or next(filter(None, items), None)

    def draft(self) -> SheetDraft | None:
        """None while it is blank."""
        items = {kind: draft for kind, line in self.lines.items() if (draft := line.draft()) != ItemDraft()}
        place, train = self.place.value, self.train.value
        return SheetDraft(place=place, train=train, items=items) if place or train or items else None

    def restore(self, draft: SheetDraft) -> None:
        self.place.choose(draft.place)
        self.train.choose(TrainId(draft.train) if draft.train else None)
        for kind, line in self.lines.items():
            line.restore(draft.items.get(kind, ItemDraft()))

    def show_given(self, form: GiveOrders) -> None:
        """Make it the copy of a form that has been made out, which can only be read."""
        places = form.values(OrderKind.PLACE)
        self.train.offer([(form.train, form.train)])
        self.train.choose(form.train)
        self.place.offer((place, place) for place in places)
        self.place.choose(next(iter(places), None))
        for kind, line in self.lines.items():
            line.fill(form.values(kind))
            line.another.hide()
        for blank in self.blanks():
            blank.setEnabled(False)

    def printout(self) -> Printout:
        """With no train written in, it is a blank form, and the number, date and time are left off too."""
        stamps = (label.text() if self.train.value else "" for label in (self.serial, self._date, self.time))
        serial, date, time = stamps
        place, train, ticked = self.place.value or "", self.train.value or "", self.ticked.text()
        items = [
            (line.number, line.tick.isChecked(), line.item.words, line.as_written()) for line in self.lines.values()
        ]

        def write(pages: Pages) -> None:
            pages.heading(self.edition.use)
            pages.blanks(("Stazione di", place), ("Al treno", train))
            pages.blanks(("N.", serial), ("Data", date), ("Ore", time))
            pages.blanks((self._listing(), ticked))
            for item in items:
                pages.box(*item)
            pages.blanks(("Il dirigente movimento", ""), ("Il macchinista", ""))

        return Printout(self.edition.title, self._station, write)

    def _listing(self) -> str:
        return _LISTING if self.edition.version else "Si prescrive quanto alle lettere"

    def _changed(self) -> None:
        self.ticked.say(", ".join(str(line.number) for line in self.lines.values() if line.tick.isChecked()))
        self.edited.emit()
