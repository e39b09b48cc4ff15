"""What should protect a road, by a walk over the track graph that shares no code with the control table's."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import carries_distant, has_distant
from signalbox.layout.model.track import (
    DIGITS,
    MAIN_KINDS,
    SHUNT_KINDS,
    CircuitId,
    CrossingId,
    Derailer,
    DerailerKind,
    Diamond,
    Edge,
    LeverId,
    NodeId,
    Points,
    Position,
    SignalKind,
    Step,
    TrackId,
)
from signalbox.layout.table.route import RouteKind
from signalbox.verification.roads import Road

# D43 and RCT 4.15. The table has its own copy of these figures: a slip in either shows as a violation.
ZONE_PAST_SIGNAL_M = 50
ZONE_WITHOUT_STARTER_M = 100
STEEPEST_FALL_PERMILLE = 6

Lie = frozenset[LeverId]
"""The levers whose points are driven to reverse."""


class Purpose(IntEnum):
    """Why points matter to a road. Where one lever is wanted both ways, the earlier purpose has it."""

    RUN_OVER = auto()
    ZONE = auto()
    FLANK = auto()
    ZONE_BRANCH = auto()
    """Facing points in the zone, which may lie either way, and what follows them."""
    ZONE_FLANK = auto()


class Demand(NamedTuple):
    item: Points | Derailer
    position: Position
    purpose: Purpose
    step: int | None
    """The step of the road that it protects; None for the zona di uscita."""
    behind: tuple["Demand", ...] = ()
    """Nearer points that would make it needless, if they could be counted on."""

    def met(self, lie: Lie) -> bool:
        return (self.item.lever in lie) == (self.position is Position.REVERSE)


@dataclass(slots=True)
class Zone:
    edges: list[Edge] = field(default_factory=list)
    fouled: list[Step] = field(default_factory=list)
    crossings: list[CrossingId] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    start_m: float = 0
    """From the end of the road to the end of the route, where the zone is measured from."""


@dataclass(frozen=True, slots=True, eq=False)
class RoadProtection:
    demands: tuple[Demand, ...]
    zone: Zone
    convergence: dict[NodeId, frozenset[LeverId]]
    """Each point of convergence, with the levers that lie so as to lead an overrun away, but are not its own."""
    forbidden: frozenset[NodeId]
    """The points of convergence at which it is not let off."""
    way_out: frozenset[Edge]
    """Where the same train could go on. A route that starts there is not another movement."""
    levers_met: frozenset[LeverId]
    """All whose lie has a bearing on this."""


class Surveyor:
    def __init__(self, layout: Layout) -> None:
        self._plan = layout.plan
        self._open_line = {track for line in layout.table.lines.values() for track in line.tracks}

    def protection(self, road: Road, lie: Lie) -> RoadProtection:
        """With the facing points past the road's end lying as given."""
        zone = self._zone(road, lie)
        fixed = [
            Demand(step.over, step.position, Purpose.RUN_OVER, index)
            for index, step in enumerate(road.steps)
            if isinstance(step.over, Points | Derailer) and (step.over.movable or step.facing)
        ] + zone.demands
        contested: set[Demand] = set()
        while True:
            demands = fixed + list(self._flanks(road, zone, {demand._replace(behind=()) for demand in contested}))
            if (found := _contested(demands)) <= contested:
                break
            contested |= found
        binding = [d for d in demands if d not in contested and not any(nearer.met(lie) for nearer in d.behind)]
        binding += _wanted_both_ways(demands)
        held = {demand.item.lever for demand in demands}
        way_out, met = set(zone.edges), set(held)
        convergence: dict[NodeId, frozenset[LeverId]] = {}
        forbidden = set()
        for node, away_m, against in self._convergence(road, zone, lie, held, met, way_out):
            convergence[node] = against & convergence.get(node, against)
            if not self._let_off(road, away_m):
                forbidden.add(node)
        return RoadProtection(
            demands=tuple(demand for demand in binding if demand.item.interlocked),
            zone=zone,
            convergence=convergence,
            forbidden=frozenset(forbidden),
            way_out=frozenset(way_out),
            levers_met=frozenset(met),
        )

    def foul_of(self, step: Step) -> Iterator[CircuitId]:
        """The circuits that reach inside the traversa limite on the legs which a step leaves unused."""
        plan, over = self._plan, step.over
        if not isinstance(over, Points | Diamond):
            return
        for side in _unused(step):
            left_m = over.clearance_m
            for edge in plan.plain_run(plan.tracks[side].leaving(over.node)):
                if round(left_m, DIGITS) <= 0:
                    break
                yield plan.circuit(edge)
                left_m -= plan.length_m([edge])

    # Flanks (RCT 4.6)

    def _flanks(self, road: Road, zone: Zone, contested: set[Demand]) -> Iterator[Demand]:
        own = {edge.track for edge in (*road.edges, *zone.edges)}
        for index, step in enumerate(() if road.shunt else road.steps[: road.in_station]):
            yield from self._flank(road, step, own, Purpose.FLANK, index, contested)
        for step in zone.fouled:
            yield from self._flank(road, step, own, Purpose.ZONE_FLANK, None, contested)

    def _flank(
        self, road: Road, step: Step, own: set[TrackId], purpose: Purpose, index: int | None, contested: set[Demand]
    ) -> Iterator[Demand]:
        """Go outward along each way by which a vehicle could come at these points or this diamond."""
        plan, sides = self._plan, _unused(step)
        pending: list[tuple[Edge, tuple[Demand, ...]]] = [(plan.tracks[t].leaving(step.edge.start), ()) for t in sides]
        seen: set[Edge] = set()
        while pending:
            edge, behind = pending.pop()
            if edge in seen or edge.track in own or edge.track in self._open_line or plan.receiving(edge):
                continue
            seen.add(edge)
            if plan.signal_at(edge.reversed, *MAIN_KINDS, *SHUNT_KINDS):
                continue
            for onward in plan.onward[edge]:
                item, passed = onward.over, behind
                if isinstance(item, Derailer) and item.kind is DerailerKind.SCARPA:
                    yield Demand(item, Position.NORMAL, purpose, index, behind)
                elif isinstance(item, Points) and not onward.facing:
                    if not item.movable:
                        if onward.position is Position.REVERSE:
                            continue
                    elif onward.edge.track in own and any(passed_over.over is item for passed_over in road.steps):
                        # The search has come back to the road, where only the route's own signal lets anything on.
                        continue
                    else:
                        away = Demand(item, onward.position.other, purpose, index)
                        yield away._replace(behind=behind)
                        if away not in contested:
                            continue
                        passed = (*behind, away)
                pending.append((onward.edge, passed))

    # The zona di uscita (RCT 4.2-4.3)

    def _zone(self, road: Road, lie: Lie) -> Zone:
        plan, zone, edge = self._plan, Zone(), road.edges[-1]
        if road.route is None or road.shunt or road.line or not plan.onward[edge]:
            return zone
        signalled = any(plan.signal_at(step.edge, *MAIN_KINDS) for step in plan.onward[edge])
        zone.start_m = 0 if signalled else self._to_first_item_m(edge)
        left_m = zone.start_m + (ZONE_PAST_SIGNAL_M if signalled else ZONE_WITHOUT_STARTER_M)
        purpose, used = Purpose.ZONE, {edge.track for edge in road.edges}
        while left_m > -plan.longest_clearance_m and (step := self._as_it_lies(edge, lie)):
            item, edge = step.over, step.edge
            inside = round(left_m + (step.clearance_m or 0), DIGITS) > 0
            if edge.track in used or (step.facing and not inside):
                break
            used.add(edge.track)
            if isinstance(item, Derailer):
                if inside and item.kind is DerailerKind.SCARPA:
                    zone.demands.append(Demand(item, Position.NORMAL, Purpose.ZONE_FLANK, None))
                break
            purpose = Purpose.ZONE_BRANCH if step.facing else purpose
            if item and inside:
                zone.fouled.append(step)
                if isinstance(item, Points) and (item.movable or step.facing):
                    zone.demands.append(Demand(item, step.position, purpose, None))
            if round(left_m, DIGITS) > 0:
                zone.edges.append(edge)
                zone.crossings += [crossing.id for crossing, at_m in plan.crossings_on(edge) if at_m < left_m]
            left_m -= plan.length_m([edge])
        return zone

    def _to_first_item_m(self, edge: Edge) -> float:
        plan, distance_m = self._plan, 0.0
        for _ in plan.tracks:
            steps = plan.onward[edge]
            if not steps or steps[0].facing or plan.signal_at(steps[0].edge, *MAIN_KINDS):
                return distance_m - ((steps[0].clearance_m or 0) if steps else 0)
            if steps[0].edge.track in self._open_line:
                break
            if steps[0].clearance_m is not None:
                return distance_m - steps[0].clearance_m
            edge = steps[0].edge
            distance_m += plan.length_m([edge])
        return 0

    def _as_it_lies(self, edge: Edge, lie: Lie) -> Step | None:
        steps = self._plan.onward[edge]
        if len(steps) == 2 and isinstance(points := steps[0].over, Points):
            return steps[points.lever in lie]
        return steps[0] if steps else None

    # Convergence (RCT 4.14-15)

    def _convergence(
        self, road: Road, zone: Zone, lie: Lie, held: set[LeverId], met: set[LeverId], way_out: set[Edge]
    ) -> Iterator[tuple[NodeId, float, frozenset[LeverId]]]:
        """Prolong an arrival to each first traversa limite, noting the edges passed in `way_out`."""
        plan = self._plan
        to_inner_home = any(plan.signal_at(step.edge, SignalKind.HOME) for step in plan.onward[road.edges[-1]])
        if (
            road.route is None
            or road.route.kind is not RouteKind.ARRIVAL
            or to_inner_home
            or not (zone.edges or zone.fouled)
        ):
            return
        pending: list[tuple[Edge, float, frozenset[LeverId]]] = [(road.edges[-1], -zone.start_m, frozenset())]
        seen = set()
        while pending:
            edge, at_m, against = pending.pop()
            for step in plan.onward[edge]:
                if step.clearance_m is not None:
                    yield edge.end, round(at_m - step.clearance_m, DIGITS), against
                    continue
                turned = against
                if step.facing and isinstance(step.over, Points):
                    way_out.add(step.edge)
                    met.add(step.over.lever)
                    lies_so = step == self._as_it_lies(edge, lie)
                    if step.over.lever in held and (plan.is_dead_end(step.edge) or not lies_so):
                        continue
                    turned = against if lies_so else against | {step.over.lever}
                if step.edge not in seen and step.edge.track not in self._open_line:
                    seen.add(step.edge)
                    way_out.add(step.edge)
                    pending.append((step.edge, at_m + plan.length_m([step.edge]), turned))

    def _let_off(self, road: Road, away_m: float) -> bool:
        plan, edges = self._plan, road.edges
        own_starter = any(plan.signal_at(step.edge, SignalKind.STARTER) for step in plan.onward[edges[-1]])
        runs_past_one = any(plan.signal_at(edge, SignalKind.STARTER) for edge in edges)
        if not (plan.settings.converging_moves and road.signal and own_starter) or runs_past_one:
            return False
        announced = has_distant(plan, edges) or carries_distant(plan, plan.signals[road.signal], edges)
        fall = -sum(plan.rise_permille(edge) * plan.length_m([edge]) for edge in edges) / plan.length_m(edges)
        return announced and away_m >= plan.settings.converging_min_m and round(fall, DIGITS) <= STEEPEST_FALL_PERMILLE


