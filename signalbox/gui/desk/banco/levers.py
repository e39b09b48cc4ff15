"""The levette: small rotary levers for points and level crossings. They always turn; the plant may then refuse."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter

from signalbox.gui.desk.banco.control import Click, Control, paint_lens, paint_recess, paint_tag
from signalbox.gui.desk.quadro.reading import FLASHING_YELLOW, WHITE, Wired, crossing_light
from signalbox.gui.desk.quadro.wording import crossing_state, detection
from signalbox.gui.kit.artwork import INK, Art, Light, disc, draw_art, engrave, faded, pen, square
from signalbox.i18n import tr
from signalbox.interlocking.commands import DeskCommand, TurnCrossingLever, TurnLever
from signalbox.layout.model.track import CrossingId, LeverId, Position

WIDTH, HEIGHT = 64, 69
PIVOT = QPointF(WIDTH / 2, 46)
THROW_DEGREES = 52
LEFT, CENTRE, RIGHT = -1, 0, 1


class Notch(NamedTuple):
    letter: str
    command: DeskCommand


class Lever(Control):
    """A click on its left or right turns it that way, and one on its middle brings it back."""

    def __init__(self, railway: Wired, caption: str, notches: dict[int, Notch]) -> None:
        super().__init__(railway, WIDTH, HEIGHT)
        self._caption, self._notches = caption, notches

    def turned(self) -> int:
        raise NotImplementedError

    def lamp(self, side: int) -> Light | None:
        raise NotImplementedError

    def look(self) -> object:
        return self.turned(), [self.shining(self.lamp(side)) for side in self._notches if side]

    def paint_face(self, painter: QPainter) -> None:
        paint_recess(painter, self.face)
        paint_tag(painter, QRectF(1.2, 1, WIDTH - 2.4, 13), self._caption)
        painter.fillPath(disc(PIVOT + QPointF(0.8, 1.2), 19), faded(INK, 60))
        painter.setPen(pen("#4c5450", 0.8))
        painter.setBrush(QColor("#d9dcd6"))
        painter.drawEllipse(PIVOT, 18.5, 18.5)
        for side, notch in self._notches.items():
            angle = math.radians(side * THROW_DEGREES)
            outward = QPointF(math.sin(angle), -math.cos(angle))
            painter.setPen(pen(INK, 1.3))
            painter.drawLine(PIVOT + outward * 14, PIVOT + outward * 18)
            if side:
                paint_lens(painter, QPointF(PIVOT.x() + side * 22, 23), 4.6, self.shining(self.lamp(side)))
            place = QPointF(PIVOT.x() + side * 24.5, 37.5) if side else QPointF(PIVOT.x(), 21)
            engrave(painter, square(place, 12), notch.letter, 10.5 if side else 9)
        draw_art(painter, Art.LEVER, square(PIVOT, 42), self.turned() * THROW_DEGREES)

    def next_click(self, command: DeskCommand) -> Click | None:
        sides = (side for side, notch in self._notches.items() if notch.command == command)
        return next((self.click_at(QPointF(PIVOT.x() + side * 24, 32)) for side in sides), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._turn(min(int(3 * event.position().x() / self.width()), 2) - 1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sides = {notch.letter: side for side, notch in self._notches.items()}
        steps = {Qt.Key.Key_Left: LEFT, Qt.Key.Key_Right: RIGHT}
        if event.key() in steps:
            if not event.isAutoRepeat() and (side := self.turned() + steps[Qt.Key(event.key())]) in self._notches:
                self._turn(side)
        elif event.text().upper() in sides:
            self._turn(sides[event.text().upper()])
        else:
            super().keyPressEvent(event)

    def _turn(self, side: int) -> None:
        self.commanded.emit(self._notches.get(side, self._notches[CENTRE]).command)


class PointsLever(Lever):
    def __init__(self, railway: Wired, lever: LeverId) -> None:
        notches = {
            LEFT: Notch("N", TurnLever(lever, Position.NORMAL)),
            CENTRE: Notch("A", TurnLever(lever, None)),
            RIGHT: Notch("R", TurnLever(lever, Position.REVERSE)),
        }
        super().__init__(railway, lever, notches)
        self.lever = lever
        self._ends = [end.id for end in self.plant.layout.plan.levers[lever]]

    def name(self) -> str:
        return tr("Levetta of points {name}", name=self.lever)

    def explanation(self) -> list[str]:
        turned = {
            LEFT: tr("Turned to N, to hold the points normal."),
            CENTRE: tr("In the centre (A): routes move the points."),
            RIGHT: tr("Turned to R, to hold the points reverse."),
        }[self.turned()]
        ends = (f"{end}: {detection(self.plant, end)}" for end in self._ends if self.plant.wires.powered)
        return [turned, *ends, tr("Click N, A or R to turn it, or use the arrow keys.")]

    def turned(self) -> int:
        position = self.plant.points.levers[self.lever]
        return CENTRE if position is None else LEFT if position is Position.NORMAL else RIGHT

    def lamp(self, side: int) -> Light | None:
        lies = {self.plant.points.detected(end) for end in self._ends}
        if None in lies:
            return FLASHING_YELLOW
        return WHITE if lies == {Position.NORMAL if side == LEFT else Position.REVERSE} else None


class CrossingLever(Lever):
    def __init__(self, railway: Wired, crossing: CrossingId) -> None:
        notches = {
            CENTRE: Notch("A", TurnCrossingLever(crossing, shut=False)),
            RIGHT: Notch("C", TurnCrossingLever(crossing, shut=True)),
        }
        super().__init__(railway, crossing, notches)
        self.crossing = crossing

    def name(self) -> str:
        return tr("Levetta of level crossing {name}", name=self.crossing)

    def explanation(self) -> list[str]:
        return [
            *([crossing_state(self.plant, self.crossing)] if self.plant.wires.powered else []),
            tr("Click C (chiuso) to shut the barriers, or A to leave them to the routes."),
        ]

    def turned(self) -> int:
        return RIGHT if self.crossing in self.plant.crossings.levers_shut else CENTRE

    def lamp(self, side: int) -> Light | None:
        return crossing_light(self.plant, self.crossing)
