"""The colour-blind setting: each colour of lamp has a mark of its own, the same wherever the lamp is.

White is the plain one. The marks are this program's, and no real lamp carries them.
"""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF, QTransform
from PySide6.QtWidgets import QApplication, QWidget

from signalbox.gui.kit.artwork import INK, Colour, disc, pen

_shown = False


def _figure(*corners: tuple[float, float]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
    return path


def _bar(width: float, height: float) -> QPainterPath:
    path = QPainterPath()
    path.addRect(QRectF(-width / 2, -height / 2, width, height))
    return path


# For a lamp of radius 1. Red's is white, since to some eyes red is nearly as dark as an unlit glass.
_MARKS = {
    Colour.RED: (QTransform().rotate(45).map(_bar(1.6, 0.4).united(_bar(0.4, 1.6))), QColor("white")),
    Colour.YELLOW: (_figure((0, -0.8), (0.7, 0.5), (-0.7, 0.5)), INK),
    Colour.GREEN: (_bar(0.5, 1.6), INK),
    Colour.BLUE: (_figure((0, -0.8), (0.8, 0), (0, 0.8), (-0.8, 0)), QColor("white")),
    Colour.AMBER: (disc(QPointF(), 0.42), INK),
    Colour.VIOLET: (_bar(1.2, 1.2).subtracted(_bar(0.6, 0.6)), INK),
}


def shapes_shown() -> bool:
    return _shown


def show_shapes(shown: bool) -> None:
    global _shown
    if shown != _shown:
        _shown = shown
        for widget in QApplication.allWidgets():
            # Before PySide 6.10.1, a list's own update() wants an index.
            QWidget.update(widget)


def mark_lamp(painter: QPainter, centre: QPointF, radius: float, colour: Colour, bead: bool = False) -> None:
    """A slit is too narrow for a mark, so it is given a `bead` to carry one."""
    if not _shown or colour is Colour.WHITE:
        return
    figure, ink = _MARKS[colour]
    painter.save()
    painter.translate(centre)
    painter.scale(radius, radius)
    if bead:
        painter.setPen(pen(INK, 0.2))
        painter.setBrush(QColor(colour))
        painter.drawEllipse(QPointF(), 1, 1)
    painter.fillPath(figure, ink)
    painter.restore()
