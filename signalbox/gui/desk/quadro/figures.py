"""The board's figures as Qt draws them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF, QTransform

from signalbox.layout.geometry.shapes import Box, Frame
from signalbox.layout.model.track import Point


def rect_of(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def polyline(points: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])


def outline(frame: Frame, *corners: Point) -> QPainterPath:
    """A closed figure whose corners are given along and across a frame."""
    path = QPainterPath()
    path.addPolygon(polyline(frame.at(*corner) for corner in corners))
    path.closeSubpath()
    return path


@contextmanager
def within(painter: QPainter, frame: Frame) -> Iterator[None]:
    """Paint with x along the frame and y across it."""
    (x, y), (dx, dy) = frame
    painter.save()
    painter.setTransform(QTransform(dx, dy, -dy, dx, x, y), combine=True)
    yield
    painter.restore()
