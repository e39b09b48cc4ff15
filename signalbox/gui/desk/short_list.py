"""A list under the banco. It may be one row high, which a scroll bar would cover, so it drops columns instead."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from signalbox.gui.kit.tables import RowTable


class ShortList(RowTable):
    spare: tuple[int, ...] = ()
    """The columns that give way, in this order."""
    narrowest_px = 110
    """Before one does, the others are cut down to this. Their tooltips have the rest."""

    def fit_columns(self) -> None:
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for index in self.spare:
            self.showColumn(index)
        super().fit_columns()
        widths = [*(self.columnWidth(index) for index in range(self.rows.columnCount() - 1)), self.narrowest_px]
        excess_px = sum(widths) - self.viewport().width()
        for index in reversed(range(len(widths) - 1)):
            cut_px = max(min(excess_px, widths[index] - self.narrowest_px), 0)
            widths[index] -= cut_px
            excess_px -= cut_px
            self.setColumnWidth(index, widths[index])
        for index in self.spare:
            if excess_px > 0:
                self.hideColumn(index)
                excess_px -= widths[index]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()
