"""The track graph, and the ways of walking it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from signalbox.layout.model.schema import Settings
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import (
    DIGITS,
    MAIN_KINDS,
    SHUNT_KINDS,
    CircuitId,
    Crossing,
    CrossingId,
    Derailer,
    Diamond,
    Edge,
    LeverId,
    LineEnd,
    NodeId,
    Operation,
    Point,
    Points,
    PointsId,
    Position,
    Signal,
    SignalId,
    SignalKind,
    Slip,
    Step,
    Track,
    TrackId,
)


@dataclass(frozen=True, eq=False)
class Plan:
    settings: Settings
    nodes: dict[NodeId, Point]
    tracks: dict[TrackId, Track]
    points: dict[PointsId, Points]
    derailers: dict[PointsId, Derailer]
    diamonds: dict[str, Diamond]
    slips: dict[str, Slip]
    signals: dict[SignalId, Signal]
    crossings: dict[CrossingId, Crossing]
    line_ends: dict[NodeId, LineEnd]
    buffers: frozenset[NodeId]
    timetable: tuple[Service, ...]

    @cached_property
    def switchables(self) -> dict[PointsId, Points | Derailer]:
        return {**self.points, **self.derailers}

    @cached_property
    def levers(self) -> dict[LeverId, tuple[Points | Derailer, ...]]:
        """What moves together. Hand-worked points are here too: their "lever" is the one on the ground."""
        worked: dict[LeverId, tuple[Points | Derailer, ...]] = {}
        for item in self.switchables.values():
            if item.movable:
                worked[item.lever] = (*worked.get(item.lever, ()), item)
        return worked

    @cached_property
    def circuits(self) -> dict[CircuitId, list[TrackId]]:
        found = defaultdict(list)
        for track in self.tracks.values():
            found[track.circuit].append(track.id)
        return dict(found)

    @cached_property
    def receiving_m(self) -> dict[str, float]:
        """The length of each receiving track."""
        lengths: dict[str, float] = defaultdict(float)
        for track in self.tracks.values():
            if track.receiving:
                lengths[track.receiving] = round(lengths[track.receiving] + track.length_m, DIGITS)
        return dict(lengths)

    def holds(self, receiving: str, length_m: float) -> bool:
        return length_m <= self.receiving_m[receiving]

    @cached_property
    def leaving(self) -> dict[NodeId, list[Edge]]:
        found = defaultdict(list)
        for track in self.tracks.values():
            for node in (track.start, track.end):
                found[node].append(track.leaving(node))
        return dict(found)

    @cached_property
    def item_at(self) -> dict[NodeId, Points | Derailer | Diamond]:
        items: list[Points | Derailer | Diamond] = [*self.switchables.values(), *self.diamonds.values()]
        return {item.node: item for item in items}

    @cached_property
    def longest_clearance_m(self) -> float:
        """How far ahead of its node any points or diamond can be fouled."""
        return max((item.clearance_m for item in self.item_at.values() if not isinstance(item, Derailer)), default=0)

    @cached_property
    def onward(self) -> dict[Edge, tuple[Step, ...]]:
        """Every way that a train may be sent on from the end of each edge, the normal one first."""
        return {edge.reversed: self._steps(edge.reversed) for edges in self.leaving.values() for edge in edges}

    @cached_property
    def _signals_by_edge(self) -> dict[Edge, list[Signal]]:
        found = defaultdict(list)
        for signal in self.signals.values():
            found[signal.edge].append(signal)
        return dict(found)

    @cached_property
    def _crossings_by_track(self) -> dict[TrackId, list[tuple[Crossing, float]]]:
        found = defaultdict(list)
        for crossing in self.crossings.values():
            for track, at_m in crossing.sites:
                found[track].append((crossing, at_m))
        return dict(found)

    def signal_at(self, edge: Edge, *kinds: SignalKind) -> Signal | None:
        """The signal of one of these kinds that a train passes as it enters the edge."""
        for signal in self._signals_by_edge.get(edge, ()):
            if signal.kind in kinds:
                return signal
        return None

    def crossings_on(self, edge: Edge) -> list[tuple[Crossing, float]]:
        """The level crossings on an edge, each with its distance from the edge's start."""
        track = self.tracks[edge.track]
        return [
            (crossing, at_m if edge.start == track.start else track.length_m - at_m)
            for crossing, at_m in self._crossings_by_track.get(edge.track, ())
        ]

    def circuits_under(self, crossing: CrossingId) -> set[CircuitId]:
        return {self.tracks[track].circuit for track in self.crossings[crossing].tracks}

    def length_m(self, edges: Iterable[Edge]) -> float:
        return sum(self.tracks[edge.track].length_m for edge in edges)

    def circuit(self, edge: Edge) -> CircuitId:
        return self.tracks[edge.track].circuit

    def receiving(self, edge: Edge) -> str | None:
        return self.tracks[edge.track].receiving

    def rise_permille(self, edge: Edge) -> float:
        track = self.tracks[edge.track]
        return track.gradient_permille if edge.start == track.start else -track.gradient_permille

    def behind(self, edge: Edge) -> list[tuple[Edge, Step]]:
        """Each edge from which a train can enter this one, with the step that it takes."""
        return self._behind.get(edge, [])

    @cached_property
    def _behind(self) -> dict[Edge, list[tuple[Edge, Step]]]:
        found = defaultdict(list)
        for edges in self.leaving.values():
            for back in edges:
                for step in self.onward[back.reversed]:
                    found[step.edge].append((back.reversed, step))
        return dict(found)

    @cached_property
    def signalled_against(self) -> frozenset[Edge]:
        """The edges at whose end a main or shunt signal stops whatever would enter them from there."""
        return frozenset(s.edge.reversed for s in self.signals.values() if s.kind in (*MAIN_KINDS, *SHUNT_KINDS))

    def plain_run(self, edge: Edge) -> Iterator[Edge]:
        """The edge and those after it, up to the first points or the end of the track."""
        first = edge
        while True:
            yield edge
            steps = self.onward[edge]
            if len(steps) != 1 or isinstance(steps[0].over, Points) or steps[0].edge == first:
                return
            edge = steps[0].edge

    def legs(self, item: Points | Diamond) -> list[Edge]:
        """The ways out of it on which vehicles can stand foul of another."""
        return [edge for edge in self.leaving[item.node] if isinstance(item, Diamond) or edge.track != item.toe]

    def within_clearance(self, item: Points | Diamond, leg: Edge) -> Iterator[tuple[Edge, float]]:
        """The edges of a leg that begin inside the traversa limite, each with its distance from the node."""
        at_m = 0.0
        for edge in self.plain_run(leg):
            if at_m >= item.clearance_m:
                return
            yield edge, at_m
            at_m = round(at_m + self.tracks[edge.track].length_m, DIGITS)

    def is_dead_end(self, edge: Edge) -> bool:
        """Whether every way on from here is a siding that ends at a buffer."""
        return edge in self._dead_ends

    def is_slip_link(self, track: TrackId) -> bool:
        return track in self._slips_by_link

    def barred_by_slip(self, before: Step, step: Step) -> bool:
        """Whether two steps in a row would take the curve that a single slip lacks."""
        slip = self._slips_by_link.get(before.edge.track)
        if not (slip and slip.barred and isinstance(before.over, Points) and isinstance(step.over, Points)):
            return False
        taken = {before.over.id: before.position, step.over.id: step.position}
        return taken == dict(zip(slip.ends, slip.barred, strict=True))

    @cached_property
    def _slips_by_link(self) -> dict[TrackId, Slip]:
        return {slip.link: slip for slip in self.slips.values()}

    @cached_property
    def _dead_ends(self) -> set[Edge]:
        to_buffers = self._leading_to(edge for edge in self.onward if edge.end in self.buffers)
        return to_buffers - self._leading_to(e for e in self.onward if self.receiving(e) or e.end in self.line_ends)

    def _leading_to(self, edges: Iterable[Edge]) -> set[Edge]:
        """These edges, and all from which a train can reach one."""
        found = set(edges)
        pending = list(found)
        while pending:
            earlier = {before for before, _ in self.behind(pending.pop())} - found
            found |= earlier
            pending.extend(earlier)
        return found

    def _steps(self, edge: Edge) -> tuple[Step, ...]:
        node, item = edge.end, self.item_at.get(edge.end)
        if isinstance(item, Points):
            return self._steps_over_points(edge, item)
        if isinstance(item, Diamond):
            road = next(road for road in item.roads if edge.track in road)
            return (Step(self.tracks[road[1] if edge.track == road[0] else road[0]].leaving(node), item),)
        position = Position.REVERSE if item else Position.NORMAL
        return tuple(Step(other, item, position) for other in self.leaving[node] if other.track != edge.track)

    def _steps_over_points(self, edge: Edge, points: Points) -> tuple[Step, ...]:
        def into(track: TrackId) -> Edge:
            return self.tracks[track].leaving(points.node)

        if points.operation is Operation.IMMOBILISED:
            # Immobilised points count as a plain rail joint (RCT 4.13).
            if edge.track == points.reverse:
                return ()
            return (Step(into(points.normal if edge.track == points.toe else points.toe)),)
        if edge.track != points.toe:
            return (
                Step(into(points.toe), points, Position.NORMAL if edge.track == points.normal else Position.REVERSE),
            )
        positions = Position if points.movable else (Position.NORMAL,)
        return tuple(Step(into(points.leg(position)), points, position, facing=True) for position in positions)
