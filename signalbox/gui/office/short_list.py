"""A list under the banco. It may be one row high, which a scroll bar would cover, so it drops columns instead."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from signalbox.gui.tables import Table

LAST_COLUMN_PX = 110


class ShortList(Table):
    spare: tuple[int, ...] = ()
    """The columns that give way, in this order."""

    def fit_columns(self) -> None:
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for index in self.spare:
            self.showColumn(index)
        super().fit_columns()
        widths = [*(self.columnWidth(index) for index in range(self.rows.columnCount() - 1)), LAST_COLUMN_PX]
        excess_px = sum(widths) - self.viewport().width()
        for index in self.spare:
            if excess_px > 0:
                self.hideColumn(index)
                excess_px -= widths[index]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()
