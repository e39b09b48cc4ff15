"""The plan on its grid, painted once for each draft and view, with where each item was put."""

import math
from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from signalbox.authoring.station.draft import TABLES, Ref
from signalbox.authoring.station.review import RemarkSeverity, StationRemark
from signalbox.authoring.station.roads import ends_of
from signalbox.authoring.station.sheet import Sheet
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.symbols import Symbols
from signalbox.gui.editors.station.view import CanvasView
from signalbox.gui.kit.artwork import Typeface, engrave, lettering_width, pen
from signalbox.gui.kit.theme import Tone
from signalbox.layout.geometry.room import Room, boxes_near
from signalbox.layout.geometry.shapes import Box, Footprint, Frame, distance_to, pieces

SMALLEST_GRID_PX, SMALLEST_NAMED_PX, SMALLEST_MEASURED_PX = 6, 5, 11
MOST_SYMBOLS, MOST_NAMED_TRACKS, MOST_BADGES = 4000, 500, 60
WIDEST_NAME_PX = 130
REACH_PX, ROAD_PX = 9, 6
BADGE_ROWS = (-38, -56, 38, 56, -74)
PLATFORM = "#d9c9a3"
BADGES = {
    RemarkSeverity.ERROR: Tone.BAD.value,
    RemarkSeverity.WARNING: "#a35a00",
    RemarkSeverity.NOTE: Tone.MUTED.value,
}


def _rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


