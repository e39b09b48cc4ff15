"""What the pointer does on the sheet. The mouse and the keyboard both drive these."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station import clipboard, moving, roads
from signalbox.authoring.station.draft import TABLES, Draft, Line, Ref
from signalbox.authoring.station.laying import lay_track
from signalbox.authoring.station.placing import place_line_end, place_signal
from signalbox.authoring.station.sheet import Sheet, on_grid, rounded
from signalbox.authoring.station.strokes import runs_along_track, stroke
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.i18n import text
from signalbox.layout.model.track import Point, SignalKind

Change = Callable[[Draft], object]


class Pointer(NamedTuple):
    place: Point
    """On the grid, before any snapping."""
    reach: float
    """How far from a thing counts as on it, in squares."""
    item: Ref | None
    shift: bool


@dataclass
class Ghost:
    """What would happen, drawn over the plan."""

    spot: Point | None = None
    lines: list[Line] = field(default_factory=list)
    draft: Draft | None = None
    """Its selection is drawn."""
    band: tuple[Point, Point] | None = None
    refused: bool = False


class Tool:
    hint: object = ""

    def __init__(self, opened: OpenStation) -> None:
        self.opened = opened
        self.ghost = Ghost()

    def press(self, pointer: Pointer) -> None:
        pass

    def move(self, pointer: Pointer) -> None:
        pass

    def release(self, pointer: Pointer) -> None:
        pass

    def cancel(self) -> bool:
        """Returns whether anything was under way."""
        self.ghost = Ghost()
        return False

    def _foresee(self, change: Change) -> Draft | None:
        draft = self.opened.draft.copy()
        try:
            change(draft)
        except Refused:
            return None
        return draft


class TrackTool(Tool):
    hint = text("Drag, or click at both ends. For a loop, drag from a track out to the side and back to it.")
    _start: Point | None = None
    _farthest_y = 0.0
    _just_begun = False

    def press(self, pointer: Pointer) -> None:
        self._just_begun = self._start is None
        if self._start is None:
            self._start = self.opened.sheet.snap(pointer.place, pointer.reach)
            self._farthest_y = self._start[1]

    def move(self, pointer: Pointer) -> None:
        sheet, start = self.opened.sheet, self._start
        end = sheet.snap(pointer.place, pointer.reach)
        self.ghost = Ghost(end)
        if start is not None:
            self._farthest_y = max(self._farthest_y, on_grid(pointer.place)[1], key=lambda y: abs(y - start[1]))
            loops = sheet.track_at(start) and sheet.track_at(end)
            line = stroke(sheet, start, end, self._farthest_y if loops else None)
            self.ghost = Ghost(end, [line], refused=runs_along_track(sheet, line))

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        lines, stayed = self.ghost.lines, self.ghost.spot == self._start
        if not (stayed and self._just_begun):
            self.cancel()
            if lines and not stayed:
                self.opened.edit(lambda draft: lay_track(draft, lines[0]))

    def cancel(self) -> bool:
        begun, self._start = self._start is not None, None
        return super().cancel() or begun


class PlacingTool(Tool):
    def __init__(self, opened: OpenStation, place: Callable[[Draft, Point], object], hint: object) -> None:
        super().__init__(opened)
        self._place, self.hint = place, hint
        self._shift = False

    def move(self, pointer: Pointer) -> None:
        spot = self._spot(pointer)
        if (spot, pointer.shift) != (self.ghost.spot, self._shift):
            self._shift = pointer.shift
            draft = self._foresee(self._change(spot)) if spot else None
            self.ghost = Ghost(spot, draft=draft, refused=draft is None)

    def release(self, pointer: Pointer) -> None:
        self._shift = pointer.shift
        self.opened.edit(self._change(self._spot(pointer) or pointer.place))

    def _spot(self, pointer: Pointer) -> Point | None:
        sheet = self.opened.sheet
        spot = sheet.snap_to_track(pointer.place, pointer.reach) or sheet.snap_to_track(
            pointer.place, 2 * pointer.reach
        )
        end = sheet.node_at(pointer.place, 3 * pointer.reach) if self._place is place_line_end else None
        return sheet.draft.nodes[end] if end in sheet.draft.ends and end else spot

    def _change(self, spot: Point) -> Change:
        return lambda draft: self._place(draft, spot)


class SignalTool(PlacingTool):
    def __init__(self, opened: OpenStation, kind: SignalKind) -> None:
        hint = text("Click where it stands. Hold Shift for the other direction, or press R afterwards to turn it.")
        super().__init__(opened, lambda draft, spot: place_signal(draft, kind, spot, self._shift), hint)


class RoadTool(PlacingTool):
    _start: Pointer | None = None

    def __init__(self, opened: OpenStation) -> None:
        hint = text("Drag across all the tracks that the road crosses, or click each of them in a row.")
        super().__init__(opened, roads.place_crossing, hint)

    def press(self, pointer: Pointer) -> None:
        self._start = pointer

    def move(self, pointer: Pointer) -> None:
        if line := self._stroke(pointer):
            draft = self._foresee(lambda draft: roads.draw_road(draft, *line))
            self.ghost = Ghost(lines=[] if draft else [line], draft=draft, refused=draft is None)
        else:
            super().move(pointer)

    def release(self, pointer: Pointer) -> None:
        line = self._stroke(pointer)
        self.cancel()
        if line:
            self.opened.edit(lambda draft: roads.draw_road(draft, *line))
        else:
            super().release(pointer)

    def cancel(self) -> bool:
        begun, self._start = self._start is not None, None
        return super().cancel() or begun

    def _stroke(self, pointer: Pointer) -> tuple[Point, Point] | None:
        """None for a click. A stroke that is nearly upright is made so."""
        if self._start is None or math.dist(self._start.place, pointer.place) <= max(pointer.reach, 1):
            return None
        (x, y), (to_x, to_y) = rounded(self._start.place), rounded(pointer.place)
        return (x, y), (x if abs(to_x - x) <= 1 else to_x, to_y)


class PasteTool(Tool):
    hint = text("Click where the copy goes. A loose end that lands on a track joins it.")

    def __init__(self, opened: OpenStation, copy: Draft, done: Callable[[], object]) -> None:
        super().__init__(opened)
        self._copy, self._done = copy, done
        self._lines = list(Sheet(copy).lines.values())
        self._handle = min(place for line in self._lines for place in (line[0], line[-1]))

    def move(self, pointer: Pointer) -> None:
        dx, dy = self._offset(pointer)
        self.ghost = Ghost(lines=[tuple((x + dx, y + dy) for x, y in line) for line in self._lines])

    def release(self, pointer: Pointer) -> None:
        if self.opened.edit(lambda draft: clipboard.paste(draft, self._copy, self._offset(pointer))):
            self._done()

    def _offset(self, pointer: Pointer) -> Point:
        x, y = self.opened.sheet.snap(pointer.place, pointer.reach)
        return x - self._handle[0], y - self._handle[1]


class SelectTool(Tool):
    hint = text("Click to select and drag to move; Shift adds to the selection. Drag round things to take them all.")
    _pressed: Pointer | None = None
    _bend: tuple[str, int] | None = None
    _dragged = False

    def press(self, pointer: Pointer) -> None:
        selection, item = self.opened.draft.selection, pointer.item
        self._pressed, self._bend, self._dragged = pointer, self._bend_at(pointer), False
        if item and pointer.shift:
            self.opened.select([ref for ref in selection if ref != item] if item in selection else [*selection, item])
        elif item and item not in selection:
            self.opened.select([item])

    def move(self, pointer: Pointer) -> None:
        pressed = self._pressed
        if pressed is None or not (self._dragged or math.dist(pressed.place, pointer.place) > pointer.reach * 0.6):
            return
        self._dragged = True
        if pressed.item is None:
            self.ghost = Ghost(band=(pressed.place, pointer.place))
        elif draft := self._foresee(self._drag(pressed, pointer)):
            nodes = moving.nodes_of(draft, filter(draft.has, draft.selection))
            self.ghost = Ghost(
                lines=[draft.line(t) for t in {t for n in nodes for t in draft.arms.get(n, ())}], draft=draft
            )
        else:
            self.ghost = Ghost(pointer.place, refused=True)

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        pressed, dragged = self._pressed, self._dragged
        self.cancel()
        if pressed is None:
            return
        if dragged and pressed.item:
            self.opened.edit(self._drag(pressed, pointer))
        elif dragged:
            kept = self.opened.draft.selection if pointer.shift else []
            self.opened.select([*kept, *self._within(pressed.place, pointer.place)])
        elif not pointer.shift:
            self.opened.select([pressed.item] if pressed.item else [])

    def cancel(self) -> bool:
        begun, self._pressed = self._pressed is not None, None
        return super().cancel() or begun

    def _bend_at(self, pointer: Pointer) -> tuple[str, int] | None:
        item, draft = pointer.item, self.opened.draft
        if item and item.table == "tracks" and not (item in draft.selection and draft.selection[1:]):
            for index, bend in enumerate(draft.tracks[item.name].via):
                if math.dist(bend, pointer.place) <= pointer.reach:
                    return item.name, index
        return None

    def _drag(self, pressed: Pointer, pointer: Pointer) -> Change:
        selection = self.opened.draft.selection
        if self._bend:
            return partial(moving.move_bend, track=self._bend[0], index=self._bend[1], place=on_grid(pointer.place))
        if [ref.table for ref in selection] == ["crossings"]:
            place = self.opened.sheet.snap(pointer.place, 2 * pointer.reach)
            return partial(roads.move_crossing, name=selection[0].name, place=place)
        by = on_grid(rounded((pointer.place[0] - pressed.place[0], pointer.place[1] - pressed.place[1])))
        return partial(moving.move, refs=selection, by=by)

    def _within(self, one: Point, other: Point) -> list[Ref]:
        draft = self.opened.draft
        (left, right), (top, bottom) = sorted((one[0], other[0])), sorted((one[1], other[1]))
        nodes = {node for node, (x, y) in draft.nodes.items() if left <= x <= right and top <= y <= bottom}
        tracks = [Ref("tracks", name) for name, track in draft.tracks.items() if {track.start, track.to} <= nodes]
        items = (Ref(table, name) for table in TABLES[2:] for name in draft.table(table))
        found = [*tracks, *(ref for ref in items if draft.node_of(ref) in nodes)]
        return [*found, *(Ref("nodes", node) for node in sorted(nodes - moving.nodes_of(draft, found)))]
