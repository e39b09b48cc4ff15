"""Rows of words as a table that is read, never edited."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from signalbox.gui.kit.widgets import plain_tip
from signalbox.layout.documents import Row

Index = QModelIndex | QPersistentModelIndex
ROW_PX = 22
WIDEST_COLUMN_PX = 240
_ROOT = QModelIndex()


class Rows(QAbstractTableModel):
    def __init__(self, headings: Row, rows: Sequence[Row] = ()) -> None:
        super().__init__()
        self.headings, self.rows = headings, rows

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.DisplayRole:
            return str(self.rows[index.row()][index.column()])
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(self.rows[index.row()][index.column()])
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        across = orientation is Qt.Orientation.Horizontal
        return str(self.headings[section]) if across and role == Qt.ItemDataRole.DisplayRole else None

    def replace(self, rows: Sequence[Row]) -> None:
        """With as many rows as before, the selection and the scrolling stay."""
        if rows and len(rows) == len(self.rows):
            self.rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(self.headings) - 1))
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()


class RowTable(QTableView):
    def __init__(self, name: object, rows: Rows, wrap: bool = False) -> None:
        """With `wrap`, the last column takes as many lines as it needs."""
        super().__init__()
        self._name, self.rows = name, rows
        rows.setParent(self)
        self.setModel(rows)
        self.setWordWrap(wrap)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setStretchLastSection(True)
        across.setHighlightSections(False)
        across.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        across.setResizeContentsPrecision(60)
        across.setFixedHeight(ROW_PX + 2)
        down.hide()
        down.setMinimumSectionSize(ROW_PX)
        down.setDefaultSectionSize(ROW_PX)
        if wrap:
            down.setSectionResizeMode(down.ResizeMode.ResizeToContents)
        self.retranslate()

    def present(self, rows: Sequence[Row]) -> None:
        if rows != self.rows.rows:
            self.rows.replace(rows)
            self.fit_columns()

    def fit_columns(self) -> None:
        across = self.horizontalHeader()
        for index in range(self.rows.columnCount() - 1):
            needed = max(self.sizeHintForColumn(index) + 10, across.sectionSizeHint(index) + 6)
            self.setColumnWidth(index, min(needed, WIDEST_COLUMN_PX))

    def retranslate(self) -> None:
        self.setAccessibleName(str(self._name))
        self.rows.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.rows.columnCount() - 1)
        self.rows.replace(self.rows.rows)
        self.fit_columns()