class Picture:
    def __init__(self, sheet: Sheet, view: CanvasView, remarks: Sequence[StationRemark], pixel_ratio: float) -> None:
        self._sheet, self._draft, self._view = sheet, sheet.draft, view
        self.symbols = Symbols(sheet.draft, view)
        self._tracks = sheet.tracks_in(*view.bounds(40))
        self._spots = dict(self._place_symbols()) if len(self._tracks) <= MOST_SYMBOLS else {}
        self._names: list[tuple[QRectF, Ref]] = []
        self._room = Room()
        self.pixmap = QPixmap(max(round(view.width * pixel_ratio), 1), max(round(view.height * pixel_ratio), 1))
        self.pixmap.setDevicePixelRatio(pixel_ratio)
        self.pixmap.fill(QColor(Tone.WHITE))
        with QPainter(self.pixmap) as self._painter:
            self._paint_grid()
            self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_tracks()
            for ref, frame in self._spots.items():
                self.symbols.paint(self._painter, ref, frame)
            if view.scale >= SMALLEST_NAMED_PX and len(self._tracks) <= MOST_NAMED_TRACKS:
                self._name_everything()
            distinct = {(remark.ref, remark.severity, remark.source, remark.place): remark for remark in remarks}
            for remark in list(distinct.values())[:MOST_BADGES]:
                self._paint_badge(remark)

    def item_at(self, pixel: QPointF) -> Ref | None:
        near = [(math.dist(frame.origin, (pixel.x(), pixel.y())), ref) for ref, frame in self._spots.items()]
        near = [(away + 3 * (ref.table == "nodes"), ref) for away, ref in near if away <= REACH_PX]
        if near:
            return min(near)[1]
        for ref in self._spots:
            road = ends_of(self._draft, ref.name) if ref.table == "crossings" else None
            if road and distance_to(road, self._view.place(pixel)) * self._view.scale <= ROAD_PX:
                return ref
        if track := self._sheet.track_at(self._view.place(pixel), 6 / self._view.scale):
            return Ref("tracks", track)
        return next((ref for rect, ref in self._names if rect.contains(pixel)), None)

    def _place_symbols(self) -> Iterator[tuple[Ref, Frame]]:
        draft, tracks = self._draft, set(self._tracks)
        plain = (Ref("nodes", n) for n in draft.nodes if n not in draft.ends and n not in draft.junctions)
        for ref in (*plain, *(Ref(table, name) for table in TABLES[2:] for name in draft.table(table))):
            node = draft.node_of(ref)
            sites = () if node else draft.crossings[ref.name].sites
            seen = self._view.shows(draft.nodes[node], 40) if node else any(site.track in tracks for site in sites)
            if seen and (frame := self.symbols.frame(ref)):
                yield ref, frame

    def _paint_grid(self) -> None:
        view = self._view
        if view.scale < SMALLEST_GRID_PX:
            return
        left, top, right, bottom = view.bounds()
        # Every third row is marked, since parallel tracks draw best three apart.
        for y in range(math.ceil(top), math.ceil(bottom)):
            self._painter.setPen(QColor("#eef1ed" if y % 3 else "#dbe1da"))
            self._painter.drawLine(QLineF(view.pixel((left, y)), view.pixel((right, y))))
        self._painter.setPen(QColor("#eef1ed"))
        for x in range(math.ceil(left), math.ceil(right)):
            self._painter.drawLine(QLineF(view.pixel((x, top)), view.pixel((x, bottom))))

    def _paint_tracks(self) -> None:
        painter, size, draft = self._painter, self.symbols.size, self._draft
        lines = {name: self.symbols.polyline(name) for name in self._tracks}
        painter.setPen(pen(PLATFORM, 13 * size, Qt.PenCapStyle.FlatCap))
        for name, line in lines.items():
            track = draft.tracks[name]
            if track.platform or (track.receiving and track.platform is None):
                painter.drawPolyline(line)
        painter.setPen(pen(Tone.SLATE, 3.4 * size))
        for line in lines.values():
            painter.drawPolyline(line)
        # The reverse leg is broken by its points, as the blades would leave it.
        painter.setPen(pen(Tone.WHITE, 4.4 * size, Qt.PenCapStyle.FlatCap))
        for ref in self._spots:
            if ref.table == "points":
                leg = self._pieces(draft.points[ref.name].reverse, draft.node_of(ref))
                for frame, length in leg[:1] if leg and leg[0][1] > 16 * size else ():
                    painter.drawLine(QPointF(*frame.at(8 * size)), QPointF(*frame.at(min(12 * size, length))))

    def _pieces(self, track: str, node: str | None = None) -> list[tuple[Frame, float]]:
        pixels = map(self._view.pixel, self._draft.line(track, node))
        return pieces([(pixel.x(), pixel.y()) for pixel in pixels])

    def _name_everything(self) -> None:
        draft, size = self._draft, self.symbols.size
        for name in self._tracks:
            for frame, length in self._pieces(name):
                if length < 3 * self._view.width and (frame.level or length < self._view.height):
                    self._room.take(frame.patch(0, length, 2))
        for ref, frame in self._spots.items():
            self._room.take(frame.patch(-12 * size, 12 * size, 5 * size) if ref.table == "signals" else _dot(frame))
        for ref, frame in sorted(self._spots.items(), key=lambda spot: spot[0].table != "signals"):
            x, y = frame.origin
            if ref.table == "signals":
                node = self._view.pixel(draft.nodes[draft.signals[ref.name].node])
                self._name(ref, ref.name, (x, y + math.copysign(7 + 6 * size, y - node.y())))
            elif ref.table == "ends" and draft.ends[ref.name].kind == "line":
                self._name(ref, f"{draft.ends[ref.name].to or '?'} ({ref.name})", (x, y + 16), Tone.ACCENT)
            elif ref.table == "crossings":
                foot = self._view.pixel(max(ends_of(draft, ref.name), key=lambda end: end[1]))
                self._name(ref, ref.name, (foot.x(), foot.y() + 20), Tone.ACCENT)
            elif ref.table not in ("nodes", "ends"):
                self._name(ref, ref.name, (x, y + 12), Tone.ACCENT)
        self._name_tracks()

    def _name_tracks(self) -> None:
        draft, named = self._draft, set[tuple[str, str]]()
        runs = ((max(found, key=lambda p: (p[0].level, p[1])), n) for n in self._tracks if (found := self._pieces(n)))
        for (frame, length), name in sorted(runs, key=lambda run: (not run[0][0].level, -run[0][1])):
            track, ref, (x, y) = draft.tracks[name], Ref("tracks", name), frame.at(length / 2)
            if track.receiving and ("receiving", track.receiving) not in named:
                named.add(("receiving", track.receiving))
                size = 12 if self._view.scale >= SMALLEST_MEASURED_PX else 9
                box = Box.centred((x, y), min(lettering_width(track.receiving, size) + 10, WIDEST_NAME_PX), size + 3)
                self._plate(box, track.receiving, Tone.ACCENT, size)
            if self._view.scale >= SMALLEST_MEASURED_PX:
                width = lettering_width(track.circuit, 9) + 6
                if ("circuit", track.circuit) not in named and width + 8 < length and track.circuit != track.receiving:
                    named.add(("circuit", track.circuit))
                    self._plate(
                        Box.centred(frame.at(length / (4 if track.receiving else 2)), width, 11),
                        track.circuit,
                        Tone.SLATE,
                        9,
                    )
                metres = f"{'≈' * (name in draft.estimated)}{track.length_m:g} m"
                if frame.level and lettering_width(metres, 9, Typeface.PLAIN) < length:
                    places = [(x, y + 14), (x, y - 14)]
                    self._write(ref, metres, [Box.centred(at, lettering_width(metres, 9), 9) for at in places], 9)

    def _name(self, ref: Ref, words: str, near: tuple[float, float], ink: Tone = Tone.INK) -> None:
        """A name that has no room near its item is left to the tooltip, where it cannot be taken for another's."""
        size = 11 if self._view.scale >= SMALLEST_MEASURED_PX else 9
        width = min(lettering_width(words, size), WIDEST_NAME_PX)
        reach = 15 if ref.table == "signals" or size < 11 else 39
        if ref.table == "ends":
            near, reach = (min(max(near[0], width / 2 + 3), self._view.width - width / 2 - 3), near[1]), 54
        boxes = boxes_near(near, width, size - 2, reach)
        self._write(
            ref, words, filter(self._in_view, boxes) if ref.table == "ends" else boxes, size, ink, Typeface.BOLD
        )

    def _in_view(self, box: Box) -> bool:
        return QRectF(0, 0, self._view.width, self._view.height).contains(_rect(box))

    def _write(
        self,
        ref: Ref,
        words: str,
        boxes: Iterable[Box],
        size: int,
        ink: Tone = Tone.MUTED,
        typeface: Typeface = Typeface.PLAIN,
    ) -> None:
        if box := self._room.take_first(boxes):
            engrave(self._painter, _rect(box), words, size, QColor(ink), typeface)
            self._names.append((_rect(box), ref))

    def _plate(self, box: Box, words: str, ground: str, size: int) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(ground))
        self._painter.drawRoundedRect(_rect(box), 3, 3)
        engrave(self._painter, _rect(box), words, size, QColor(Tone.WHITE))

    def _paint_badge(self, remark: StationRemark) -> None:
        frame = self.symbols.frame(remark.ref)
        if frame is None:
            return
        at = self._view.pixel(remark.place) if remark.place else QPointF(*frame.origin)
        if not self._view.shows(self._view.place(at)):
            return
        words, colour = str(remark.source or wording.SEVERITIES[remark.severity]), BADGES[remark.severity]
        width = lettering_width(words, 11) + 10
        boxes = [Box.centred((at.x() + x * width, at.y() + y), width, 16) for y in BADGE_ROWS for x in (0, -0.6, 0.6)]
        box = self._room.take_first(filter(self._in_view, boxes)) or boxes[0]
        self._painter.setPen(pen(colour, 1.6))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawEllipse(at, 13, 13)
        lead = QLineF(QPointF(*box.centre), at)
        lead.setLength(max(lead.length() - 13, 0.1))
        self._painter.drawLine(lead)
        self._plate(box, words, colour, 11)
        self._names.insert(0, (_rect(box), remark.ref))


def _dot(frame: Frame) -> Footprint:
    return Footprint(Box.centred(frame.origin, 8, 8))
