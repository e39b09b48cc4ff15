"""What one desk has been shown or told. It is all that the assessor and the demonstrator can read."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import (
    CircuitId,
    CrossingId,
    Diamond,
    Edge,
    LineId,
    Points,
    PointsId,
    Position,
    Step,
)
from signalbox.railway.events import Event, FaultShowed, Hazard, MaintenanceAttended, TrainEntered, TrainLeft
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.people.cabin import Cabin
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import Vehicle
from signalbox.railway.trains.driver import Post, post_between
from signalbox.railway.trains.train import Train
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.works.slowdown import Slowdown

Heard = TypeVar("Heard", FaultShowed, MaintenanceAttended)


class Knowledge:
    """The panel, the books, and the people whom the desk can ask. It has no way to the truth of the field.

    The desk is taken to know where its trains and shunts are, since its lamps and the telephone tell it.
    """

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        world = railway.world
        self.layout, self.plan, self.table = railway.layout, railway.layout.plan, railway.layout.table
        self.roads = world.roads
        self.timings = railway.timings
        self.clock = railway.clock
        self.plant = railway.interlocking
        self.trains, self.shunts = railway.trains, railway.shunts
        self.neighbours, self.cabins = railway.neighbours, railway.cabins
        self.dispatches, self.forms, self.register = railway.dispatches, railway.forms, railway.register
        self.dictations = railway.fleet.dictations
        self.reports = railway.staff.reports
        self.gangs = railway.gangs
        self.blockages: Sequence[Blockage] = self.reports.blockages
        self.slowdowns: Mapping[CircuitId, Slowdown] = railway.lineside.slowdowns
        """Maintenance rings as it imposes one."""
        self.errands = railway.staff.errands
        self.clamps: Mapping[PointsId, Position] = world.field.clamps
        """The staff ring as they put one on or take it off."""
        self.guarded: Collection[CrossingId] = world.field.guarded
        self.faults: Mapping[Fault, int] = railway.failures.shown
        """Those that have shown and are not yet mended, each with the time at which it did."""

    @property
    def now_ms(self) -> int:
        return self.clock.now_ms

    # What has happened

    @property
    def news(self) -> int:
        """It rises whenever something happens that is none of the desk's doing."""
        return self._railway.journal.news

    @property
    def last_upset_ms(self) -> int | None:
        return next(reversed(self._railway.journal.upsets_ms), None)

    def events_since(self, read: int) -> tuple[int, list[Event]]:
        """For a reader who has had so many: its new place, and what the desk has seen or heard meanwhile."""
        entries = self._railway.journal.entries
        return len(entries), [event for _, event in entries[read:] if not isinstance(event, Hazard)]

    def times_of(self, kind: type[Heard]) -> list[tuple[int, Heard]]:
        return self._railway.journal.entries_of(kind)

    def last_move_on(self, line: LineId) -> TrainEntered | TrainLeft | None:
        events = (event for _, event in reversed(self._railway.journal.entries))
        return next((e for e in events if isinstance(e, TrainEntered | TrainLeft) and e.line == line), None)

    def showed_ms(self, item: Item) -> int | None:
        """When the latest of its faults showed."""
        return max((time_ms for fault, time_ms in self.faults.items() if fault.item == item), default=None)

    def faulty(self, kind: ItemKind, name: str) -> bool:
        return bool(self.faults) and self.showed_ms(Item(kind, name)) is not None

    @property
    def fault_suspected(self) -> bool:
        """It only ever speaks for the trainee: a lesson's briefing may have told of a fault that has yet to show."""
        return bool(self.faults or self._railway.failures.injected)

    @property
    def maintenance_called(self) -> bool:
        return self._railway.failures.maintenance_due_ms is not None

    # Trains and vehicles

    @property
    def present(self) -> list[Train]:
        return self._railway.present

    @property
    def expected(self) -> list[Train]:
        return self._railway.expected

    def planned_track(self, train: Train) -> str | None:
        return self._railway.planned_track(train)

    def cabin_working(self, signal: str | None) -> Cabin | None:
        return self._railway.cabin_working(signal)

    def standing_on(self, track: str) -> list[Vehicle]:
        """What a shunt would find there, apart from trains."""
        return self._railway.gang.yard.standing_on(track)

    def rakes_on(self, edges: Iterable[Edge]) -> list[Rake]:
        """Vehicles that are only reported have no name, and may be anywhere on their circuit."""
        on_track, found = self._railway.traffic.on_track, list[Rake]()
        for edge in edges:
            found += [rake for rake in on_track.get(edge.track, ()) if rake.name]
            if self.reports.obstructed and (circuit := self.plan.circuit(edge)) in self.reports.obstructed:
                found += [r for track in self.plan.circuits[circuit] for r in on_track.get(track, ()) if not r.name]
        return list(dict.fromkeys(found))

    def only_rake(self, rake: Rake | None) -> bool:
        """Whether no other named vehicles are anywhere about."""
        return all(other is rake or not other.name for other in self._railway.traffic.rakes)

    def rakes_in(self, circuit: CircuitId) -> list[Rake]:
        tracks = (self.plan.tracks[name] for name in self.plan.circuits[circuit])
        return self.rakes_on(track.leaving(track.start) for track in tracks)

    def rakes_within(self, edge: Edge, from_m: float, until_m: float = math.inf) -> Iterator[Rake]:
        """The named rakes that cover some of a stretch of one edge."""
        for rake in self._railway.traffic.on_track.get(edge.track, ()):
            for span, low_m, high_m in rake.covers(self.now_ms) if rake.name else ():
                length_m = span.end_m - span.start_m
                near_m, far_m = (low_m, high_m) if span.edge == edge else (length_m - high_m, length_m - low_m)
                if span.edge.track == edge.track and far_m > from_m and near_m < until_m:
                    yield rake

    def rakes_foul_of(self, item: Points | Diamond) -> Iterator[Rake]:
        """The named rakes that stand inside its traversa limite, on any leg."""
        for leg in self.plan.leaving[item.node]:
            within_m = 0 if isinstance(item, Points) and leg.track == item.toe else item.clearance_m
            for edge in self.plan.plain_run(leg):
                if within_m <= 0:
                    break
                yield from self.rakes_within(edge, 0, within_m)
                within_m -= self.plan.tracks[edge.track].length_m

    def trains_before(self, edge: Edge) -> list[Train]:
        """The trains whose road leads to an edge, the nearest first."""
        found = [
            (span.start_m - train.body.head_m(self.now_ms), train)
            for train in self.present
            for _, span in self._railway.traffic.road(train.body)
            if span.edge == edge
        ]
        return [train for _, train in sorted(found, key=lambda pair: pair[0])]

    # Points and crossings

    def set_to(self, points: PointsId) -> Position:
        """The way that they were last sent, whether or not they are known to have got there."""
        return self.clamps.get(points) or self.plant.points.commanded_position(points)

    def step_from(self, edge: Edge) -> Step | None:
        steps = self.plan.onward[edge]
        if len(steps) == 2 and isinstance(points := steps[0].over, Points):
            return steps[self.set_to(points.id) is Position.REVERSE]
        return steps[0] if steps else None

    def lie(self, points: PointsId) -> Position | None:
        """By the panel, or by word from the ground."""
        report = self.reports.inspected.get(points)
        return self.clamps.get(points) or self.plant.points.detected(points) or (report.lie if report else None)

    def secured(self, points: PointsId) -> bool:
        report = self.reports.inspected.get(points)
        proved = report is not None and report.proved_locked and Fault(FaultKind.NO_LOCK, points) not in self.faults
        return proved or points in self.clamps

    def crossing_shut(self, crossing: CrossingId) -> bool:
        return crossing in self.plant.wires.shut or crossing in self.guarded

    def crossing_closing(self, crossing: CrossingId) -> bool:
        """The plant has called it to shut, and nothing yet says that it will not."""
        called = crossing in self.plant.crossings.called and crossing not in self.plant.wires.shut
        return called and self.plant.wires.powered and not self.faulty(ItemKind.CROSSING, crossing)

    def post_between(self, before: Edge, edge: Edge) -> Post | None:
        return post_between(self._railway.world, before, edge)
