"""What stands on or beside the track, apart from signals."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from statistics import fmean

from signalbox.layout.geometry.room import Room, boxes_near
from signalbox.layout.geometry.scale import Drawing
from signalbox.layout.geometry.shapes import Box, Footprint, Frame, frame_along, heights_at, length_of, pieces
from signalbox.layout.geometry.strips import DERAILER_REACH, TRACK_WIDTH
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.track import Crossing, Derailer, TrackId, Traffic

BUFFER_HALF_WIDTH = 9
ROAD_HALF_WIDTH, ROAD_REACH = 8, 18
ROAD_MARGIN = ROAD_HALF_WIDTH + 6
PLATFORM_WIDTH = 8
ARROW_WIDTH, ANNOUNCER_WIDTH, LINE_PLATE_HEIGHT = 23, 42, 22


@dataclass(frozen=True, slots=True)
class Buffer:
    frame: Frame
    """Heading off the end of the track."""

    @property
    def footprint(self) -> Footprint:
        return self.frame.patch(0, 5, BUFFER_HALF_WIDTH)


@dataclass(frozen=True, slots=True)
class DerailerSymbol:
    derailer: Derailer
    frame: Frame

    @property
    def footprint(self) -> Footprint:
        return self.frame.patch(-DERAILER_REACH, DERAILER_REACH, DERAILER_REACH + 1)


@dataclass(frozen=True, slots=True)
class CrossingRoad:
    crossing: Crossing
    frame: Frame
    """Midway between its barriers, heading along the track."""
    reach: float
    """From there to either end of the road."""

    @property
    def footprint(self) -> Footprint:
        return self.frame.patch(-ROAD_HALF_WIDTH, ROAD_HALF_WIDTH, self.reach)


@dataclass(frozen=True, slots=True)
class LinePlate:
    """The block arrows of one track of the open line, and its A.T. lamp if trains arrive by it."""

    line: Line
    box: Box
    arrows: dict[Direction, Frame]
    announcer: Box | None
    end: Frame
    """Where the drawing of the line stops, heading away from the station."""


def site_buffers(drawing: Drawing) -> list[Buffer]:
    plan = drawing.plan
    return [Buffer(frame_along(drawing.line(plan.leaving[node][0]), 0).turned) for node in sorted(plan.buffers)]


def site_derailers(drawing: Drawing) -> list[DerailerSymbol]:
    plan = drawing.plan
    symbols = []
    for derailer in plan.derailers.values():
        frames = (frame_along(drawing.line(edge), 0) for edge in plan.leaving[derailer.node])
        symbols.append(DerailerSymbol(derailer, min(frames, key=lambda frame: (not frame.level, -frame.heading[0]))))
    return symbols


def site_roads(drawing: Drawing) -> list[CrossingRoad]:
    """A road is drawn in one piece where its tracks lie above one another, and otherwise on each of them."""
    roads = []
    for crossing in drawing.plan.crossings.values():
        frames = [_on_track(drawing, track, at_m) for track, at_m in crossing.sites]
        lines = [drawing.lines[track] for track in crossing.tracks]
        left = max(min(line)[0] for line in lines)
        right = min(max(line)[0] for line in lines)
        if len(frames) == 1 or left >= right:
            roads += [CrossingRoad(crossing, frame, ROAD_REACH) for frame in frames]
            continue
        margin = min(ROAD_MARGIN, (right - left) / 2)
        x = min(max(fmean(frame.origin[0] for frame in frames), left + margin), right - margin)
        ys = [y for line in lines for y in heights_at(line, x)]
        middle = Frame((x, (min(ys) + max(ys)) / 2), (1, 0))
        roads.append(CrossingRoad(crossing, middle, (max(ys) - min(ys)) / 2 + ROAD_REACH))
    return roads


def _on_track(drawing: Drawing, track: TrackId, at_m: float) -> Frame:
    line = drawing.lines[track]
    length = length_of(line)
    margin = min(ROAD_MARGIN, length / 2)
    return frame_along(line, margin + at_m / drawing.plan.tracks[track].length_m * (length - 2 * margin))


def site_line_plate(drawing: Drawing, line: Line, room: Room) -> LinePlate:
    plan = drawing.plan
    last = plan.leaving[line.end.node][0] if line.end else (line.edges or plan.leaving[line.limit])[0]
    end = frame_along(drawing.line(last), 0)
    end = end.turned if line.end else end.moved(drawing.pitch)
    outward = math.copysign(1, end.heading[0])
    directions = [d for d in (Direction.OUT, Direction.IN) if line.traffic in (Traffic.BOTH, Traffic(d.value))]
    width = ARROW_WIDTH * len(directions) + (ANNOUNCER_WIDTH if Direction.IN in directions else 0) + 6
    box = _line_plate_box(drawing, end, width, outward, room)
    across = Frame((box.right - 3 if outward > 0 else box.left + 3, box.centre[1]), (-outward, 0))
    arrows = {}
    for index, direction in enumerate(directions):
        centre = across.moved(ARROW_WIDTH * (index + 0.5))
        arrows[direction] = centre if direction is Direction.IN else centre.turned
    announcer = Box.centred(across.at(ARROW_WIDTH * len(arrows) + ANNOUNCER_WIDTH / 2), ANNOUNCER_WIDTH, 14)
    return LinePlate(line, box, arrows, announcer if Direction.IN in arrows else None, end)


def _line_plate_box(drawing: Drawing, end: Frame, width: float, outward: float, room: Room) -> Box:
    x, y = end.origin
    middle = x - outward * width / 2

    def crowded(side: int, pitches: float) -> bool:
        """Whether another track is this near, so that a plate on this side might be taken for its plate."""
        band = Box.around(
            [(middle - width / 4, y + side * 20), (middle + width / 4, y + side * pitches * drawing.pitch)]
        )
        return any(band.overlaps(Box.around(line).grown(1)) for line in drawing.lines.values())

    sides = sorted((side for side in (-1, 1) if not crowded(side, 1.4)), key=lambda side: crowded(side, 2.4))
    # Past the row in which signals and their names stand.
    centres = ((middle + outward * out, y + side * rise) for side in sides for out in (0, 24) for rise in (53, 59, 65))
    near = (Box.centred(centre, width, LINE_PLATE_HEIGHT) for centre in centres)
    beyond = boxes_near((x + outward * (width / 2 + 26), y), width, LINE_PLATE_HEIGHT, 60)
    if box := room.take_first(chain(near, beyond)):
        return box
    box = Box.centred((x, room.extent.top - LINE_PLATE_HEIGHT), width, LINE_PLATE_HEIGHT)
    room.take(Footprint(box))
    return box


def receiving_runs(drawing: Drawing) -> dict[str, list[tuple[Frame, float, bool]]]:
    """The straight pieces of each receiving track, longest first, with whether a platform serves each."""
    runs: dict[str, list[tuple[Frame, float, bool]]] = defaultdict(list)
    for track in drawing.plan.tracks.values():
        if track.receiving:
            runs[track.receiving] += [(*piece, track.platform) for piece in pieces(drawing.lines[track.id])]
    return {name: sorted(found, key=lambda run: -run[1]) for name, found in runs.items() if found}


def site_platforms(drawing: Drawing, room: Room) -> Iterator[Box]:
    rise = TRACK_WIDTH / 2 + 3 + PLATFORM_WIDTH / 2
    for runs in receiving_runs(drawing).values():
        for frame, length, served in runs[:1]:
            x, y = frame.at(length / 2)
            boxes = (
                Box.centred((x + shift * length, y + side * rise), share * length, PLATFORM_WIDTH)
                for side in (1, -1)
                for share in (0.6, 0.5, 0.4, 0.3, 0.2)
                for shift in (0, 0.1, -0.1, 0.2, -0.2)
            )
            if served and frame.level and (box := room.take_first(boxes)):
                yield box
