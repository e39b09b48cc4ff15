"""A quadro small enough for a wall of them: its tracks, locked paths, occupied circuits and clear signals."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from signalbox.gui.desk.quadro.figures import polyline
from signalbox.gui.desk.quadro.lamps import Lamps
from signalbox.gui.desk.quadro.reading import read_plant
from signalbox.gui.kit.artwork import Colour
from signalbox.gui.kit.theme import Tone
from signalbox.layout.geometry.board import lay_out_board
from signalbox.layout.loading import Layout
from signalbox.railway.railway import Railway

UNLIT = "#6f7f76"
FAULT = "#ff8af0"
# A station is long and thin, so it is drawn taller than it is, but not so tall that its tracks seem unrelated.
MOST_HEIGHTENING = 3.0


class Miniature:
    def __init__(self, layout: Layout) -> None:
        self._board = board = lay_out_board(layout)
        self._lamps = Lamps(board)
        self._lines = {track: polyline(strip.line) for track, strip in board.strips.items()}
        self._plan = QPainterPath()
        for line in self._lines.values():
            self._plan.addPolygon(line)

    def paint(self, painter: QPainter, rect: QRectF, railway: Railway) -> None:
        reading = read_plant(railway.interlocking, self._board, self._lamps)
        to_window, weight = self._fitted(rect), min(max(rect.width() / 130, 1.1), 3)
        painter.strokePath(to_window.map(self._plan), _pen(UNLIT, weight))
        for track, lamp in self._lamps.strips.items():
            if light := reading.lights.get(lamp):
                painter.setPen(_pen(light.colour, 2 * weight))
                painter.drawPolyline(to_window.map(self._lines[track]))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(Colour.GREEN))
        for repeater, shown in reading.signals.items():
            if shown.aspect.proceed and repeater.symbol.signal.id in railway.layout.table.of_signal:
                painter.drawEllipse(to_window.map(QPointF(*repeater.symbol.foot.at(0))), 2 * weight, 2 * weight)
        painter.setPen(_pen(FAULT, 1.4 * weight))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for fault in railway.failures.injected:
            if self._board.areas.get(fault.item):
                painter.drawEllipse(to_window.map(QPointF(*self._board.place_of(fault.item))), 4 * weight, 4 * weight)
        if not railway.interlocking.wires.powered:
            painter.setPen(_pen(Tone.AMBER, weight))
            painter.drawLine(rect.bottomLeft(), rect.topRight())

    def _fitted(self, rect: QRectF) -> QTransform:
        plan = self._plan.boundingRect()
        across = rect.width() / max(plan.width(), 1)
        down = min(rect.height() / max(plan.height(), 1), across * MOST_HEIGHTENING)
        to_window = QTransform.fromTranslate(rect.center().x(), rect.center().y()).scale(across, down)
        return to_window.translate(-plan.center().x(), -plan.center().y())


@lru_cache(maxsize=16)
def miniature_of(layout: Layout) -> Miniature:
    return Miniature(layout)


def _pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
