"""What is drawn over the plan and changes more often than it does."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.sheet import place_along
from signalbox.gui.editors.station.symbols import Symbols
from signalbox.gui.editors.station.tools import Ghost
from signalbox.gui.editors.station.view import CanvasView
from signalbox.gui.kit.artwork import engrave, faded, lettering_width, pen, square
from signalbox.gui.kit.theme import Tone
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model.track import Point
from signalbox.layout.table.route import Route

CHOSEN, LIT, ZONE = "#2f7df6", "#19b866", "#b05cf0"
TAG_FROM_NODE_PX = 44


class Overlay:
    def __init__(self, painter: QPainter, view: CanvasView, draft: Draft, symbols: Symbols) -> None:
        self._painter, self._view, self._draft, self._symbols = painter, view, draft, symbols
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def route(self, route: Route | None) -> None:
        for edges, colour in ((route.path, LIT), (route.zone.edges if route.zone else (), ZONE)) if route else ():
            self._painter.setPen(pen(faded(colour, 150), 9 * self._symbols.size, Qt.PenCapStyle.FlatCap))
            for edge in edges:
                if edge.track in self._draft.tracks:
                    self._painter.drawPolyline(self._symbols.polyline(edge.track))

    def selection(self) -> None:
        painter, radius = self._painter, 4 + 9 * self._symbols.size
        for ref in self._draft.selection:
            if ref.table == "tracks":
                self._mark_track(self._draft, ref.name, self._symbols)
            elif frame := self._symbols.frame(ref):
                painter.setPen(pen(CHOSEN, 1.5))
                painter.setBrush(faded(CHOSEN, 50))
                painter.drawEllipse(QPointF(*frame.origin), radius, radius)
        if len(self._draft.selection) == 1:
            self._tag_neighbours(self._draft.selection[0])

    def ghost(self, ghost: Ghost) -> None:
        painter, view, colour = self._painter, self._view, Tone.BAD if ghost.refused else CHOSEN
        painter.setPen(pen(colour, 3))
        for line in ghost.lines:
            painter.drawPolyline(QPolygonF([view.pixel(place) for place in line]))
        if draft := ghost.draft:
            symbols = Symbols(draft, view)
            for ref in filter(draft.has, draft.selection):
                if ref.table == "tracks":
                    self._mark_track(draft, ref.name, symbols)
                elif frame := symbols.frame(ref):
                    symbols.paint(painter, ref, frame, CHOSEN)
        painter.setPen(pen(colour, 1.5))
        painter.setBrush(faded(colour, 36))
        if ghost.spot:
            painter.drawEllipse(view.pixel(ghost.spot), 5, 5)
        if ghost.band:
            painter.drawRect(QRectF(view.pixel(ghost.band[0]), view.pixel(ghost.band[1])).normalized())

    def caret(self, place: Point) -> None:
        self._painter.drawRect(square(self._view.pixel(place), 16))

    def _mark_track(self, draft: Draft, name: str, symbols: Symbols) -> None:
        self._painter.setPen(pen(faded(CHOSEN, 100), 10 * symbols.size))
        self._painter.drawPolyline(symbols.polyline(name))
        self._painter.setPen(pen(CHOSEN, 1.2))
        self._painter.setBrush(faded(CHOSEN, 50))
        for bend in draft.tracks[name].via:
            self._painter.drawEllipse(self._view.pixel(bend), 4, 4)

    def _tag_neighbours(self, ref: Ref) -> None:
        """The side panel names nodes and tracks by ids that the plan does not otherwise show."""
        draft = self._draft
        if ref.table == "tracks":
            for node in (draft.tracks[ref.name].start, draft.tracks[ref.name].to):
                self._tag(node, self._view.pixel(draft.nodes[node]) - QPointF(0, 15))
        elif ref.table in ("points", "diamonds") and (junction := draft.node_of(ref)):
            for arm in draft.arms[junction]:
                line = draft.line(arm, junction)
                along = min(TAG_FROM_NODE_PX / self._view.scale, length_of(line) * 0.8)
                self._tag(arm, self._view.pixel(place_along(line, along)))

    def _tag(self, words: str, centre: QPointF) -> None:
        width = min(lettering_width(words, 10) + 6, 90)
        rect = QRectF(centre.x() - width / 2, centre.y() - 6.5, width, 13)
        self._painter.setPen(pen(CHOSEN, 1))
        self._painter.setBrush(QColor(Tone.WHITE))
        self._painter.drawRoundedRect(rect, 3, 3)
        engrave(self._painter, rect, words, 10, QColor(Tone.ACCENT))
