"""The picture of the board at one moment, with no widget round it."""

from collections.abc import Iterable
from functools import reduce

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QLinearGradient,
    QPainter,
    QPainterPath,
    QPainterPathStroker,
    QPixmap,
    QRegion,
    QTransform,
)

from signalbox.gui.desk.quadro.engraving import engrave_board, lay_tiles
from signalbox.gui.desk.quadro.figures import polyline, rect_of
from signalbox.gui.desk.quadro.lamps import Lamps
from signalbox.gui.desk.quadro.reading import Reading
from signalbox.gui.kit.artwork import FOCUS, GUIDANCE, INK, IVORY, engrave, faded, lettering_width, pen, rounded
from signalbox.gui.kit.lamp_shapes import shapes_shown
from signalbox.i18n import tr
from signalbox.layout.geometry.board import lay_out_board
from signalbox.layout.geometry.shapes import Box, Footprint
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind

FRAME_PX = 6
RING_MARGIN = 5


class Face:
    def __init__(self, layout: Layout) -> None:
        self.board = lay_out_board(layout)
        self.lamps = Lamps(self.board)
        self._unlit = QPixmap()
        self._picture = QPixmap()
        self._drawn_for: tuple[QTransform, QSize, float, bool] | None = None
        self._drawn = Reading(), True
        self._rings: dict[Item, QPainterPath] = {}

    def picture(self, reading: Reading, beat: bool, to_window: QTransform, size: QSize, pixel_ratio: float) -> QPixmap:
        """The board is engraved again only when the view moves, and a lamp is painted only when it changes."""
        to_pixels = to_window * QTransform.fromScale(pixel_ratio, pixel_ratio)
        if self._drawn_for != (view := (to_window, size, pixel_ratio, shapes_shown())):
            self._drawn_for = view
            self._unlit = self._engraved(to_pixels, size * pixel_ratio)
            self._picture = QPixmap(self._unlit.size())
            stale = [self._unlit.rect()]
        else:
            before, beat_before = self._drawn
            changed = reading.changed_since(before) | set(reading.flashing() if beat != beat_before else ())
            stale = [_pixels(lamp.rect, to_pixels) for lamp in changed]
        self._drawn = reading, beat
        if not stale:
            return self._picture
        with QPainter(self._picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            region = reduce(lambda region, rect: region.united(rect), stale, QRegion())
            painter.setClipRegion(region)
            painter.drawPixmap(0, 0, self._unlit)
            painter.setTransform(to_pixels)
            for lamp, light in reading.lights.items():
                if region.intersects(_pixels(lamp.rect, to_pixels)) and light.shines(beat):
                    lamp.paint_lit(painter, light)
            for repeater, shown in reading.signals.items():
                if region.intersects(_pixels(repeater.rect, to_pixels)):
                    repeater.paint_lit(painter, shown, beat)
        return self._picture

    def _engraved(self, to_pixels: QTransform, size: QSize) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(INK)
        with QPainter(pixmap) as painter:
            lay_tiles(painter, self.board, to_pixels, pixmap.rect())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(to_pixels)
            engrave_board(painter, self.board, self.lamps, to_pixels.inverted()[0].mapRect(QRectF(pixmap.rect())))
        return pixmap

    def ring(self, item: Item) -> QPainterPath:
        """A line round the item, clear of its lamps."""
        if item not in self._rings:
            areas = self.board.areas.get(item, [])
            path = QPainterPath()
            if item.kind is ItemKind.CIRCUIT:
                path = _round_all(areas)
            elif areas:
                rect = QRectF()
                for area in areas:
                    rect = rect.united(rect_of(area.box.grown(RING_MARGIN)))
                path = rounded(rect, 10)
            self._rings[item] = path
        return self._rings[item]

    def paint_rings(self, painter: QPainter, items: Iterable[Item], strong: bool) -> None:
        pixel = 1 / min(painter.transform().m11(), 1)
        for item in items:
            ring = self.ring(item)
            painter.save()
            painter.setClipPath(self._clear_of_labels(ring.boundingRect(), 8 * pixel), Qt.ClipOperation.IntersectClip)
            painter.strokePath(ring, pen(faded(GUIDANCE, 90 if strong else 40), 7 * pixel))
            painter.strokePath(ring, pen(GUIDANCE, 2.4 * pixel))
            painter.restore()

    def _clear_of_labels(self, rect: QRectF, margin: float) -> QPainterPath:
        """A ring passes behind the names, which are what the trainee must read and repeat."""
        room = Box(rect.left(), rect.top(), rect.right(), rect.bottom()).grown(margin)
        path = QPainterPath()
        for box in (room, *(label.box for label in self.board.labels if label.box.overlaps(room))):
            path.addRect(rect_of(box))
        return path

    def paint_pointed_at(self, painter: QPainter, item: Item, boldly: bool) -> None:
        width = (3 if boldly else 1.4) / min(painter.transform().m11(), 1)
        painter.strokePath(self.ring(item), pen(FOCUS if boldly else faded("#1f5296", 170), width))


def _round_all(areas: Iterable[Footprint]) -> QPainterPath:
    stroker, whole = QPainterPathStroker(pen(INK, 2 * RING_MARGIN)), QPainterPath()
    for area in areas:
        patch = QPainterPath()
        patch.addPolygon(polyline(area.ring))
        # A patch is convex, so the outer edge of its thick outline is the largest closed line there.
        edges = stroker.createStroke(patch).simplified().toSubpathPolygons()
        grown = QPainterPath()
        grown.addPolygon(max(edges, key=lambda edge: edge.boundingRect().width()))
        whole = whole.united(grown)
    return whole


def _pixels(rect: QRectF, to_pixels: QTransform) -> QRect:
    return to_pixels.mapRect(rect).toAlignedRect().adjusted(-1, -1, 1, 1)


def paint_frame(painter: QPainter, window: QRect, focused: bool) -> None:
    """The steel surround, and the shadow that it casts on the tiles."""
    rect = QRectF(window)
    shadow = QLinearGradient(0, FRAME_PX, 0, FRAME_PX + 7)
    shadow.setStops([(0, faded(INK, 70)), (1, faded(INK, 0))])
    painter.fillRect(QRectF(0, FRAME_PX, rect.width(), 7), shadow)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for inset, width, colour in (
        (FRAME_PX / 2, FRAME_PX, "#66766c"),
        (1.5, 1, "#93a398"),
        (FRAME_PX - 1.5, 3, FOCUS.name()) if focused else (FRAME_PX - 0.5, 1, "#2f3833"),
    ):
        stroke = pen(colour, width)
        stroke.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        painter.setPen(stroke)
        painter.drawRect(rect.adjusted(inset, inset, -inset, -inset))


def paint_power_cut(painter: QPainter, window: QRect) -> None:
    painter.fillRect(window, faded("#0b1016", 110))
    words = tr("No power: the quadro shows nothing.")
    width = min(lettering_width(words, 15) + 28, window.width() - 20)
    notice = QRectF((window.width() - width) / 2, window.height() - 46, width, 30)
    painter.fillPath(rounded(notice, 4), QColor("#8a1810"))
    engrave(painter, notice.adjusted(8, 0, -8, 0), words, 15, IVORY)
