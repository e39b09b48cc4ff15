"""The line that a new track takes between two places: level and at 45°, as on a quadro."""

import math
from collections.abc import Iterator

from signalbox.authoring.station.draft import Line
from signalbox.authoring.station.sheet import TOUCHING, Sheet, alignment, heading, rounded, straightened, string_of
from signalbox.layout.geometry.shapes import frame_along
from signalbox.layout.model.track import Point


def stroke(sheet: Sheet, start: Point, end: Point, through_y: float | None = None) -> Line:
    """`through_y` is the farthest row that the pointer reached. Beyond both ends, it makes the stroke a loop."""
    if through_y is not None and (loop := _loop(start, end, through_y)):
        return loop
    return min(_ways(start, end), key=lambda line: _awkwardness(sheet, line))


def runs_along_track(sheet: Sheet, line: Line) -> bool:
    string = string_of(line)
    return any(string.intersection(string_of(sheet.lines[t])).length > TOUCHING for t in sheet.tracks_near(string))


def _loop(start: Point, end: Point, y: float) -> Line | None:
    out, back = y - start[1], y - end[1]
    if out * back <= 0 or min(abs(out), abs(back)) < 2 or abs(end[0] - start[0]) <= abs(out) + abs(back):
        return None
    way = math.copysign(1, end[0] - start[0])
    return start, rounded((start[0] + way * abs(out), y)), rounded((end[0] - way * abs(back), y)), end


def _ways(start: Point, end: Point) -> Iterator[Line]:
    across, down = end[0] - start[0], abs(end[1] - start[1])
    if 0 < down < abs(across):
        run = math.copysign(down, across)
        yield straightened((start, rounded((start[0] + run, end[1])), end))
        yield straightened((start, rounded((end[0] - run, start[1])), end))
    yield start, end


def _awkwardness(sheet: Sheet, line: Line) -> tuple[bool, float]:
    """A stroke must not lie on a track, and should go straight on from a loose end."""
    kinks = 0.0
    for way in (line, line[::-1]):
        node = sheet.node_at(way[0])
        if node and len(arms := sheet.draft.arms[node]) == 1:
            kinks += 1 + alignment(heading(sheet.draft, node, arms[0]), frame_along(way, 0).heading)
    ways_of_grid = abs(line[0][1] - line[1][1]) in (0, abs(line[0][0] - line[1][0]))
    return runs_along_track(sheet, line), kinks + (len(line) == 2 and not ways_of_grid)
