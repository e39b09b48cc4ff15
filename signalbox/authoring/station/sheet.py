"""The drawing as geometry: what lies at a place, and where a pointer snaps to. Units are those of the grid."""

import math
from functools import cached_property, lru_cache
from itertools import pairwise

import shapely

from signalbox.authoring.station.draft import Draft, Line
from signalbox.layout.geometry.shapes import frame_along, length_of
from signalbox.layout.model.track import Point

TOUCHING = 0.02
"""Places nearer than this are one place."""
FARTHEST = 100_000


def rounded(place: Point) -> Point:
    return round(place[0], 3) + 0.0, round(place[1], 3) + 0.0


def on_grid(place: Point) -> Point:
    x, y = (float(round(min(max(part, -FARTHEST), FARTHEST))) for part in place)
    return x, y


@lru_cache(maxsize=32_768)
def string_of(line: Line) -> shapely.LineString:
    return shapely.LineString(line)


def distance_along(line: Line, place: Point) -> float:
    return float(string_of(line).project(shapely.Point(place))) if length_of(line) else 0


def place_along(line: Line, distance: float) -> Point:
    return rounded(frame_along(line, distance).origin)


def heading(draft: Draft, node: str, track: str) -> Point:
    """The way that a track leaves a node."""
    return frame_along(draft.line(track, node), 0).heading


def alignment(one: Point, other: Point) -> float:
    """1 for headings that are the same, -1 for opposite ones."""
    return round(one[0] * other[0] + one[1] * other[1], 6)


def cut(line: Line, place: Point) -> tuple[Line, Line]:
    at, passed = distance_along(line, place), 0.0
    before, after = list[Point](), list[Point]()
    for previous, bend in pairwise(line[:-1]):
        passed += math.dist(previous, bend)
        if abs(passed - at) > TOUCHING:
            (before if passed < at else after).append(bend)
    return (line[0], *before, place), (place, *after, line[-1])


def straightened(line: Line) -> Line:
    """Without the bends that do not bend."""
    kept = [line[0]]
    for bend, following in pairwise(line[1:]):
        if math.dist(kept[-1], bend) + math.dist(bend, following) - math.dist(kept[-1], following) > 1e-5:
            kept.append(bend)
    return *kept, line[-1]


class Sheet:
    """Of one state of a draft: make another after any change to it."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.lines = {name: draft.line(name) for name in draft.tracks}
        self._names = list(self.lines)
        self._tree = shapely.STRtree([string_of(line) for line in self.lines.values()])

    @cached_property
    def bounds(self) -> tuple[float, float, float, float] | None:
        if not self.lines:
            return None
        left, top, right, bottom = map(float, shapely.total_bounds(self._tree.geometries))
        return left, top, right, bottom

    def tracks_near(self, shape: shapely.Geometry, reach: float = TOUCHING) -> list[str]:
        return [self._names[index] for index in sorted(self._tree.query(shape, "dwithin", reach))]

    def tracks_in(self, left: float, top: float, right: float, bottom: float) -> list[str]:
        """Those whose bounds reach into a box."""
        return [self._names[index] for index in sorted(self._tree.query(shapely.box(left, top, right, bottom)))]

    def track_at(self, place: Point, reach: float = TOUCHING) -> str | None:
        point = shapely.Point(place)
        return min(self.tracks_near(point, reach), key=lambda t: string_of(self.lines[t]).distance(point), default=None)

    def node_at(self, place: Point, reach: float = TOUCHING) -> str | None:
        draft = self.draft
        tracks = (draft.tracks[name] for name in self.tracks_near(shapely.Point(place), reach))
        near = [(math.dist(draft.nodes[node], place), node) for track in tracks for node in (track.start, track.to)]
        return min(near)[1] if near and min(near)[0] <= reach else None

    def snap(self, place: Point, reach: float) -> Point:
        """To a node, else to a track, else to the grid."""
        return self.snap_to_track(place, reach) or on_grid(place)

    def snap_to_track(self, place: Point, reach: float) -> Point | None:
        if node := self.node_at(place, reach):
            return self.draft.nodes[node]
        track = self.track_at(place, reach)
        if track is None:
            return None
        line = self.lines[track]
        foot = place_along(line, distance_along(line, place))
        candidates = list(line)
        for start, end in pairwise(line):
            # The grid's columns mark off a shallow track, and its rows a steep one.
            axis = abs(end[1] - start[1]) > abs(end[0] - start[0])
            if start != end and 0 < (share := (round(foot[axis]) - start[axis]) / (end[axis] - start[axis])) < 1:
                candidates.append(
                    rounded((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
                )
        return min(candidates, key=lambda candidate: math.dist(candidate, foot))

    def unjoined(self) -> list[tuple[str, str, Point]]:
        """Pairs of tracks that cross or lie on each other away from any node that they share, and where."""
        draft, found = self.draft, []
        shapes = self._tree.geometries
        for one, other in zip(*self._tree.query(shapes, "intersects"), strict=True) if self.lines else ():
            if one < other:
                first, second = (draft.tracks[self._names[index]] for index in (one, other))
                shared = {draft.nodes[node] for node in {first.start, first.to} & {second.start, second.to}}
                places = shapely.get_coordinates(shapes[one].intersection(shapes[other])).tolist()
                if stray := [(x, y) for x, y in places if all(math.dist((x, y), at) > TOUCHING for at in shared)]:
                    found.append((self._names[one], self._names[other], stray[0]))
        return found
