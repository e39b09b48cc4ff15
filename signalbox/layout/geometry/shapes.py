"""Plane figures in board units: about a pixel each when a small station fills a small screen. y runs down."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from signalbox.layout.model.track import Point


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def centred(cls, centre: Point, width: float, height: float) -> "Box":
        x, y = centre
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> tuple[Point, ...]:
        return (self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def overlaps(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]


class Footprint:
    """A convex patch of the board. Most are upright boxes.

    Patches are compared without shapely: with numpy, it would add a tenth of a second and 19 MB to every desk.
    """

    __slots__ = ("_corners", "box", "upright")

    def __init__(self, box: Box, corners: Sequence[Point] | None = None) -> None:
        self.box = box
        self.upright = corners is None
        self._corners = corners

    @property
    def ring(self) -> Sequence[Point]:
        """Its corners, with the first again at the end."""
        corners = self._corners or self.box.corners
        return (*corners, corners[0])

    def overlaps(self, other: "Footprint") -> bool:
        if not self.box.overlaps(other.box):
            return False
        return (self.upright and other.upright) or not (self._walls_off(other) or other._walls_off(self))

    def _walls_off(self, other: "Footprint") -> bool:
        """Whether the other lies wholly outside one of its sides. Corners run clockwise on the board."""
        corners = other.ring
        for (ax, ay), (bx, by) in pairwise(self.ring):
            for x, y in corners:
                if (bx - ax) * (y - ay) >= (by - ay) * (x - ax):
                    break
            else:
                return True
        return False

    def distance(self, place: Point) -> float:
        """Nought on its edge or inside it."""
        (x, y), ring = place, self.ring
        inside = all((bx - ax) * (y - ay) >= (by - ay) * (x - ax) for (ax, ay), (bx, by) in pairwise(ring))
        return 0 if inside else distance_to(ring, place)


class Frame(NamedTuple):
    """A place and a heading. `along` runs with the heading and `across` to its right."""

    origin: Point
    heading: Point

    @classmethod
    def between(cls, start: Point, end: Point) -> "Frame":
        length = math.dist(start, end)
        return cls(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1, 0))

    @property
    def level(self) -> bool:
        return abs(self.heading[1]) < 1e-6

    @property
    def turned(self) -> "Frame":
        return Frame(self.origin, (-self.heading[0], -self.heading[1]))

    def at(self, along: float, across: float = 0) -> Point:
        (x, y), (dx, dy) = self
        return x + along * dx - across * dy, y + along * dy + across * dx

    def moved(self, along: float, across: float = 0) -> "Frame":
        return Frame(self.at(along, across), self.heading)

    def patch(self, start: float, end: float, half_width: float) -> Footprint:
        corners = [self.at(start, -half_width), self.at(end, -half_width)]
        corners += [self.at(end, half_width), self.at(start, half_width)]
        square = self.level or abs(self.heading[0]) < 1e-6
        return Footprint(Box.around(corners), None if square else corners)


def pieces(line: Sequence[Point]) -> list[tuple[Frame, float]]:
    """The straight pieces of a line, each with its length."""
    return [(Frame.between(a, b), math.dist(a, b)) for a, b in pairwise(line) if a != b]


def distance_to(line: Sequence[Point], place: Point) -> float:
    distances = [math.dist(line[0], place)]
    for frame, length in pieces(line):
        (x, y), (dx, dy) = frame
        along = (place[0] - x) * dx + (place[1] - y) * dy
        distances.append(math.dist(place, frame.at(min(max(along, 0), length))))
    return min(distances)


def length_of(line: Sequence[Point]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(line))


def frame_along(line: Sequence[Point], distance: float) -> Frame:
    found = Frame(line[0], (1, 0))
    for frame, length in pieces(line):
        found = frame.moved(min(distance, length))
        if distance <= length:
            break
        distance -= length
    return found


def heights_at(line: Sequence[Point], x: float) -> list[float]:
    """Where a line passes a column."""
    return [
        y1 + (y2 - y1) * (x - x1) / (x2 - x1)
        for (x1, y1), (x2, y2) in pairwise(line)
        if x1 != x2 and min(x1, x2) <= x <= max(x1, x2)
    ]
