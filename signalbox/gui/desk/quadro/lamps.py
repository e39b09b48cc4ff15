"""Every lamp of the board, by what it shows."""

import math
from collections.abc import Sequence
from functools import cached_property

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from signalbox.gui.desk.quadro.figures import outline, rect_of
from signalbox.gui.desk.quadro.repeaters import DARK_GLASS, Repeater
from signalbox.gui.kit.artwork import INK, Colour, Light, disc, pen, shine
from signalbox.gui.kit.lamp_shapes import mark_lamp, shapes_shown
from signalbox.layout.geometry.board import Board
from signalbox.layout.geometry.shapes import Box, Frame
from signalbox.layout.geometry.strips import SLIT_WIDTH, Slit
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.track import BOARD_KINDS, BlockKind, PointsId, Position, TrackId

MARK_RADIUS = 4.2
# Wider than the track, so that an occupied circuit differs from a locked one even in outline.
RED_BEAD_RADIUS = 6
_SHIELD = ((-4.6, -5.4), (0.6, -5.4), (5, 0), (0.6, 5.4), (-4.6, 5.4))
_ARROW = ((-9, -3), (0, -3), (0, -7), (9, 0), (0, 7), (0, 3), (-9, 3))


class Lamp:
    """A glass of any shape. One that stands on the bare tiles has a black rim."""

    def __init__(self, glass: QPainterPath, rimmed: bool = False) -> None:
        self.glass = glass
        self.rimmed = rimmed
        self.rect = glass.boundingRect().adjusted(-5, -5, 5, 5)

    def paint_unlit(self, painter: QPainter) -> None:
        painter.setPen(pen(INK, 1.6) if self.rimmed else Qt.PenStyle.NoPen)
        painter.setBrush(DARK_GLASS)
        painter.drawPath(self.glass)

    def paint_lit(self, painter: QPainter, light: Light) -> None:
        shine(painter, self.glass, light.colour, 0.1 if self.rimmed else 2.2)
        if self.rimmed:
            painter.strokePath(self.glass, pen(INK, 1.6))
        if shapes_shown():
            self._mark(painter, light)

    def _mark(self, painter: QPainter, light: Light) -> None:
        mark_lamp(painter, self.rect.center(), MARK_RADIUS, light.colour)


class Slits(Lamp):
    """A row of slits that light together."""

    def __init__(self, slits: Sequence[Slit]) -> None:
        path = QPainterPath()
        for (x, y), (end_x, end_y) in slits:
            share = SLIT_WIDTH / 2 / (math.hypot(end_x - x, end_y - y) or 1)
            dx, dy = (end_y - y) * share, (x - end_x) * share
            path.moveTo(x + dx, y + dy)
            path.lineTo(end_x + dx, end_y + dy)
            path.lineTo(end_x - dx, end_y - dy)
            path.lineTo(x - dx, y - dy)
            path.closeSubpath()
        super().__init__(path)
        self._slits = slits

    def _mark(self, painter: QPainter, light: Light) -> None:
        radius = RED_BEAD_RADIUS if light.colour is Colour.RED else MARK_RADIUS
        for start, end in self._slits:
            mark_lamp(painter, (QPointF(*start) + QPointF(*end)) / 2, radius, light.colour, bead=True)


class Lamps:
    def __init__(self, board: Board) -> None:
        self.strips: dict[TrackId, Lamp] = {
            track: Slits(strip.slits) for track, strip in board.strips.items() if strip.slits
        }
        self.blades: dict[tuple[PointsId, Position], Lamp] = {
            (blade.points, blade.position): Slits([blade.slit]) for blade in board.blades
        }
        for symbol in board.derailers:
            # On the rail it bars the track, and so does its lamp.
            name, frame = symbol.derailer.id, symbol.frame
            self.blades[name, Position.NORMAL] = Slits([Slit(frame.at(0, -7), frame.at(0, 7))])
            self.blades[name, Position.REVERSE] = Slits([Slit(frame.at(-7), frame.at(7))])
        self.scudetti = [(s.routes, Lamp(outline(s.centre, *_SHIELD), rimmed=True)) for s in board.scudetti]
        self.arrows = {
            (plate.line.id, direction): Lamp(outline(frame, *_ARROW))
            for plate in board.line_plates
            for direction, frame in plate.arrows.items()
            if plate.line.block is not BlockKind.TELEPHONE
        }
        self.announcers = {
            plate.line.id: Lamp(disc(QPointF(plate.announcer.left + 9, plate.announcer.centre[1]), 5.5))
            for plate in board.line_plates
            if plate.announcer
        }
        self.beside_labels = {
            label.item: Lamp(_key(label.lamp) if label.item.kind is ItemKind.POINTS else _lens(label.lamp), True)
            for label in board.labels
            if label.item and label.lamp
        }
        self.symbols = [Repeater(symbol) for symbol in board.signals]
        self.repeaters = {r.symbol.signal.id: r for r in self.symbols if r.symbol.signal.kind not in BOARD_KINDS}

    @cached_property
    def all(self) -> list[Lamp]:
        groups = (self.strips, self.blades, self.arrows, self.announcers, self.beside_labels)
        return [lamp for group in groups for lamp in group.values()] + [lamp for _, lamp in self.scudetti]


def _lens(box: Box) -> QPainterPath:
    return disc(rect_of(box).center(), 5)


def _key(box: Box) -> QPainterPath:
    x, y = box.centre
    shaft = outline(Frame((x, y), (1, 0)), (-2, -2), (8, -2), (8, 4.5), (3.8, 4.5), (3.8, 2), (-2, 2))
    return disc(QPointF(x - 3.2, y), 4.8).united(shaft)
