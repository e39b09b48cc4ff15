"""What a clear signal promises, or a train relies on, gathered into sets that are quick to test."""

from dataclasses import dataclass, field

from signalbox.layout.loading import Layout
from signalbox.layout.model.track import CircuitId, CrossingId, Edge, LeverId, NodeId, PointsId, TrackId
from signalbox.layout.siting.roads import halves_of_one_road
from signalbox.verification.journeys import Journey, ModelTrain
from signalbox.verification.protection import Demand, Lie, RoadProtection, Surveyor
from signalbox.verification.roads import Road


@dataclass(slots=True, eq=False)
class Movement:
    road: Road
    """The last that it takes in, at whose end it stops."""
    train: bool
    roads: list[Road] = field(default_factory=list)
    body: frozenset[TrackId] = frozenset()
    ahead: set[TrackId] = field(default_factory=set)
    to_be_empty: set[TrackId] = field(default_factory=set)
    """The tracks ahead, but for those on which a shunt may go up to vehicles."""
    to_be_locked: dict[CircuitId, Road] = field(default_factory=dict)
    circuits: set[CircuitId] = field(default_factory=set)
    foul_circuits: set[CircuitId] = field(default_factory=set)
    """Those on which vehicles can stand inside a traversa limite that it has yet to pass."""
    nodes: set[NodeId] = field(default_factory=set)
    levers: dict[LeverId, tuple[Demand, Road]] = field(default_factory=dict)
    points: dict[PointsId, Demand] = field(default_factory=dict)
    unmet: list[tuple[Demand, Road]] = field(default_factory=list)
    crossings: set[CrossingId] = field(default_factory=set)
    way: set[Edge] = field(default_factory=set)
    against: dict[Edge, Road] = field(default_factory=dict)
    past_the_end: RoadProtection | None = None
    zone_tracks: set[TrackId] = field(default_factory=set)
    zone_circuits: set[CircuitId] = field(default_factory=set)
    zone_nodes: set[NodeId] = field(default_factory=set)


class Movements:
    def __init__(self, layout: Layout) -> None:
        self._plan = layout.plan
        self._surveyor = Surveyor(layout)
        self._protections: dict[Road, list[tuple[Lie, RoadProtection]]] = {}
        self._known: dict[object, Movement] = {}
        self._whole_road: dict[CrossingId, set[CrossingId]] = {}
        """A road that is entered as two crossings is shut only when both are."""
        for halves in halves_of_one_road(layout.plan):
            for half in halves:
                self._whole_road.setdefault(half, set()).update(halves)

    def __len__(self) -> int:
        return len(self._known)

    def foul_of(self, road: Road) -> list[CircuitId]:
        steps = () if road.shunt else road.steps[: road.in_station]
        return [circuit for step in steps for circuit in self._surveyor.foul_of(step)]

    def protection(self, road: Road, lie: Lie) -> RoadProtection:
        """A walk is good for any lie that differs only in points which it did not meet."""
        walks = self._protections.setdefault(road, [])
        for walked, protection in walks:
            if protection.levers_met.isdisjoint(lie ^ walked):
                return protection
        walks.append((lie, self._surveyor.protection(road, lie)))
        return walks[-1][1]

    def of_signal(self, road: Road, entered: bool, lie: Lie) -> Movement:
        """A common starter is still clear when its train has entered the route, for the part beyond it."""
        key = entered, self.protection(road, lie)
        if (movement := self._known.get(key)) is None:
            movement = self._known[key] = Movement(road, train=False)
            first = road.route.signal_index if entered and road.route else 0
            self._add(movement, road, first, first, lie, last=True)
        return movement

    def of_train(self, journey: Journey, train: ModelTrain, lie: Lie) -> Movement:
        stage = journey.stages[train.stage]
        legs = range(0) if train.standing else range(train.since, train.limit + 1)
        key = stage, train, *[self.protection(journey.legs[leg], lie) for leg in legs]
        if movement := self._known.get(key):
            return movement
        last = journey.legs[min(train.limit, len(journey.legs) - 1)]
        movement = self._known[key] = Movement(last, train=True, body=stage.tracks)
        movement.way |= stage.edges
        for leg in legs:
            first = journey.firsts[leg]
            self._add(movement, journey.legs[leg], stage.tail - first, stage.head + 1 - first, lie, leg == train.limit)
        for circuit in stage.circuits:
            movement.to_be_locked.pop(circuit, None)
        return movement

    def _add(self, movement: Movement, road: Road, tail: int, ahead: int, lie: Lie, last: bool) -> None:
        """Take in a road from the step `tail`, with the vehicles reaching up to the step `ahead`."""
        plan, protection = self._plan, self.protection(road, lie)
        movement.roads.append(road)
        on_sight = self._on_sight_from(road)
        for index, step in enumerate(road.steps):
            edge = step.edge
            if index >= tail:
                for crossing, _ in plan.crossings_on(edge):
                    movement.crossings.update(self._whole_road.get(crossing.id, [crossing.id]))
                if step.over and (index > tail or not movement.train):
                    movement.nodes.add(edge.start)
            if index >= ahead:
                movement.ahead.add(edge.track)
                if index < road.in_station and not road.shunt:
                    movement.foul_circuits.update(self._surveyor.foul_of(step))
                if index < on_sight:
                    movement.to_be_empty.add(edge.track)
                    movement.circuits.add(plan.circuit(edge))
                if index < road.in_station:
                    movement.to_be_locked[plan.circuit(edge)] = road
        movement.way |= road.way
        movement.against |= {edge.reversed: road for edge in road.way}
        for demand in protection.demands:
            # Once a train's tail is on the edge after them, it is past the points.
            if last if demand.step is None else demand.step >= tail + movement.train:
                movement.points.setdefault(demand.item.id, demand)
                if demand.item.movable:
                    movement.levers.setdefault(demand.item.lever, (demand, road))
                if not demand.met(lie):
                    movement.unmet.append((demand, road))
        zone = protection.zone
        if last and (zone.edges or zone.fouled):
            movement.past_the_end = protection
            movement.zone_tracks = {edge.track for edge in zone.edges}
            movement.zone_circuits = set(map(plan.circuit, zone.edges))
            movement.zone_nodes = {step.edge.start for step in zone.fouled}
            movement.crossings.update(zone.crossings)

    def _on_sight_from(self, road: Road) -> int:
        """A shunt may be sent onto vehicles on its last circuit, if it runs over no points there."""
        first = len(road.steps)
        while road.shunt and first and self._plan.circuit(road.edges[first - 1]) == self._plan.circuit(road.edges[-1]):
            first -= 1
        return len(road.steps) if any(step.over for step in road.steps[first + 1 :]) else first
