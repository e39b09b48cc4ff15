"""Every lamp of the board, by what it shows."""

from collections.abc import Iterable
from functools import cached_property

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from signalbox.gui.artwork import INK, Light, disc, pen, shine
from signalbox.gui.quadro.figures import outline, polyline, rect_of
from signalbox.gui.quadro.repeaters import DARK_GLASS, Repeater
from signalbox.layout.geometry.board import Board
from signalbox.layout.geometry.shapes import Box, Frame
from signalbox.layout.geometry.strips import SLIT_WIDTH, Slit
from signalbox.layout.items import ItemKind
from signalbox.layout.model import BOARD_KINDS, BlockKind, Position

_SHIELD = ((-4.6, -5.4), (0.6, -5.4), (5, 0), (0.6, 5.4), (-4.6, 5.4))
_ARROW = ((-9, -3), (0, -3), (0, -7), (9, 0), (0, 7), (0, 3), (-9, 3))


class Lamp:
    """A glass of any shape. One that stands on the bare tiles has a black rim."""

    def __init__(self, glass: QPainterPath, rimmed: bool = False) -> None:
        self.glass = glass
        self.rimmed = rimmed
        self.rect = glass.boundingRect().adjusted(-2, -2, 2, 2)

    def paint_unlit(self, painter: QPainter) -> None:
        painter.setPen(pen(INK, 1.6) if self.rimmed else Qt.PenStyle.NoPen)
        painter.setBrush(DARK_GLASS)
        painter.drawPath(self.glass)

    def paint_lit(self, painter: QPainter, light: Light) -> None:
        shine(painter, self.glass, light.colour, 0.1 if self.rimmed else 2.2)
        if self.rimmed:
            painter.strokePath(self.glass, pen(INK, 1.6))


class Lamps:
    def __init__(self, board: Board) -> None:
        self.strips = {track: Lamp(_slits(strip.slits)) for track, strip in board.strips.items() if strip.slits}
        self.blades = {(blade.points, blade.position): Lamp(_slits([blade.slit])) for blade in board.blades}
        for symbol in board.derailers:
            # On the rail it bars the track, and so does its lamp.
            name, frame = symbol.derailer.id, symbol.frame
            self.blades[name, Position.NORMAL] = Lamp(_slits([Slit(frame.at(0, -7), frame.at(0, 7))]))
            self.blades[name, Position.REVERSE] = Lamp(_slits([Slit(frame.at(-7), frame.at(7))]))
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


def _slits(slits: Iterable[Slit]) -> QPainterPath:
    path = QPainterPath()
    for start, end in slits:
        first, last = Frame.between(start, end), Frame.between(end, start)
        half = SLIT_WIDTH / 2
        path.addPolygon(polyline([first.at(0, -half), last.at(0, half), last.at(0, -half), first.at(0, half)]))
        path.closeSubpath()
    return path


def _lens(box: Box) -> QPainterPath:
    return disc(rect_of(box).center(), 5)


def _key(box: Box) -> QPainterPath:
    x, y = box.centre
    shaft = outline(Frame((x, y), (1, 0)), (-2, -2), (8, -2), (8, 4.5), (3.8, 4.5), (3.8, 2), (-2, 2))
    return disc(QPointF(x - 3.2, y), 4.8).united(shaft)
