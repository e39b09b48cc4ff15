"""The engraved names. Each is given a box that touches nothing else, and is lettered to fit it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from signalbox.layout.geometry.fittings import CrossingRoad, DerailerSymbol, LinePlate, receiving_runs
from signalbox.layout.geometry.lettering import LAMP_WIDTH, Lettering, label_size
from signalbox.layout.geometry.masts import HALF_WIDTH
from signalbox.layout.geometry.room import Room, boxes_near
from signalbox.layout.geometry.scale import Drawing
from signalbox.layout.geometry.shapes import Box, Footprint, Frame, frame_along, pieces
from signalbox.layout.geometry.signals import SignalSymbol
from signalbox.layout.geometry.strips import TRACK_WIDTH
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import CircuitId, Edge, Operation, Point, Points, PointsId, TrackId

REACH = 42


@dataclass(frozen=True, slots=True)
class BoardLabel:
    words: str
    lettering: Lettering
    box: Box
    item: Item | None
    lamp: Box | None = None
    """The part of its box that holds the item's own lamp: a crossing's, or the key lamp of hand-worked points."""


class Engraver:
    """Places labels in the order asked, so those that matter most come first."""

    def __init__(self, drawing: Drawing, room: Room) -> None:
        self._drawing, self._plan, self._room = drawing, drawing.plan, room
        self.labels: list[BoardLabel] = []
        self.misfits: list[Item] = []

    def name_signal(self, symbol: SignalSymbol) -> None:
        name, foot = symbol.signal.id, symbol.foot
        width, height = label_size(name, Lettering.SIGNAL)
        outward = -math.copysign(HALF_WIDTH + height / 2 + 2, symbol.track_across)
        behind = foot.at(-symbol.mast.behind - 3 - width / 2)
        outside = foot.at(symbol.mast.length - max(width / 2, HALF_WIDTH), outward)
        wanted = [outside, behind, foot.at(symbol.mast.length + 3 + width / 2)]
        self._place(name, Lettering.SIGNAL, Item(ItemKind.SIGNAL, name), wanted, foot.at(symbol.mast.length / 2))

    def name_points(self, points: Points) -> None:
        plan = self._plan
        legs = [
            frame_along(self._drawing.line(plan.tracks[leg].leaving(points.node)), 0)
            for leg in (points.normal, points.reverse)
        ]
        straight, turnout = sorted(legs, key=lambda leg: abs(leg.heading[1]))
        x, y = straight.origin
        width, height = label_size(points.id, Lettering.POINTS, points.operation is Operation.HAND)
        rise = math.copysign(TRACK_WIDTH / 2 + 2.5 + height / 2, straight.heading[1] - turnout.heading[1])
        onward = math.copysign(width / 2 + 3, straight.heading[0])
        if plan.is_slip_link(points.toe):
            wanted = [(x + onward, y + rise), (x + 1.5 * onward, y + rise)]
        else:
            wanted = [(x, y + rise), (x + onward / 2, y + rise), (x - onward / 2, y + rise), (x - onward, y - rise)]
        self._name_switchable(points.id, wanted, (x, y))

    def name_derailer(self, symbol: DerailerSymbol) -> None:
        self._name_switchable(symbol.derailer.id, [symbol.frame.at(0, side) for side in (-19, 19)], symbol.frame.origin)

    def name_crossing(self, road: CrossingRoad) -> None:
        name, frame = road.crossing.id, road.frame
        wanted = [frame.at(0, side * (road.reach + 10)) for side in (1, -1)]
        item, reach = Item(ItemKind.CROSSING, name), round(road.reach) + 54
        self._place(name, Lettering.CROSSING, item, wanted, frame.origin, lamp=True, reach=reach)

    def name_receiving_tracks(self) -> None:
        circuits = {track.receiving: track.circuit for track in self._plan.tracks.values()}
        for name, runs in receiving_runs(self._drawing).items():
            frame, length, _ = runs[0]
            wanted = _beside(frame, length, *label_size(name, Lettering.TRACK), sides=(-1, 1))
            self._place(name, Lettering.TRACK, Item(ItemKind.CIRCUIT, circuits[name]), wanted, frame.at(length / 2))

    def name_line(self, plate: LinePlate) -> None:
        """Its number is the one on the route buttons. Between two places, that is the far home signal's."""
        if plate.line.end is None:
            return
        number, item = plate.line.number, Item(ItemKind.LINE, plate.line.id)
        width, _ = label_size(number, Lettering.LINE_NUMBER)
        self._place(number, Lettering.LINE_NUMBER, item, [plate.end.at(width / 2 + 4)], plate.end.origin)

    def name_neighbours(self, plates: list[LinePlate]) -> None:
        named: list[LinePlate] = []
        for plate in sorted(plates, key=lambda plate: plate.box.top):
            line, (x, y) = plate.line, plate.box.centre
            near = (p for p in named if math.dist(p.end.origin, plate.end.origin) < 2 * self._drawing.pitch)
            if line.end and not any(other.line.neighbour == line.neighbour for other in near):
                named.append(plate)
                width, height = label_size(line.neighbour, Lettering.NEIGHBOUR)
                x -= math.copysign(max(width - plate.box.width, 0) / 2, plate.end.heading[0])
                rise = math.copysign(plate.box.height / 2 + 3 + height / 2, y - plate.end.origin[1] - 1)
                wanted = [(x, y + rise), (x, y - rise)]
                self._place(line.neighbour, Lettering.NEIGHBOUR, Item(ItemKind.LINE, line.id), wanted, (x, y), reach=90)

    def name_circuit(self, circuit: CircuitId) -> None:
        tracks = [self._plan.tracks[track] for track in self._plan.circuits[circuit]]
        if any(track.receiving == circuit for track in tracks):
            return
        runs = self._best_runs(track.id for track in tracks)
        size = label_size(circuit, Lettering.CIRCUIT)
        # A name much longer than its circuit would seem to belong to the next one.
        if size[0] > 12 + sum(length for _, length in runs):
            runs = []
        wanted = chain.from_iterable(_beside(*run, *size, sides=(1, -1)) for run in runs)
        self._place(circuit, Lettering.CIRCUIT, Item(ItemKind.CIRCUIT, circuit), wanted)

    def name_siding(self, to_buffer: Edge) -> None:
        """Shunt routes are named after it. It is left off where there is no room, since its circuit is named."""
        name = to_buffer.track
        size = label_size(name, Lettering.SIDING)
        runs = self._best_runs([name])
        centres = [centre for run in runs for centre in _beside(*run, *size, sides=(-1, 1))]
        centres.append(frame_along(self._drawing.line(to_buffer.reversed), 0).at(-size[0] / 2 - 9))
        if box := self._room.take_first(Box.centred(centre, *size) for centre in centres):
            item = Item(ItemKind.CIRCUIT, self._plan.tracks[name].circuit)
            self.labels.append(BoardLabel(name, Lettering.SIDING, box, item))

    def name_station(self) -> None:
        words = self._plan.settings.name.upper()
        width, height = label_size(words, Lettering.STATION)
        extent = self._room.extent
        # As low as it can go with open board all round, which takes least from the height of the drawing.
        for drop in range(48, -int(height), -6):
            box = Box.centred((extent.centre[0], extent.top + drop - 16), width, height)
            if self._room.is_free(Footprint(Box(box.left - 20, extent.top - 60, box.right + 20, box.bottom + 16))):
                break
        self._room.take(Footprint(box))
        self.labels.append(BoardLabel(words, Lettering.STATION, box, None))

    def _best_runs(self, tracks: Iterable[TrackId]) -> list[tuple[Frame, float]]:
        """Their straight pieces: level ones first, and then the longest."""
        runs = (piece for track in tracks for piece in pieces(self._drawing.lines[track]))
        return sorted(runs, key=lambda run: (not run[0].level, -run[1]))

    def _name_switchable(self, name: PointsId, wanted: list[Point], near: Point) -> None:
        by_hand = self._plan.switchables[name].operation is Operation.HAND
        self._place(name, Lettering.POINTS, Item(ItemKind.POINTS, name), wanted, near, lamp=by_hand)

    def _place(
        self,
        words: str,
        lettering: Lettering,
        item: Item,
        wanted: Iterable[Point],
        near: Point | None = None,
        lamp: bool = False,
        reach: int = REACH,
    ) -> None:
        width, height = label_size(words, lettering, lamp)
        boxes = (Box.centred(centre, width, height) for centre in wanted)
        box = self._room.take_first(chain(boxes, boxes_near(near, width, height, reach) if near else ()))
        if box is None:
            self.misfits.append(item)
        else:
            lamp_box = box._replace(left=box.right - LAMP_WIDTH + 2) if lamp else None
            self.labels.append(BoardLabel(words, lettering, box, item, lamp_box))


def _beside(frame: Frame, length: float, width: float, height: float, sides: tuple[int, int]) -> Iterator[Point]:
    """Centres for a box next to a piece of track, from its middle outward. Side 1 is below."""
    dx, dy = frame.heading
    across = TRACK_WIDTH / 2 + 2.5 + (abs(dy) * (width + 2) + abs(dx) * height) / 2
    spare = int(max(length - width, length / 2) / 2)
    for side in sides:
        for shift in sorted(range(-(spare // 5) * 5, spare + 1, 5), key=abs):
            yield frame.at(length / 2 + shift, math.copysign(across, side * (dx or 1)))
