"""One page of the documents window for each document, which also knows how to make its files."""

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QBoxLayout, QHeaderView, QTableView, QWidget

from signalbox.files.spreadsheet import as_csv
from signalbox.gui.kit.pdf import Pages, make_pdf
from signalbox.gui.kit.prose import ProseView
from signalbox.gui.kit.tables import ROW_PX, Index, Rows, RowTable
from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import Label, column, plain_tip, row
from signalbox.i18n import joined, text, tr
from signalbox.layout.documents import ITSELF, StationTable, conflict_matrix, timetable
from signalbox.layout.loading import Layout
from signalbox.layout.table.route import Route

MOST_UPRIGHT_COLUMNS = 7


class Page(QWidget):
    route_chosen = Signal(object, object)
    """Carries a Route, and the other Route of a cell of the matrix or None."""

    def __init__(self, station: Layout, document: StationTable) -> None:
        super().__init__()
        self.station, self.document = station, document
        self.table = self._make_table()
        self.table.selectionModel().currentChanged.connect(self.announce)
        self._arrange(column(self.table, Label(document.note, "muted"), margin=8))

    def pdf(self) -> bytes:
        wide = len(self.document.headings) > MOST_UPRIGHT_COLUMNS
        return make_pdf(self.document.title, self.station.name, self._print, landscape=wide)

    def csv(self) -> bytes:
        return as_csv([self.document.headings, *self.document.rows])

    def announce(self) -> None:
        index, routes = self.table.currentIndex(), self.document.routes
        self.route_chosen.emit(routes[index.row()] if routes and index.isValid() else None, self._other(index))

    def _make_table(self) -> RowTable:
        return RowTable(self.document.title, Rows(self.document.headings, self.document.rows))

    def _arrange(self, listing: QBoxLayout) -> None:
        self.setLayout(listing)

    def _other(self, index: QModelIndex) -> Route | None:
        return None

    def _print(self, pages: Pages) -> None:
        pages.note(self.document.note)
        if self.document.rows:
            pages.table(self.document.headings, self.document.rows)


class StationPage(Page):
    def __init__(self, station: Layout) -> None:
        super().__init__(station, timetable(station))

    def pdf(self) -> bytes:
        return make_pdf(tr("Description and timetable"), self.station.name, self._print)

    def _arrange(self, listing: QBoxLayout) -> None:
        both = row(column(ProseView(text("The station"), self.station.description), margin=12), listing)
        both.setStretch(0, 1)
        both.setStretch(1, 1)
        self.setLayout(both)

    def _print(self, pages: Pages) -> None:
        pages.prose(str(self.station.description))
        pages.heading(self.document.title)
        super()._print(pages)


class MatrixPage(Page):
    def __init__(self, station: Layout) -> None:
        super().__init__(station, conflict_matrix(station))

    def csv(self) -> bytes:
        return as_csv([self.document.headings, *self.document.rows, (), (self.document.note,)])

    def _make_table(self) -> RowTable:
        return Matrix(self.document.title, Marks(self.station, self.document))

    def _other(self, index: QModelIndex) -> Route | None:
        return self.document.routes[index.column()] if index.isValid() else None

    def _print(self, pages: Pages) -> None:
        document = self.document
        pages.grid([route.id for route in document.routes], [cells[1:] for cells in document.rows], document.note)


class Marks(Rows):
    """The matrix with its routes in the two headers, where they stay in view."""

    def __init__(self, station: Layout, document: StationTable) -> None:
        super().__init__(document.headings[1:], [cells[1:] for cells in document.rows])
        self._conflicts, self._routes = station.table.conflicts, document.routes

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        return super().headerData(section, Qt.Orientation.Horizontal, role)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        mark = self.rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.BackgroundRole and mark:
            return QColor(Tone.RULE if mark == ITSELF else "#f8ddd8")
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Qt.ItemDataRole.ToolTipRole:
            one, other = self._routes[index.row()].id, self._routes[index.column()].id
            found = self._conflicts[one].get(other)
            return plain_tip(joined((f"{one}, {other}", found.reason), ": ")) if found else None
        return super().data(index, role)


class Matrix(RowTable):
    def __init__(self, name: object, marks: Marks) -> None:
        super().__init__(name, marks)
        self.setHorizontalHeader(UprightHeader(self, [str(name) for name in marks.headings]))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.setAlternatingRowColors(False)
        self.verticalHeader().show()

    def fit_columns(self) -> None:
        """Its cells are squares."""


class UprightHeader(QHeaderView):
    def __init__(self, table: QTableView, names: list[str]) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._names = names
        self._height = min(max(map(self.fontMetrics().horizontalAdvance, names), default=0) + 12, 120)
        self.setMinimumSectionSize(ROW_PX)
        self.setDefaultSectionSize(ROW_PX + 2)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        painter.save()
        painter.setPen(QColor(Tone.RULE))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.translate(rect.bottomLeft())
        painter.rotate(-90)
        painter.setPen(QColor(Tone.MUTED))
        painter.drawText(
            QRect(4, 0, rect.height() - 4, rect.width()), Qt.AlignmentFlag.AlignVCenter, self._names[section]
        )
        painter.restore()
