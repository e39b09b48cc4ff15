"""The painted steel top of the desk, which carries the plates and scales them to the room it has."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.banco.plates import FIELD_HEIGHT, HINT_HEIGHT, Plate
from signalbox.gui.kit.artwork import INK, Art, Typeface, draw_art, engrave, faded, pen, rounded, square

GAP, PADDING, TITLE_HEIGHT = 5, 5, 18
PLATE_HEIGHT = TITLE_HEIGHT + FIELD_HEIGHT + 3
HEIGHT = PLATE_HEIGHT + 2 * GAP
SMALLEST_SCALE, SMALLEST_SCALE_TO_AVOID_SCROLLING, LARGEST_SCALE = 0.7, 0.86, 1.8
MOST_SPREAD = 1.3


class Surface(QWidget):
    def __init__(self, plates: list[Plate]) -> None:
        super().__init__()
        self._plates = plates
        self._rects: list[QRectF] = []
        self._scale = 1.0
        self.least_width = sum(plate.width + 2 * PADDING + GAP for plate in plates) + GAP
        for plate in plates:
            for control, _ in plate.controls:
                control.setParent(self)

    def fits(self, room: QSize) -> bool:
        return self.least_width * self._scale_for(room) <= room.width() + 0.5

    def arrange(self, room: QSize) -> None:
        self._scale = scale = self._scale_for(room)
        self.resize(max(round(self.least_width * scale), room.width()), max(int(HEIGHT * scale), room.height()))
        spare = self.width() / scale - self.least_width
        stretch = 1 + spare / sum(plate.width for plate in self._plates)
        left, top = float(GAP), (self.height() / scale - PLATE_HEIGHT) / 2
        self._rects = []
        for plate in self._plates:
            rect = QRectF(left, top, plate.width * stretch + 2 * PADDING, PLATE_HEIGHT)
            self._rects.append(rect)
            left = rect.right() + GAP
            for control, place in plate.controls:
                off_centre = (place.x() + control.face.width() / 2 - plate.field_width / 2) * min(stretch, MOST_SPREAD)
                corner = QPointF(
                    rect.center().x() + off_centre - control.face.width() / 2, top + TITLE_HEIGHT + place.y()
                )
                control.setGeometry(QRectF(corner * scale, control.face.size() * scale).toRect())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            steel = QLinearGradient(0, 0, 0, self.height())
            steel.setStops([(0, QColor("#4b5951")), (0.03, QColor("#6b7b71")), (1, QColor("#56655c"))])
            painter.fillRect(event.rect(), steel)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(self._scale, self._scale)
            exposed = painter.transform().inverted()[0].mapRect(QRectF(event.rect())).adjusted(-3, 0, 3, 0)
            for plate, rect in zip(self._plates, self._rects, strict=False):
                if rect.intersects(exposed):
                    _paint_plate(painter, plate, rect)

    def _scale_for(self, room: QSize) -> float:
        by_height = min(max(room.height() / HEIGHT, SMALLEST_SCALE), LARGEST_SCALE)
        by_width = room.width() / self.least_width
        return min(by_height, by_width if by_width >= SMALLEST_SCALE_TO_AVOID_SCROLLING else 1)


def _paint_plate(painter: QPainter, plate: Plate, rect: QRectF) -> None:
    painter.fillPath(rounded(rect.translated(0.8, 1.6), 4), faded(INK, 90))
    enamel = QLinearGradient(rect.topLeft(), rect.bottomLeft())
    enamel.setStops([(0, QColor("#b4c1b4")), (0.5, QColor("#a6b5a8")), (1, QColor("#97a79a"))])
    painter.setPen(pen("#39443e", 0.8))
    painter.setBrush(enamel)
    painter.drawRoundedRect(rect, 4, 4)
    painter.setPen(pen(faded("white", 130), 0.8))
    painter.drawLine(rect.topLeft() + QPointF(4, 1), rect.topRight() + QPointF(-4, 1))
    for x in (rect.left() + 7.5, rect.right() - 7.5):
        draw_art(painter, Art.SCREW, square(QPointF(x, rect.top() + 8), 9))
    title = QRectF(rect.left() + 14, rect.top() + 1, rect.width() - 28, TITLE_HEIGHT - 3)
    words = str(plate.title).upper()
    engrave(painter, title.translated(0, 0.8), words, 10.5, faded("white", 130))
    engrave(painter, title, words, 10.5, QColor("#26302b"))
    if plate.hint:
        hint = QRectF(rect.left() + 5, rect.bottom() - HINT_HEIGHT - 3, rect.width() - 10, HINT_HEIGHT)
        engrave(painter, hint, str(plate.hint), 10.5, QColor("#1d2521"), Typeface.PLAIN)
