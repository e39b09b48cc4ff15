"""The whole quadro luminoso of a layout."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cached_property, lru_cache

from signalbox.layout.geometry import fittings
from signalbox.layout.geometry.labels import Engraver
from signalbox.layout.geometry.masts import mast_of
from signalbox.layout.geometry.room import Room
from signalbox.layout.geometry.scale import scale_plan
from signalbox.layout.geometry.shapes import Box, Footprint
from signalbox.layout.geometry.signals import SignalSiting
from signalbox.layout.geometry.strips import circuit_joints, lay_strips
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import DIGITS, CircuitId, CrossingId, Point, PointsId, SignalId, TrackId

MARGIN = 12
# What a track is lengthened by, on each new attempt, when something beside it did not fit.
LENGTHENING = 18
GROWTHS = (1, 1, 1, 1.15, 1.4)
# A larger plan is read by zooming and hovering, and is not worth laying out twice for a label.
MOST_TRACKS_TO_SPREAD = 300


class Board:
    def __init__(self, layout: Layout, extra: Mapping[TrackId, float], growth: float) -> None:
        self.plan = plan = layout.plan
        masts = {signal.id: mast_of(layout.table, signal) for signal in plan.signals.values()}
        drawing, room = scale_plan(plan, masts, extra, growth), Room()
        self.pitch = drawing.pitch
        self.strips, self.blades = lay_strips(drawing)
        self.joints = list(circuit_joints(drawing))
        self.buffers = fittings.site_buffers(drawing)
        self.derailers = fittings.site_derailers(drawing)
        self.roads = fittings.site_roads(drawing)
        self.nodes = {node: drawing.line(edges[0])[0] for node, edges in plan.leaving.items()}
        for place in self.nodes.values():
            room.take(Footprint(Box.centred(place, 1, 1)))
        for footprint in (*self.track_footprints, *self.fixture_footprints):
            room.take(footprint)

        siting = SignalSiting(drawing, layout.table, masts, room)
        self.signals, self.scudetti = siting.symbols, siting.scudetti
        self.line_plates = [fittings.site_line_plate(drawing, line, room) for line in layout.table.lines.values()]

        engraver = Engraver(drawing, room)
        for points in plan.points.values():
            engraver.name_points(points)
        for derailer in self.derailers:
            engraver.name_derailer(derailer)
        for symbol in self.signals:
            engraver.name_signal(symbol)
        for road in {road.crossing.id: road for road in self.roads}.values():
            engraver.name_crossing(road)
        for plate in self.line_plates:
            engraver.name_line(plate)
        engraver.name_receiving_tracks()
        for circuit in plan.circuits:
            engraver.name_circuit(circuit)
        engraver.name_neighbours(self.line_plates)
        ends = {route.destination: route.path[-1] for route in layout.table.routes.values()}
        for name in sorted(ends.keys() - {label.words for label in engraver.labels}):
            if name == ends[name].track:
                engraver.name_siding(ends[name])
        self.platforms = list(fittings.site_platforms(drawing, room))
        engraver.name_station()
        self.labels = engraver.labels
        self.misfits = siting.misfits + engraver.misfits
        """Items whose names were left off for want of room, and signals that are not in their proper place."""
        self.extent = room.extent.grown(MARGIN)

    @property
    def track_footprints(self) -> list[Footprint]:
        return [footprint for strip in self.strips.values() for footprint in strip.footprints]

    @property
    def fixture_footprints(self) -> list[Footprint]:
        """Of the symbols that are drawn on the track itself."""
        return [fixture.footprint for kind in (self.buffers, self.derailers, self.roads) for fixture in kind]

    @cached_property
    def areas(self) -> dict[Item, list[Footprint]]:
        """Where each item is drawn, its main symbol first."""
        areas: dict[Item, list[Footprint]] = {}

        def add(kind: ItemKind, name: str, *footprints: Footprint) -> None:
            areas.setdefault(Item(kind, name), []).extend(footprints)

        for symbol in self.signals:
            add(ItemKind.SIGNAL, symbol.signal.id, symbol.footprint)
        for scudetto in self.scudetti:
            if scudetto.signal:
                add(ItemKind.SIGNAL, scudetto.signal.id, scudetto.footprint)
        for points in self.plan.points.values():
            add(ItemKind.POINTS, points.id, self._points_area(points.id))
        for derailer in self.derailers:
            add(ItemKind.POINTS, derailer.derailer.id, derailer.footprint)
        for road in self.roads:
            add(ItemKind.CROSSING, road.crossing.id, road.footprint)
        for plate in self.line_plates:
            add(ItemKind.LINE, plate.line.id, Footprint(plate.box))
        for strip in sorted(self.strips.values(), key=lambda strip: -len(strip.slits)):
            add(ItemKind.CIRCUIT, strip.circuit, *strip.footprints)
        return areas

    def item_at(self, place: Point, tolerance: float = 0) -> Item | None:
        """The nearest, if any is within the tolerance."""
        reach = max(tolerance, 1e-6)
        near = Box.centred(place, 2 * reach, 2 * reach)
        # Points and crossings lie on a circuit, and are the smaller target.
        ranked = [
            (round(away, DIGITS), item.kind is ItemKind.CIRCUIT, math.dist(place, area.box.centre), item)
            for item, area in self._hit_areas
            if near.overlaps(area.box) and (away := area.distance(place)) <= reach
        ]
        return min(ranked)[-1] if ranked else None

    def place_of(self, item: Item) -> Point:
        """Somewhere on the item at which `item_at` finds it, if it is not wholly covered by another."""
        boxes = [area.box for area in self.areas[item]] + [label.box for label in self.labels if label.item == item]
        places = [box.centre for box in boxes] or [self.extent.centre]
        return next((place for place in places if self.item_at(place) == item), places[0])

    @cached_property
    def _hit_areas(self) -> list[tuple[Item, Footprint]]:
        pairs = [(item, area) for item, areas in self.areas.items() for area in areas]
        return pairs + [(label.item, Footprint(label.box)) for label in self.labels if label.item]

    def _points_area(self, name: PointsId) -> Footprint:
        """From the node over both blades. The two ends of a slip share a node, and are told apart by their blades."""
        node = self.nodes[self.plan.points[name].node]
        tips = [blade.slit.end for blade in self.blades if blade.points == name]
        return Footprint(Box.around([node, *tips]).grown(5))


@lru_cache(maxsize=8)
def lay_out_board(layout: Layout) -> Board:
    """The most compact board on which everything fits; failing that, the one that leaves off least."""
    extra: Counter[TrackId] = Counter()
    best = latest = Board(layout, extra, 1)
    for growth in GROWTHS if len(layout.plan.tracks) <= MOST_TRACKS_TO_SPREAD else ():
        if not latest.misfits:
            break
        extra.update({track: LENGTHENING for item in latest.misfits for track in _tracks_beside(layout.plan, item)})
        latest = Board(layout, extra, growth)
        if len(latest.misfits) < len(best.misfits):
            best = latest
    return best


def _tracks_beside(plan: Plan, item: Item) -> list[TrackId]:
    match item.kind:
        case ItemKind.CIRCUIT:
            return plan.circuits[CircuitId(item.id)]
        case ItemKind.SIGNAL:
            return [edge.track for edge in plan.leaving[plan.signals[SignalId(item.id)].edge.start]]
        case ItemKind.POINTS:
            return [edge.track for edge in plan.leaving[plan.switchables[PointsId(item.id)].node]]
        case ItemKind.CROSSING:
            return plan.crossings[CrossingId(item.id)].tracks
    return []
