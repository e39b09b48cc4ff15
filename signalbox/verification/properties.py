"""The safety properties. They read the truth and what the plant shows, and nothing of how it decides."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from signalbox.layout.model.track import (
    BlockKind,
    CircuitId,
    CrossingId,
    LeverId,
    LineId,
    NodeId,
    Operation,
    PointsId,
    RouteId,
)
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.verification.breaches import BrokenGuarantee, Guarantee
from signalbox.verification.journeys import Trains
from signalbox.verification.movements import Movement
from signalbox.verification.protection import Demand, Lie, Purpose
from signalbox.verification.rig import Panel
from signalbox.verification.roads import Road
from signalbox.verification.staging import Staging

BROKEN_BY = {
    Purpose.RUN_OVER: Guarantee.POINTS,
    Purpose.FLANK: Guarantee.FLANK,
    Purpose.ZONE: Guarantee.EXIT_ZONE,
    Purpose.ZONE_BRANCH: Guarantee.EXIT_ZONE,
    Purpose.ZONE_FLANK: Guarantee.EXIT_ZONE,
}


class Truth(NamedTuple):
    """The railway outside the plant. Points are driven as the plant commands, so their lie is the panel's."""

    trains: Trains
    running: tuple[frozenset[LeverId], ...] = ()
    """Points on the move, in the order in which they set off."""
    shut: frozenset[CrossingId] = frozenset()
    commands: frozenset[RouteId] = frozenset()
    """Buttons pressed, and since then neither pulled nor passed by a train."""
    consents: frozenset[LineId] = frozenset()
    """Given by the next station on its instrument, and not yet used."""
    offered: frozenset[LineId] = frozenset()
    fault: Fault | None = None
    fault_spent: bool = False


class Situation(NamedTuple):
    signals: list[Movement]
    trains: list[Movement]
    breach: BrokenGuarantee | None
    """One between two of them."""
    levers: frozenset[LeverId]
    """Those that must not move."""