def _unused(step: Step) -> list[TrackId]:
    if isinstance(step.over, Diamond):
        return [track for pair in step.over.roads if step.edge.track not in pair for track in pair]
    return [step.over.leg(step.position.other)] if isinstance(step.over, Points) else []


def _contested(demands: list[Demand]) -> set[Demand]:
    """Those whose lever is wanted the other way for a purpose that comes no later."""
    first: dict[tuple[LeverId, Position], Purpose] = {}
    for demand in demands:
        wish = demand.item.lever, demand.position
        first[wish] = min(demand.purpose, first.get(wish, demand.purpose))
    return {
        demand
        for demand in demands
        if (rival := first.get((demand.item.lever, demand.position.other))) and rival <= demand.purpose
    }


def _wanted_both_ways(demands: list[Demand]) -> list[Demand]:
    """Flank points that can guard only one of two ways in, and that nothing else needs, lie normal (practice)."""
    taken = {demand.item.lever for demand in demands if demand.purpose < Purpose.FLANK}
    flanks = [d for d in demands if d.purpose is Purpose.FLANK and not d.behind and d.item.lever not in taken]
    reverse = {demand.item.lever for demand in flanks if demand.position is Position.REVERSE}
    return [demand for demand in flanks if demand.position is Position.NORMAL and demand.item.lever in reverse]
