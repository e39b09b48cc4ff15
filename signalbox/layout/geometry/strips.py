"""The engraved track, with its slit lamps and the joints between circuits."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from signalbox.layout.geometry.scale import Drawing
from signalbox.layout.geometry.shapes import Footprint, Frame, frame_along, length_of, pieces
from signalbox.layout.model.track import (
    CircuitId,
    Derailer,
    Edge,
    Operation,
    Point,
    Points,
    PointsId,
    Position,
    TrackId,
)

TRACK_WIDTH = 9
SLIT_WIDTH = 4.2
SLIT_PITCH = 18
SLIT_GAP = 6
LONGEST_SLIT = 13
SHORTEST_SLIT = 3
BLADE_LENGTH = 9
DERAILER_REACH = 9


class Slit(NamedTuple):
    start: Point
    end: Point


@dataclass(frozen=True, slots=True)
class Strip:
    track: TrackId
    circuit: CircuitId
    line: tuple[Point, ...]
    slits: tuple[Slit, ...]

    @property
    def footprints(self) -> list[Footprint]:
        # A little longer than the track, to cover the outside of its bends.
        return [frame.patch(-2, length + 2, TRACK_WIDTH / 2) for frame, length in pieces(self.line)]


@dataclass(frozen=True, slots=True)
class Blade:
    """The first slit on a leg of points, which also shows their detection."""

    points: PointsId
    position: Position
    track: TrackId
    slit: Slit


def lay_strips(drawing: Drawing) -> tuple[dict[TrackId, Strip], list[Blade]]:
    plan = drawing.plan
    blades = []
    kept_clear: dict[Edge, float] = {}
    for node, item in plan.item_at.items():
        if not isinstance(item, Points):
            kept_clear |= dict.fromkeys(plan.leaving[node], DERAILER_REACH if isinstance(item, Derailer) else 3)
        elif item.operation is not Operation.IMMOBILISED:
            for position in Position:
                edge = plan.tracks[item.leg(position)].leaving(node)
                line = drawing.line(edge)
                end = min(_parting(drawing, item) + BLADE_LENGTH, length_of(line) * _share(drawing, edge) - 1.5)
                start = max(min(_parting(drawing, item), end - SHORTEST_SLIT), 0)
                slit = Slit(frame_along(line, start).origin, frame_along(line, max(start, end)).origin)
                blades.append(Blade(item.id, position, edge.track, slit))
                kept_clear[edge] = end + 1
    strips = {}
    for track in plan.tracks.values():
        line, edge = drawing.lines[track.id], track.leaving(track.start)
        slits = tuple(_slits(line, kept_clear.get(edge, 0), kept_clear.get(edge.reversed, 0)))
        strips[track.id] = Strip(track.id, track.circuit, line, slits)
    return strips, blades


def circuit_joints(drawing: Drawing) -> Iterator[Frame]:
    plan = drawing.plan
    for node, edges in plan.leaving.items():
        usual = Counter(map(plan.circuit, edges)).most_common(1)[0][0]
        item = plan.item_at.get(node)
        for edge in edges:
            if plan.circuit(edge) != usual and not plan.is_slip_link(edge.track):
                # Where tracks meet, the joint is drawn on the odd one out, clear of the others.
                yield frame_along(drawing.line(edge), 0 if item is None or isinstance(item, Derailer) else 5)


def _parting(drawing: Drawing, points: Points) -> float:
    """How far from the node the two legs are far enough apart for a lamp each."""
    legs = (drawing.plan.tracks[points.leg(position)].leaving(points.node) for position in Position)
    normal, reverse = (frame_along(drawing.line(leg), 0).heading for leg in legs)
    return (SLIT_WIDTH + 1) / max(math.dist(normal, reverse), 0.15)


def _share(drawing: Drawing, leg: Edge) -> float:
    """A track that is a leg of points at both ends has to hold two blades."""
    far = drawing.plan.item_at.get(leg.end)
    return 0.5 if isinstance(far, Points) and far.toe != leg.track else 1


def _slits(line: tuple[Point, ...], clear_first: float, clear_last: float) -> Iterator[Slit]:
    passed, last = 0.0, length_of(line) - clear_last
    for frame, length in pieces(line):
        start, end = max(clear_first - passed, 0), min(last - passed, length)
        passed += length
        if end - start < SHORTEST_SLIT + (SLIT_GAP if clear_first or clear_last else 0):
            continue
        count = max(1, round((end - start) / SLIT_PITCH))
        step = (end - start) / count
        half = min(max(step - SLIT_GAP, SHORTEST_SLIT), LONGEST_SLIT) / 2
        for index in range(count):
            middle = start + step * (index + 0.5)
            yield Slit(frame.at(middle - half), frame.at(middle + half))
