"""All of the board that never changes: tiles, track, symbols, lettering and the glass of unlit lamps."""

import math

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap, QTransform

from signalbox.gui.desk.quadro.figures import outline, polyline, rect_of, within
from signalbox.gui.desk.quadro.lamps import Lamps
from signalbox.gui.kit.artwork import (
    INK,
    IVORY,
    Art,
    Typeface,
    art_pixmap,
    draw_art,
    engrave,
    faded,
    pen,
    rounded,
    square,
)
from signalbox.layout.geometry.board import Board
from signalbox.layout.geometry.fittings import BUFFER_HALF_WIDTH, ROAD_HALF_WIDTH, CrossingRoad, LinePlate
from signalbox.layout.geometry.labels import BoardLabel
from signalbox.layout.geometry.lettering import LETTER_SIZE, Lettering
from signalbox.layout.geometry.shapes import Box
from signalbox.layout.geometry.strips import DERAILER_REACH, SLIT_WIDTH, TRACK_WIDTH
from signalbox.layout.model.track import BlockKind, DerailerKind

TILE_COLOUR = QColor("#e2dfd0")
PLATE = QColor("#232728")
SMALLEST_TILE_PX = 5
SMALLEST_LETTER_PX = 4.5
SMALLEST_SLIT_PX = 1.5
_LETTER_COLOURS = {Lettering.CIRCUIT: QColor("#1f5296"), Lettering.SIGNAL: QColor("#8a1810")}
_DERAILERS = {
    DerailerKind.SCARPA: ((-DERAILER_REACH, -4.5), (-3.5, -10), (3.5, -10), (DERAILER_REACH, -4.5)),
    DerailerKind.SBARRA: ((-4.5, -4.5), (-4.5, -10), (4.5, -10), (4.5, -4.5)),
}


def lay_tiles(painter: QPainter, board: Board, to_pixels: QTransform, area: QRect) -> None:
    """In whole pixels, so that the seams stay sharp. Each level track runs through the middle of a row."""
    height = board.pitch / max(round(board.pitch / 28), 1) * to_pixels.m22()
    width = 1.5 * height
    if height < SMALLEST_TILE_PX:
        painter.fillRect(area, TILE_COLOUR)
        return
    tile = art_pixmap(Art.TILE, math.ceil(width), math.ceil(height))
    seam = faded("#8f8b76", min(round(2.2 * height), 70))
    row = QPixmap(area.width(), tile.height())
    row.fill(TILE_COLOUR)
    with QPainter(row) as row_painter:
        for x in _seams(to_pixels.dx(), width, area.width()):
            row_painter.drawPixmap(x, 0, tile)
            row_painter.fillRect(x, 0, 1, tile.height(), seam)
    for y in _seams(to_pixels.dy() - height / 2, height, area.height()):
        painter.drawPixmap(0, y, row)
        painter.fillRect(0, y, area.width(), 1, seam)


def _seams(origin: float, step: float, extent: int) -> list[int]:
    return [round(origin % step + step * index) for index in range(-1, int(extent / step) + 1)]


def engrave_board(painter: QPainter, board: Board, lamps: Lamps, visible: QRectF) -> None:
    """The painter works in board units."""
    seen = Box(visible.left(), visible.top(), visible.right(), visible.bottom()).grown(TRACK_WIDTH)
    detailed = painter.transform().m22() * SLIT_WIDTH >= SMALLEST_SLIT_PX
    for box in board.platforms:
        painter.setPen(pen("#8d7f5a", 0.8))
        painter.setBrush(QColor("#cdbd8e"))
        painter.drawRoundedRect(rect_of(box), 1.5, 1.5)
    for road in board.roads:
        _road(painter, road)
    _track(painter, board, seen)
    for plate in board.line_plates:
        _line_plate(painter, plate)
    for symbol in lamps.symbols:
        if visible.intersects(symbol.rect.adjusted(-16, -16, 16, 16)):
            symbol.paint_unlit(painter)
    for lamp in lamps.all:
        if (lamp.rimmed or detailed) and visible.intersects(lamp.rect):
            lamp.paint_unlit(painter)
    least_size = SMALLEST_LETTER_PX / painter.transform().m22()
    for label in board.labels:
        if LETTER_SIZE[label.lettering] >= least_size and seen.overlaps(label.box):
            _label(painter, label)


