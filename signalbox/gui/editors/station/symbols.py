"""The editor's symbols. Each is drawn heading along x, with the track on y = 0, in pixels at the usual zoom."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.roads import ends_of, frames_of
from signalbox.authoring.station.sheet import heading
from signalbox.gui.editors.station.view import FIRST_SCALE, CanvasView
from signalbox.gui.kit.artwork import Colour, pen
from signalbox.gui.kit.theme import Tone
from signalbox.layout.geometry.shapes import Frame, frame_along, length_of
from signalbox.layout.model.schema import EndEntry, SignalEntry
from signalbox.layout.model.track import Side, SignalKind, Traffic

SIGNAL_ASIDE, SIGNAL_LENGTH = 12, 24
_LIGHTS: dict[SignalKind, tuple[str, ...]] = {
    SignalKind.HOME: (Colour.RED, Colour.RED),
    SignalKind.STARTER: (Colour.RED,),
    SignalKind.DISTANT: (Colour.YELLOW,),
    SignalKind.BLOCK: (Colour.GREEN,),
}


class Symbols:
    def __init__(self, draft: Draft, view: CanvasView) -> None:
        self._draft, self._view = draft, view
        self.size = min(max(view.scale / FIRST_SCALE, 0.3), 1.3)
        # Signals that share a place stand one behind the other.
        self._ranks: dict[str, int] = {}
        places: dict[tuple[str, str, Side], int] = {}
        for name, signal in draft.signals.items():
            place = signal.node, signal.into, signal.side
            places[place] = self._ranks[name] = places.get(place, -1) + 1

    def polyline(self, track: str) -> QPolygonF:
        return QPolygonF([self._view.pixel(place) for place in self._draft.line(track)])

    def frame(self, ref: Ref) -> Frame | None:
        """In pixels: the middle of its symbol, and its heading."""
        draft = self._draft
        if ref.table == "tracks":
            place, way = frame_along(draft.line(ref.name), length_of(draft.line(ref.name)) / 2)
        elif ref.table == "crossings":
            start, end = ends_of(draft, ref.name)
            road = Frame.between(start, end).moved(math.dist(start, end) / 2)
            across = road.heading[1], -road.heading[0]
            place, way = frames_of(draft, ref.name)[0] if start == end else (road.origin, across)
        elif node := draft.node_of(ref):
            arm = draft.signals[ref.name].into if ref.table == "signals" else next(iter(draft.arms.get(node, ())), None)
            place, way = draft.nodes[node], heading(draft, node, arm) if arm else (1, 0)
        else:
            return None
        way = max(way, (-way[0], -way[1])) if ref.table == "derailers" else way
        pixel = self._view.pixel(place)
        frame = Frame((pixel.x(), pixel.y()), way)
        if ref.table != "signals":
            return frame
        aside = SIGNAL_ASIDE if draft.signals[ref.name].side is Side.RIGHT else -SIGNAL_ASIDE
        return frame.moved((0.5 - self._ranks[ref.name]) * SIGNAL_LENGTH * self.size, aside * self.size)

    def paint(self, painter: QPainter, ref: Ref, frame: Frame, ink: QColor | str = Tone.INK) -> None:
        with self._at(painter, frame, ink):
            match ref.table:
                case "signals":
                    _signal(painter, self._draft.signals[ref.name])
                case "ends":
                    _end(painter, self._draft.ends[ref.name])
                case "derailers":
                    painter.setBrush(QColor(Tone.AMBER))
                    painter.drawPolygon([QPointF(-6, 0), QPointF(6, 0), QPointF(0, -10)])
                case "crossings":
                    _road(painter, math.dist(*ends_of(self._draft, ref.name)) / 2 * self._view.scale / self.size)
                case "points" | "diamonds":
                    painter.drawEllipse(QPointF(), 3.5, 3.5)
                    if ref.table == "diamonds" and (slip := self._draft.diamonds[ref.name].slip):
                        painter.drawLines([QLineF(-7, y, 7, y) for y in (-8, 8)[: 1 + (slip == "double")]])
                case "nodes" if len({self._draft.tracks[t].circuit for t in self._draft.arms.get(ref.name, ())}) > 1:
                    painter.fillRect(QRectF(-1.5, -4, 3, 8), QColor(Tone.WHITE))
                    painter.drawLines([QLineF(x, -4.5, x, 4.5) for x in (-2, 2)])
                case "nodes":
                    painter.drawEllipse(QPointF(), 2.2, 2.2)

    @contextmanager
    def _at(self, painter: QPainter, frame: Frame, ink: QColor | str) -> Iterator[None]:
        painter.save()
        painter.translate(*frame.origin)
        painter.rotate(math.degrees(math.atan2(frame.heading[1], frame.heading[0])))
        painter.scale(self.size, self.size)
        painter.setPen(pen(ink, 1.4))
        painter.setBrush(QColor(Tone.WHITE))
        yield
        painter.restore()


def _signal(painter: QPainter, signal: SignalEntry) -> None:
    foot = -SIGNAL_LENGTH / 2
    painter.drawLines([QLineF(foot, -4, foot, 4), QLineF(foot, 0, 0, 0)])
    lights = _LIGHTS.get(signal.kind, ())
    for index, colour in enumerate(lights):
        painter.setBrush(QColor(colour))
        head = QRectF(9 * index - 4 * len(lights) + 2, -4.5, 9, 9)
        painter.drawRect(head) if signal.side is Side.RIGHT else painter.drawEllipse(head)
    if signal.kind is SignalKind.SHUNT:
        painter.drawPolygon([QPointF(-4, -4.5), QPointF(-4, 4.5), QPointF(5, 4.5)])
    elif signal.kind is SignalKind.HIGH_SHUNT:
        painter.drawPolygon([QPointF(0, 0), QPointF(5, -5), QPointF(10, 0), QPointF(5, 5)])
    elif not lights:
        painter.setBrush(painter.pen().color() if signal.kind is SignalKind.SHUNT_LIMIT else QColor(Tone.WHITE))
        painter.drawRect(QRectF(-3, -3.5, 8, 7))


def _road(painter: QPainter, half_span: float) -> None:
    """From its middle to its outermost track on either side."""
    reach = half_span + 13
    painter.drawLines([QLineF(x, -reach, x, reach) for x in (-4, 4)])
    painter.setPen(pen(Colour.RED, 2, Qt.PenCapStyle.FlatCap))
    painter.drawLines([QLineF(-4, y, 4, y) for y in (4 - reach, reach - 4)])


def _end(painter: QPainter, end: EndEntry) -> None:
    """The heading is into the station."""
    if end.kind == "buffer":
        painter.setPen(pen(painter.pen().color(), 2.6, Qt.PenCapStyle.SquareCap))
        painter.drawPolyline([QPointF(-4, -6), QPointF(0, -6), QPointF(0, 6), QPointF(-4, 6)])
        return
    painter.setBrush(QColor(Tone.ACCENT))
    if end.traffic is not Traffic.IN:
        painter.drawPolygon([QPointF(-2, -5), QPointF(-11, 0), QPointF(-2, 5)])
    if end.traffic is not Traffic.OUT:
        painter.drawPolygon([QPointF(1, -5), QPointF(10, 0), QPointF(1, 5)])
