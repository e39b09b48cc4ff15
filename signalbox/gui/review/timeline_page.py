"""Everything that happened, as a list that follows the replay."""

from bisect import bisect_right
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QWidget

from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import Tick, column
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.gui.review.replay_controls import COLOURS
from signalbox.i18n import tr
from signalbox.training.review.timeline import Kind, Moment


def _swatch(kind: Kind) -> QIcon:
    pixmap = QPixmap(10, 10)
    pixmap.fill(QColor(COLOURS[kind]))
    swatch = QIcon(pixmap)
    swatch.addPixmap(pixmap, QIcon.Mode.Selected)
    return swatch


class TimelinePage(QWidget):
    chosen = Signal(object)
    """Carries a Moment."""

    def __init__(self, recorded: RecordedAttempt) -> None:
        super().__init__()
        self._recorded = recorded
        self._swatches = {kind: _swatch(kind) for kind in Kind}
        self.moments: Sequence[Moment] = ()
        self.kinds = {kind: Tick(kind.label) for kind in Kind}
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setAlternatingRowColors(True)
        # Qt leaves side padding out when it works out how many lines an item needs, and then cuts the last one off.
        self.list.setStyleSheet("QListWidget::item { padding: 4px 0 }")
        self.list.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        ticks = QGridLayout()
        for index, (kind, tick) in enumerate(self.kinds.items()):
            tick.setChecked(True)
            tick.setIcon(self._swatches[kind])
            tick.toggled.connect(self.retranslate)
            ticks.addWidget(tick, *divmod(index, 4))
        self.setLayout(column(ticks, self.list, margin=8))
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemClicked.connect(lambda item: self._choose(self.list.row(item)))
        self.retranslate()

    def retranslate(self) -> None:
        self.moments = [moment for moment in self._recorded.moments() if self.kinds[moment.kind].isChecked()]
        self.list.setAccessibleName(tr("Timeline"))
        self.list.blockSignals(True)
        self.list.clear()
        for moment in self.moments:
            words = f"{self._recorded.time_of_day(moment.time_ms)}  {moment.words}"
            item = QListWidgetItem(self._swatches[moment.kind], words, self.list)
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, str(moment.kind.label))
            if moment.kind is Kind.FINDING:
                item.setForeground(QColor(Tone.BAD))
        self.list.blockSignals(False)

    def follow(self, time_ms: int) -> None:
        """To the last thing that had happened by then."""
        current = self.list.currentRow()
        if current < 0 or self.moments[current].time_ms != time_ms:
            self.list.blockSignals(True)
            self.list.setCurrentRow(bisect_right(self.moments, time_ms, key=lambda moment: moment.time_ms) - 1)
            self.list.blockSignals(False)

    def _choose(self, index: int) -> None:
        if index >= 0:
            self.chosen.emit(self.moments[index])
