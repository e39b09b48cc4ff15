"""The class against the rules, as a grid of colours."""

from typing import Any

import numpy as np
import pyqtgraph as pg  # type: ignore[import-untyped]
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QPainter
from PySide6.QtWidgets import QToolTip

from signalbox.classroom.results import Heat
from signalbox.gui.charts.chart import Axis, Chart, Ticks, pen
from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import plain_tip
from signalbox.i18n import text, tr

KEY = text(
    "Orange to red: the number of attempts in which the rule was missed. Green: kept, in a lesson that teaches it. "
    "Grey: not shown yet."
)
UNTRIED, KEPT = "#e9ece7", "#a9d8b8"
MISSED = ("#f6b26b", "#e0682f", "#b0261c")
RULE_PX, NAME_PX = 290, 110
LARGEST_CELL_PX = 34


class Upright(Axis):
    """Its words run upwards, so that forty names fit side by side."""

    def drawPicture(self, painter: QPainter, line: Any, ticks: Any, words: Any) -> None:
        painter.setFont(self.style["tickFont"])
        painter.setPen(QColor(Tone.INK))
        for rect, _, name in words:
            painter.save()
            painter.translate(rect.center().x(), rect.bottom())
            painter.rotate(-90)
            painter.drawText(QRectF(0, -10, NAME_PX, 20), Qt.AlignmentFlag.AlignVCenter, name)
            painter.restore()

    def boundingRect(self) -> QRectF:
        """pyqtgraph leaves out any words that would not fit inside it lying flat."""
        return QRectF(super().boundingRect()).adjusted(-NAME_PX, 0, NAME_PX, 0)


class HeatMap(Chart):
    def __init__(self) -> None:
        self.heat: Heat | None = None
        super().__init__(text("Heat map"), left=Axis("left", self._rule_ticks), top=Upright("top", self._name_ticks))
        self.image = pg.ImageItem(axisOrder="row-major")
        self.plot.hideAxis("bottom")
        self.plot.showAxis("top")
        self.plot.invertY(True)
        self.plot.getAxis("top").setHeight(NAME_PX + 8)
        self.plot.getAxis("left").setWidth(RULE_PX + 10)
        self.plot.getAxis("left").setStyle(tickLength=0)
        self.plot.getAxis("left").setPen(pg.mkPen(None))
        self.plot.vb.sigResized.connect(self._frame)

    def present(self, heat: Heat) -> None:
        if heat == self.heat:
            return
        self.heat = heat
        self.plot.clear()
        across, down = len(heat.trainees), len(heat.rules)
        if across and down:
            colours = [[QColor(_colour(heat, seat, rule.id)) for seat in heat.trainees] for rule in heat.rules]
            pixels = [[(colour.red(), colour.green(), colour.blue()) for colour in row] for row in colours]
            self.image.setImage(np.array(pixels, np.uint8), autoLevels=False)
            self.plot.addItem(self.image)
            self._rule_the_grid(across, down)
            self._write_counts(heat)
        self._frame()

    def describe(self, place: QPointF) -> str:
        """The cell at a place of the plot's own."""
        heat = self.heat
        if not (heat and 0 <= place.x() < len(heat.trainees) and 0 <= place.y() < len(heat.rules)):
            return ""
        (seat, name), rule = list(heat.trainees.items())[int(place.x())], heat.rules[int(place.y())]
        return tr(
            "{name}: {rule}. Times missed: {count}.", name=name, rule=rule.title, count=heat.missed[seat, rule.id]
        )

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            place = self.plot.vb.mapSceneToView(self.view.mapToScene(event.pos()))
            QToolTip.showText(event.globalPos(), plain_tip(self.describe(place)), self)
            return True
        return super().event(event)

    def retranslate(self) -> None:
        super().retranslate()
        self._frame()

    def _rule_the_grid(self, across: int, down: int) -> None:
        ends = [end for x in range(across + 1) for end in ((x, 0), (x, down))]
        ends += (end for y in range(down + 1) for end in ((0, y), (across, y)))
        self.plot.addItem(pg.PlotCurveItem(*np.array(ends).T, connect="pairs", pen=pen(Tone.WHITE, 2)))

    def _write_counts(self, heat: Heat) -> None:
        for x, seat in enumerate(heat.trainees):
            for y, rule in enumerate(heat.rules):
                if count := heat.missed[seat, rule.id]:
                    figure = pg.TextItem(str(count), QColor(Tone.INK if count == 1 else Tone.WHITE), anchor=(0.5, 0.5))
                    figure.setFont(self.small)
                    figure.setPos(x + 0.5, y + 0.5)
                    self.plot.addItem(figure)

    def _frame(self) -> None:
        if heat := self.heat:
            room = self.plot.vb.size()
            self.plot.setXRange(0, max(len(heat.trainees), room.width() / LARGEST_CELL_PX), padding=0)
            self.plot.setYRange(0, max(len(heat.rules), room.height() / LARGEST_CELL_PX), padding=0)
            for side in ("left", "top"):
                self.plot.getAxis(side).picture = None
                self.plot.getAxis(side).update()

    def _rule_ticks(self, *_: float) -> Ticks:
        return self._ticks([str(rule.title) for rule in self.heat.rules] if self.heat else [], RULE_PX)

    def _name_ticks(self, *_: float) -> Ticks:
        trainees = self.heat.trainees if self.heat else {}
        names = list(trainees.values())
        return self._ticks(
            [f"{seat} {name}" if names.count(name) > 1 else name for seat, name in trainees.items()], NAME_PX
        )

    def _ticks(self, names: list[str], most_px: int) -> Ticks:
        metrics, right = QFontMetrics(self.small), Qt.TextElideMode.ElideRight
        return [(index + 0.5, metrics.elidedText(name, right, most_px)) for index, name in enumerate(names)]


def _colour(heat: Heat, seat: int, rule: str) -> str:
    if count := heat.missed[seat, rule]:
        return MISSED[min(count, len(MISSED)) - 1]
    return KEPT if (seat, rule) in heat.kept else UNTRIED
