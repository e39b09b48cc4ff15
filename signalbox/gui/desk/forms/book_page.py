"""What the station's books have in common: a ruled page that can be printed."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.gestures import Gesture
from signalbox.gui.kit.pdf import Pages
from signalbox.gui.kit.printing import Printout, print_button
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import Label, Notice, Part, column, framed, row
from signalbox.i18n import Text, text
from signalbox.layout.documents import Row
from signalbox.railway.commands import Command

SPARE_LINES = 12


class BookPage(QWidget):
    signatures: tuple[Text, ...] = ()
    """Who signs the printed page."""

    def __init__(self, shift: Shift, title: Text, headings: Row) -> None:
        super().__init__()
        self.shift, self.railway, self.title = shift, shift.railway, title
        self.table = RowTable(title, Rows(headings), wrap=True)
        self.table.horizontalHeader().setMinimumSectionSize(24)
        self.notice = Notice()
        self.print = print_button(self.printout)

    def rows(self) -> Sequence[Row]:
        raise NotImplementedError

    def way_to(self, command: Command) -> Gesture | None:
        return None

    def printout(self) -> Printout:
        headings, signatures = self.table.rows.headings, self.signatures
        rows = [*self.rows(), *[("",) * len(headings)] * SPARE_LINES]

        def write(pages: Pages) -> None:
            pages.table(headings, rows)
            if signatures:
                pages.blanks(*((str(who), "") for who in signatures))

        return Printout(self.title, self.railway.layout.name, write)

    def arrange(self, above: Part, *below: Part) -> None:
        """What is printed above the ruled lines, and the blanks and buttons that make an entry."""
        top = row(Label(self.title, "heading"), self.print)
        top.setStretch(0, 1)
        station = row(Label(text("Station of"), wrap=False), Label(self.railway.layout.name, "written"))
        station.setStretch(1, 1)
        page = column(top, station, above, self.table, *below, margin=10)
        page.setStretchFactor(self.table, 1)
        self.setLayout(column(framed(page, "paper"), self.notice, margin=8))
        self.shift.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        count = self.table.rows.rowCount()
        self.table.present(self.rows())
        if 0 < count < self.table.rows.rowCount():
            self.table.scrollToBottom()

    def send(self, command: Command) -> bool:
        if refusal := self.shift.execute(command):
            self.notice.refuse(refusal.reason)
        else:
            self.notice.hide()
        return refusal is None

    def hour(self, time_ms: int) -> str:
        return self.railway.clock.time_of_day(time_ms, seconds=False)
