"""Her forms, and her steps, beside the demonstrator's."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QWidget

from signalbox.gui.desk.attempt.adviser import action_of, version_for
from signalbox.gui.desk.forms.m40_items import ITEMS, edition_of
from signalbox.gui.kit.tables import Index, Rows, RowTable
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, ElidedLabel, Label, column, framed, plain_tip, row, scrolling
from signalbox.gui.review.playback import Playback
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import Text, text
from signalbox.railway.commands import GiveOrders
from signalbox.railway.orders import HEADING, Order, spoken_order
from signalbox.training.review.comparison import FormPair, StepPair

NOT_A_MISTAKE = text(
    "A difference is not always a mistake: there is often more than one lawful way. Only findings count."
)
HERS, MODEL = text("Your form"), text("The demonstrator's form")
NONE_GIVEN, NONE_NEEDED = text("You gave no such form."), text("In your place it would have given no form.")


def not_compared(recorded: RecordedAttempt) -> Text | None:
    compared = recorded.compared
    if compared.railway is None:
        return text("This version of Signalbox cannot play the attempt again, so the demonstrator is not shown.")
    if compared.parting_ms is None:
        return None
    return text(
        "From {time} this version of Signalbox plays the attempt differently, so later forms are not set beside the "
        "demonstrator's.",
        time=recorded.time_of_day(compared.parting_ms),
    )


def form_heading(recorded: RecordedAttempt, pair: FormPair) -> Text:
    return text("{time} · train {train}", time=recorded.time_of_day(pair.time_ms), train=pair.train)


def form_lines(recorded: RecordedAttempt, pair: FormPair) -> Iterator[tuple[object | None, object | None]]:
    for hers, model in pair.lines():
        yield _item(recorded, pair.hers, hers), _item(recorded, pair.model, model)


def _item(recorded: RecordedAttempt, form: GiveOrders | None, order: Order | None) -> Text | None:
    railway = recorded.compared.railway
    if form is None or order is None or railway is None:
        return None
    edition = edition_of(form, version_for(railway, form.train))
    number = next((item.numbers.get(edition) for item in ITEMS if item.kind is order.kind), None)
    words = spoken_order(order)
    return text("No. {number}: {order}", number=number, order=words) if isinstance(number, int) else words


class FormsPage(QWidget):
    sought = Signal(object)
    """Carries an instant, in milliseconds."""

    def __init__(self, recorded: RecordedAttempt, playback: Playback) -> None:
        super().__init__()
        self._recorded, self._playback = recorded, playback
        self._followed: int | None = None
        self.pairs = [self._pair(pair) for pair in recorded.compared.forms]
        usual = NOT_A_MISTAKE if self.pairs else text("No form was given, and none was needed.")
        about = Label(not_compared(recorded) or usual, "muted")
        self._area = scrolling(column(*self.pairs, about, STRETCH, margin=8, spacing=10))
        self.setLayout(row(self._area))
        playback.moved.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        # Once the sheets have been laid out.
        QTimer.singleShot(0, self, self._follow)

    def _follow(self) -> None:
        """To the last form that had been given by the replay's instant."""
        index = bisect_right(self._recorded.compared.forms, self._playback.time_ms, key=lambda pair: pair.time_ms) - 1
        if self.isVisible() and index not in (-1, self._followed):
            self._followed = index
            self._area.verticalScrollBar().setValue(self.pairs[index].y())

    def _pair(self, pair: FormPair) -> QFrame:
        go = Button(form_heading(self._recorded, pair), "flat", icon("play"), text("Show this moment"))
        go.clicked.connect(partial(self.sought.emit, pair.time_ms))
        lines = list(form_lines(self._recorded, pair))
        hers = _paper(HERS, pair.hers, lines, NONE_GIVEN)
        model = _paper(MODEL, pair.model, [line[::-1] for line in lines], NONE_NEEDED)
        sheets = row(spacing=10)
        for sheet in (hers, model):
            sheets.addWidget(sheet, 1)
        return framed(column(row(go, STRETCH), sheets, spacing=2))


def _paper(
    title: Text, form: GiveOrders | None, lines: list[tuple[object | None, object | None]], none: Text
) -> QFrame:
    """Each line has this sheet's order, then the other's."""
    box = column(Label(title, "caption"), margin=8, spacing=4)
    for own, other in lines if form else ():
        box.addWidget(Label(own or "—", "written" if own and other else "differs"))
    for order in form.orders if form else ():
        if order.kind in HEADING:
            box.addWidget(Label(spoken_order(order), "muted"))
    if form is None:
        box.addWidget(Label(none))
    box.addStretch(1)
    return framed(box, "paper")


class StepRows(Rows):
    def __init__(self, recorded: RecordedAttempt) -> None:
        self.pairs = recorded.compared.steps
        headings = text("Time"), text("Your steps"), text("Time"), text("The demonstrator's steps")
        super().__init__(headings, [_cells(recorded, pair) for pair in self.pairs])

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        pair = self.pairs[index.row()]
        if role == Qt.ItemDataRole.BackgroundRole and not pair.same:
            return QColor(Tone.PAPER)
        if role == Qt.ItemDataRole.ToolTipRole and index.column() > 1 and pair.model:
            return plain_tip(pair.model[1].situation)
        return super().data(index, role)


def _cells(recorded: RecordedAttempt, pair: StepPair) -> tuple[object, ...]:
    model = (pair.model[0], pair.model[1].command) if pair.model else None
    cells: list[object] = []
    for time_ms, command in (step or (0, None) for step in (pair.hers, model)):
        cells += (recorded.time_of_day(time_ms), action_of(recorded.account.layout, command)) if command else ("", "")
    return tuple(cells)


class StepsPage(QWidget):
    sought = Signal(object)
    """Carries an instant, in milliseconds."""

    def __init__(self, recorded: RecordedAttempt) -> None:
        super().__init__()
        self._rows = StepRows(recorded)
        self.table = RowTable(text("Steps"), self._rows, wrap=True)
        self.table.setAlternatingRowColors(False)
        for place in (1, 3):
            self.table.horizontalHeader().setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)
        foot = row(
            ElidedLabel(NOT_A_MISTAKE if recorded.compared.railway else not_compared(recorded), "muted"), margin=4
        )
        self.setLayout(column(self.table, foot, spacing=0))
        self.table.selectionModel().currentRowChanged.connect(self._seek)

    def _seek(self, index: QModelIndex) -> None:
        pair = self._rows.pairs[index.row()]
        if step := pair.hers or pair.model:
            self.sought.emit(step[0])