def _track(painter: QPainter, board: Board, seen: Box) -> None:
    painter.setPen(pen(INK, TRACK_WIDTH, Qt.PenCapStyle.FlatCap))
    for strip in board.strips.values():
        if seen.overlaps(Box.around(strip.line).grown(1)):
            painter.drawPolyline(polyline(strip.line))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(INK)
    for node, (x, y) in board.nodes.items():
        if len(board.plan.leaving[node]) > 1 and seen.left < x < seen.right:
            painter.drawEllipse(QPointF(x, y), TRACK_WIDTH / 2, TRACK_WIDTH / 2)
    half = TRACK_WIDTH / 2 + 0.4
    painter.setPen(pen(TILE_COLOUR, 1.4, Qt.PenCapStyle.FlatCap))
    painter.drawLines([QLineF(*joint.at(0, -half), *joint.at(0, half)) for joint in board.joints])
    for buffer in board.buffers:
        half = BUFFER_HALF_WIDTH
        painter.fillPath(outline(buffer.frame, (-0.5, -half), (4.5, -half), (4.5, half), (-0.5, half)), INK)
    for symbol in board.derailers:
        upper = _DERAILERS[symbol.derailer.kind]
        painter.fillPath(outline(symbol.frame, *upper, *((along, -across) for along, across in upper[::-1])), INK)


def _road(painter: QPainter, road: CrossingRoad) -> None:
    with within(painter, road.frame):
        painter.fillRect(QRectF(-ROAD_HALF_WIDTH, -road.reach, 2 * ROAD_HALF_WIDTH, 2 * road.reach), QColor("#aaa99f"))
        painter.setPen(pen(INK, 1, Qt.PenCapStyle.FlatCap))
        for x in (0.5 - ROAD_HALF_WIDTH, ROAD_HALF_WIDTH - 0.5):
            painter.drawLine(QLineF(x, -road.reach, x, road.reach))
        stripe = 2 * (ROAD_HALF_WIDTH - 1) / 5
        for y in (5.5 - road.reach, road.reach - 8.5):
            for index in range(5):
                colour = QColor("white" if index % 2 else "#c62a1c")
                painter.fillRect(QRectF(1 - ROAD_HALF_WIDTH + index * stripe, y, stripe, 3), colour)


def _line_plate(painter: QPainter, plate: LinePlate) -> None:
    painter.setPen(pen("#8d918c", 1))
    painter.setBrush(PLATE)
    painter.drawRoundedRect(rect_of(plate.box), 3, 3)
    if plate.announcer:
        engrave(painter, rect_of(plate.announcer).adjusted(17, 0, -1, 0), "A.T.", 11.5, IVORY)
    if plate.line.block is BlockKind.TELEPHONE:
        arrows = Box.around(frame.origin for frame in plate.arrows.values())
        engrave(painter, rect_of(arrows.grown(10)), "TEL.", 11.5, IVORY)


def _label(painter: QPainter, label: BoardLabel) -> None:
    rect, size = rect_of(label.box), LETTER_SIZE[label.lettering]
    if label.lamp:
        rect.setRight(label.lamp.left - 1)
    if label.lettering is Lettering.STATION:
        painter.fillPath(rounded(rect.translated(1, 1.5), 3), faded(INK, 60))
        painter.fillPath(rounded(rect, 3), QColor("#1c2f52"))
        painter.strokePath(rounded(rect.adjusted(2.5, 2.5, -2.5, -2.5), 1.5), pen(IVORY, 0.9))
        for x in (rect.left() + 11, rect.right() - 11):
            draw_art(painter, Art.SCREW, square(QPointF(x, rect.center().y()), 8))
        engrave(painter, rect.adjusted(20, 0, -20, 0), label.words, size, IVORY)
    elif label.lettering is Lettering.LINE_NUMBER:
        painter.setPen(pen(INK, 1.2))
        painter.setBrush(IVORY)
        painter.drawRoundedRect(rect.adjusted(0.6, 0.6, -0.6, -0.6), 8, 8)
        engrave(painter, rect.adjusted(3, 0, -3, 0), label.words, size)
    else:
        colour = _LETTER_COLOURS.get(label.lettering, INK)
        engrave(
            painter,
            rect,
            label.words,
            size,
            colour,
            Typeface.ITALIC if label.lettering is Lettering.CIRCUIT else Typeface.BOLD,
        )