class Properties:
    def __init__(self, staging: Staging) -> None:
        self._staging = staging
        self._plan = staging.layout.plan
        self._situations: dict[object, Situation] = {}
        self._movements = staging.survey.movements
        self._levers_on = staging.survey.levers_on

    def judge(self, panel: Panel, truth: Truth) -> BrokenGuarantee | None:
        """Of one state."""
        if panel.stray:
            return BrokenGuarantee(Guarantee.COMMAND, panel.stray.signal or "")
        situation = self._situation(panel.clear, panel.inviting, truth.trains, panel.lie)
        for movement in situation.signals:
            if breach := self._of_signal(movement, panel, truth):
                return breach
        for movement in situation.signals + situation.trains:
            for demand, road in movement.unmet:
                if demand.step is not None or not self._excused(movement, demand, road, panel, truth):
                    return _let_down(movement, demand, road)
        if situation.breach:
            return situation.breach
        for movement in situation.trains:
            if breach := self._of_train(movement, panel, truth):
                return breach
        return None

    def judge_step(self, before: Panel, earlier: Truth, panel: Panel, truth: Truth) -> BrokenGuarantee | None:
        """Of what no one state shows: a signal goes back in the very instant that its points begin to move."""
        if truth.running:
            for road in panel.clear - before.clear:
                movement = self._movements.of_signal(road, road not in panel.inviting, panel.lie)
                if loose := [lever for batch in truth.running for lever in batch if lever in movement.levers]:
                    return _let_down(movement, *movement.levers[min(loose)])
        for crossing in sorted(before.called - panel.called):
            if self._is_under_vehicles(crossing, truth):
                return BrokenGuarantee(Guarantee.OCCUPIED_CROSSING, crossing)
        if panel.lie is before.lie and panel.keys_out == before.keys_out:
            return None
        thrown = panel.lie ^ before.lie
        wanted = frozenset(road for road in before.clear if road.route and road.route.id in truth.commands)
        # A signal that clears as its points go home is no reason why they should not have moved.
        trains = tuple(
            train._replace(limit=min(train.limit, was.limit)) if train and was else train
            for train, was in zip(truth.trains, earlier.trains, strict=True)
        )
        situation = self._situation(wanted, before.inviting & wanted, trains, before.lie)
        for lever in sorted(thrown | (panel.keys_out - before.keys_out)):
            for movement in situation.signals + situation.trains:
                if lever in movement.levers:
                    demand, road = movement.levers[lever]
                    if demand.step is not None or not self._onward(road):
                        return BrokenGuarantee(Guarantee.POINTS_LOCKED, demand.item.id, road.name, movement.train)
            if lever in thrown and (points := self._under_vehicles(truth).get(lever)):
                return BrokenGuarantee(Guarantee.OCCUPIED_POINTS, points)
        return None

    def must_not_move(self, panel: Panel, truth: Truth) -> frozenset[LeverId]:
        levers = self._situation(panel.clear, panel.inviting, truth.trains, panel.lie).levers
        if truth.fault and truth.fault.kind is FaultKind.OCCUPIED:
            return levers.union(self._levers_on.get(truth.fault.target, ()))
        return levers

    def rely_on_a_route(self, panel: Panel, truth: Truth) -> bool:
        """Whether any signal or train does."""
        situation = self._situation(panel.clear, panel.inviting, truth.trains, panel.lie)
        return any(road.route for movement in situation.signals + situation.trains for road in movement.roads)

    def _onward(self, road: Road) -> list[Road]:
        """A route that continues another takes over its zona di uscita and gives it back, moving the points there."""
        return [other for other in self._staging.roads if other.route and other.continues(road)]

    def _excused(self, movement: Movement, demand: Demand, road: Road, panel: Panel, truth: Truth) -> bool:
        """Whether points of the zone that lie wrong do so because of the route that continues this one."""
        onward = self._onward(road)
        if onward and movement.train and (truth.fault_spent or demand.item.lever == self._staging.scene.lever):
            # A fault or their lever may keep them from coming back. The signal shows that, but the train is past it.
            return True
        return demand.purpose is Purpose.ZONE_FLANK and any(
            other.name in panel.routes and demand.item.lever in self._movements.protection(other, panel.lie).levers_met
            for other in onward
        )

    def _under_vehicles(self, truth: Truth) -> dict[LeverId, PointsId]:
        found = self._under_trains(truth.trains)
        if truth.fault and truth.fault.kind is FaultKind.OCCUPIED:
            found |= self._levers_on.get(truth.fault.target, {})
        return found

    def _is_under_vehicles(self, crossing: CrossingId, truth: Truth) -> bool:
        tracks = self._plan.crossings[crossing].tracks
        present = zip(self._staging.journeys, truth.trains, strict=True)
        if any(train and not journey.stages[train.stage].tracks.isdisjoint(tracks) for journey, train in present):
            return True
        return any(truth.fault == (FaultKind.OCCUPIED, self._plan.tracks[track].circuit) for track in tracks)

    def _under_trains(self, trains: Trains) -> dict[LeverId, PointsId]:
        """Electric points only: whoever throws the others by hand can see what stands on them."""
        present = zip(self._staging.journeys, trains, strict=True)
        nodes = {node for journey, train in present if train for node in journey.stages[train.stage].astride}
        items = filter(None, map(self._staging.survey.switchable_at.get, nodes))
        return {item.lever: item.id for item in items if item.operation is Operation.ELECTRIC}

    # What depends on the moment

    def _of_signal(self, movement: Movement, panel: Panel, truth: Truth) -> BrokenGuarantee | None:
        road = movement.road
        if road.route and road.route.id not in truth.commands:
            return BrokenGuarantee(Guarantee.COMMAND, road.signal or road.name)
        if breach := self._loose_points(movement, panel, truth):
            return breach
        if not movement.crossings <= truth.shut:
            return BrokenGuarantee(Guarantee.CROSSING, min(movement.crossings - truth.shut), road.name)
        line = road.line
        if line and road.route and line.block is BlockKind.MANUAL and line.id not in truth.consents:
            return BrokenGuarantee(Guarantee.BLOCK, line.id, road.name)
        if truth.fault is None:
            return None
        kind, target = truth.fault
        if kind is FaultKind.OCCUPIED:
            if target in movement.circuits:
                return BrokenGuarantee(Guarantee.TRACK_CLEAR, target, road.name)
            if target in movement.zone_circuits and not self._used_by_another(CircuitId(target), movement, panel):
                return BrokenGuarantee(Guarantee.EXIT_ZONE, target, road.name)
            if target in movement.foul_circuits:
                return BrokenGuarantee(Guarantee.FOULING, target, road.name)
        elif kind in (FaultKind.GAPING, FaultKind.LINK):
            demand = movement.points.get(PointsId(target))
            if demand and not (demand.step is None and any(demand.item.lever in batch for batch in truth.running)):
                return _let_down(movement, demand, road)
        elif kind in (FaultKind.BLOCK, FaultKind.MISCOUNT) and line and line.id == target:
            return BrokenGuarantee(Guarantee.BLOCK, line.id, road.name)
        elif kind is FaultKind.BARRIER and target in movement.crossings:
            return BrokenGuarantee(Guarantee.CROSSING, target, road.name)
        return None

    def _used_by_another(self, circuit: CircuitId, movement: Movement, panel: Panel) -> bool:
        """A lawful converging move shares the circuit, and no plant can tell a wagon from that move's train."""
        return circuit in panel.locked and any(
            other.route
            and other.route.id in panel.routes
            and movement.zone_tracks.isdisjoint(edge.track for edge in other.edges)
            and circuit in map(self._plan.circuit, other.edges)
            for other in self._staging.roads
            if other is not movement.road
        )

    def _of_train(self, movement: Movement, panel: Panel, truth: Truth) -> BrokenGuarantee | None:
        """A fault may strike in front of a train that cannot stop. The plant answers only for what it commands."""
        if not panel.locked.issuperset(movement.to_be_locked):
            circuit = next(circuit for circuit in movement.to_be_locked if circuit not in panel.locked)
            return BrokenGuarantee(Guarantee.ROUTE_HELD, circuit, movement.to_be_locked[circuit].name, True)
        if not movement.crossings <= panel.called:
            return BrokenGuarantee(Guarantee.CROSSING, min(movement.crossings - panel.called), movement.road.name, True)
        return self._loose_points(movement, panel, truth)

    def _loose_points(self, movement: Movement, panel: Panel, truth: Truth) -> BrokenGuarantee | None:
        for levers in (*truth.running, panel.keys_out):
            for lever in sorted(levers) if levers else ():
                demand, road = movement.levers.get(lever) or (None, None)
                # That points of the zone may be running was judged as they set off, or as the signal cleared.
                if demand and road and (demand.step is not None or levers is panel.keys_out):
                    return _let_down(movement, demand, road)
        return None

    # What depends only on the lie of the points and on where the trains are

    def _situation(self, clear: frozenset[Road], inviting: frozenset[Road], trains: Trains, lie: Lie) -> Situation:
        key = clear, inviting, trains, lie
        if (situation := self._situations.get(key)) is None:
            staging, movements = self._staging, self._movements
            signals = [movements.of_signal(road, road not in inviting, lie) for road in staging.roads if road in clear]
            present = zip(staging.journeys, trains, strict=True)
            moving = [movements.of_train(journey, train, lie) for journey, train in present if train]
            # A block signal is clear with no train about, and then holds nothing.
            holding = (movement for movement in signals + moving if movement.train or movement.road.route)
            levers = frozenset(self._under_trains(trains)).union(*(movement.levers for movement in holding))
            breach = next(self._lasting(signals, moving), None)
            situation = self._situations[key] = Situation(signals, moving, breach, levers)
        return situation

    def _lasting(self, signals: list[Movement], trains: list[Movement]) -> Iterator[BrokenGuarantee]:
        for one, other in permutations(signals + trains, 2):
            yield from self._between(one, other)

    def _between(self, one: Movement, other: Movement) -> Iterator[BrokenGuarantee]:
        plan = self._plan

        def breach(guarantee: Guarantee, item: str) -> BrokenGuarantee:
            return BrokenGuarantee(guarantee, item, one.road.name, one.train)

        if met := one.to_be_empty & other.body:
            yield breach(Guarantee.TRACK_CLEAR, plan.tracks[min(met)].circuit)
        if met := one.zone_tracks & other.body:
            yield breach(Guarantee.EXIT_ZONE, plan.tracks[min(met)].circuit)
        if not (other.train or other.road.route):
            return
        if (one.train or one.road.route or other.train) and (opposed := other.way.intersection(one.against)):
            line = one.against[min(opposed)].line
            yield breach(Guarantee.BLOCK_DIRECTION, line.id if line else "")
        # A signal and the train that it is clear for are one movement.
        same = one.train != other.train and (one.road in other.roads or other.road in one.roads)
        if same or not (one.train or one.road.route):
            return
        if one.to_be_empty & other.to_be_empty or one.nodes & other.nodes or self._head_on(one, other):
            yield breach(Guarantee.CONFLICT, other.road.name)
        beyond = one.past_the_end
        if beyond and not any(road.edges[0] in beyond.way_out and not road.shunt for road in other.roads):
            if met := one.zone_tracks & other.ahead:
                yield breach(Guarantee.EXIT_ZONE, plan.tracks[min(met)].circuit)
            if fouled := one.zone_nodes & other.nodes:
                yield breach(Guarantee.EXIT_ZONE, plan.item_at[min(fouled)].id)
            nodes = beyond.forbidden & _within_reach(one, other) & (other.nodes | _within_reach(other, one))
            if nodes and not self._feeds(other, one):
                yield breach(Guarantee.CONVERGENCE, plan.item_at[min(nodes)].id)
        if (shared := one.to_be_locked.keys() & other.to_be_locked.keys()) and not _end_to_end(one, other):
            yield breach(Guarantee.SHARED_CIRCUIT, min(shared))

    def _head_on(self, one: Movement, other: Movement) -> bool:
        """A shunt may go up to vehicles, but not where another movement has yet to come."""
        return not one.ahead.isdisjoint(other.ahead) and not (one.road.shunt and other.body)

    def _feeds(self, one: Movement, other: Movement) -> bool:
        return one.past_the_end is not None and any(road.edges[0] in one.past_the_end.way_out for road in other.roads)


def _end_to_end(one: Movement, other: Movement) -> bool:
    return any(ours.continues(theirs) or theirs.continues(ours) for ours in one.roads for theirs in other.roads)


def _within_reach(one: Movement, other: Movement) -> set[NodeId]:
    """The points of convergence of one movement, but for those from which the other's own points lead away."""
    convergence = one.past_the_end.convergence if one.past_the_end else {}
    return {node for node, against in convergence.items() if against.isdisjoint(other.levers)}


def _let_down(movement: Movement, demand: Demand, road: Road) -> BrokenGuarantee:
    return BrokenGuarantee(BROKEN_BY[demand.purpose], demand.item.id, road.name, movement.train)
