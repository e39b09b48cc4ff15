"""What a route holds besides its own path: flanks (RCT 4.6), exit zone (RCT 4.3) and convergence (RCT 4.15)."""

from collections.abc import Iterator
from functools import lru_cache

from signalbox.layout.model.limits import MOST_PROTECTION_STEPS, Allowance
from signalbox.layout.model.lines import carries_distant, has_distant
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import (
    DIGITS,
    Derailer,
    DerailerKind,
    Diamond,
    Edge,
    LeverId,
    NodeId,
    Operation,
    Points,
    PointsId,
    Position,
    SignalKind,
    Step,
    Switchable,
    TrackId,
)
from signalbox.layout.table.extents import Extent
from signalbox.layout.table.route import ExitZone, Role, RouteKind, Setting

STEEPEST_CONVERGING_FALL_PERMILLE = 6
# The routes of a large station need the same few settings many times over.
_shared_setting = lru_cache(maxsize=4096)(Setting)


class Ground:
    """What the searches of all a plan's routes share."""

    def __init__(self, plan: Plan, line_tracks: frozenset[TrackId]) -> None:
        self.plan, self.line_tracks = plan, line_tracks
        self.allowance = Allowance(MOST_PROTECTION_STEPS)
        self.sideways = {edge: self._sideways(edge) for edge in plan.onward}
        """How a flank search goes on from each edge."""

    def _sideways(self, edge: Edge) -> list[Step]:
        plan = self.plan
        # The station ends where the open line begins: another place's points are not ours to set.
        if edge.track in self.line_tracks or plan.receiving(edge):
            return []
        return [step for step in plan.onward[edge] if step.over or edge not in plan.signalled_against]


class Protection:
    """Works out one route's settings. Where two needs of one lever disagree, that of the earlier role stands."""

    def __init__(self, ground: Ground, extent: Extent) -> None:
        self._allowance = ground.allowance
        self._plan = ground.plan
        self._extent = extent
        self._line_tracks, self._sideways = ground.line_tracks, ground.sideways
        self._own = {edge.track for edge in extent.path}
        self._levers: dict[LeverId, Position] = {}
        self.settings: list[Setting] = []
        self._run_over: set[PointsId] = set()
        self._listed: set[tuple[PointsId, Role, int | None]] = set()
        self._denied: set[LeverId] = set()
        """The levers that were wanted normal, and were reverse already."""
        self.prolongation: set[Edge] = set()
        self.turns_to: dict[NodeId, frozenset[tuple[LeverId, Position]]] = {}
        over_items = [(index, step) for index, step in enumerate(extent.steps) if step.over]
        for index, step in over_items:
            self._need_step(step, Role.RUN_OVER, index)
        if extent.zone_m:
            self._reserve_trailing(extent.zone_m)
        if extent.kind is not RouteKind.SHUNT:
            self._protect_flanks(over_items)
        self.zone = self._exit_zone(extent.zone_m) if extent.zone_m else None
        # A route that ends at an inner home signal is bound by its exit zone alone (practice).
        to_inner_home = extent.next_signal is not None and extent.next_signal.kind is not SignalKind.STARTER
        converges = self.zone and extent.kind is RouteKind.ARRIVAL and not to_inner_home
        self.convergence = dict(self._convergence()) if converges else {}

    def let_off(self) -> frozenset[NodeId]:
        """The points of convergence at which all four conditions for converging moves hold."""
        plan, extent = self._plan, self._extent
        starter, path = extent.next_signal, extent.path
        if not (plan.settings.converging_moves and extent.signal and starter and starter.kind is SignalKind.STARTER):
            return frozenset()
        announced = carries_distant(plan, extent.signal, path) or has_distant(plan, path)
        rise = sum(plan.rise_permille(edge) * plan.length_m([edge]) for edge in path) / plan.length_m(path)
        if extent.prosecuzione or not announced or round(-rise, DIGITS) > STEEPEST_CONVERGING_FALL_PERMILLE:
            return frozenset()
        return frozenset(node for node, away_m in self.convergence.items() if away_m >= plan.settings.converging_min_m)

    def _need(
        self, item: Points | Derailer, position: Position, role: Role, index: int | None, facing: bool = False
    ) -> bool:
        if self._levers.setdefault(item.lever, position) is not position:
            if position is Position.NORMAL:
                self._denied.add(item.lever)
            return False
        if item.id not in self._run_over and (item.id, role, index) not in self._listed:
            self._listed.add((item.id, role, index))
            if role is Role.RUN_OVER:
                self._run_over.add(item.id)
            self.settings.append(_shared_setting(item.id, item.lever, position, role, facing, index))
        return True

    def _need_step(self, step: Step, role: Role, index: int | None) -> None:
        item = step.over
        # Spring points are trailed from either leg, and need proving only for a train that meets their toe.
        if isinstance(item, Switchable) and (item.movable or step.facing):
            self._need(item, step.position, role, index, step.facing)

    def _protect_flanks(self, over_items: list[tuple[int, Step]]) -> None:
        """Points that two flanks want both ways, as on a scissors, lie normal whichever way the train runs."""
        levers, listed, count = dict(self._levers), set(self._listed), len(self.settings)
        while True:
            for index, step in over_items:
                self._protect_flank(step, Role.FLANK, index)
            if not (contested := self._denied - levers.keys()):
                return
            levers |= dict.fromkeys(contested, Position.NORMAL)
            self._levers, self._listed = dict(levers), set(listed)
            del self.settings[count:]

    def _protect_flank(self, step: Step, role: Role, index: int | None) -> None:
        plan, item = self._plan, step.over
        if isinstance(item, Points):
            unused: tuple[TrackId, ...] = (item.leg(step.position.other),)
        elif isinstance(item, Diamond):
            unused = next(road for road in item.roads if step.edge.track not in road)
        else:
            return
        pending = [plan.tracks[track].leaving(item.node) for track in unused]
        seen = set(pending)
        for edge in pending:
            for onward in () if edge.track in self._own else self._sideways[edge]:
                if onward.edge not in seen and not (onward.over and self._protects(edge, onward, role, index)):
                    seen.add(onward.edge)
                    pending.append(onward.edge)
        self._allowance.spend(len(pending))

    def _protects(self, edge: Edge, step: Step, role: Role, index: int | None) -> bool:
        """Set what the flank search has met, and say whether it ends there."""
        item = step.over
        if isinstance(item, Derailer) and item.kind is DerailerKind.SCARPA:
            # It stops runaways but not a driven move (TU 2.1.3), so the search goes on.
            self._need(item, Position.NORMAL, role, index)
        elif isinstance(item, Points) and not step.facing:
            if item.operation is Operation.SPRING:
                return step.position is Position.REVERSE
            if self._need(item, step.position.other, role, index):
                return True
        return edge in self._plan.signalled_against

    def _past_the_end(self, length_m: int) -> Iterator[tuple[Step, float, bool]]:
        """Each step of an overrun, its distance from the route's end, and whether the zone fouls what it runs over."""
        plan, edge = self._plan, self._extent.path[-1]
        at_m = -self._extent.past_stop_m
        used = set(self._own)
        while at_m < length_m + plan.longest_clearance_m and (steps := plan.onward[edge]):
            self._allowance.spend()
            step = self._zone_step(steps)
            inside = round(at_m - (step.clearance_m or 0), DIGITS) < length_m
            if (step.facing and not inside) or step.edge.track in used:
                return
            used.add(step.edge.track)
            yield step, round(at_m, DIGITS), inside and step.over is not None
            edge, at_m = step.edge, at_m + plan.length_m([step.edge])

    def _reserve_trailing(self, length_m: int) -> None:
        """Trailing points in the zone can lie only one way, whereas a flank search can go on past them."""
        for step, _, fouled in self._past_the_end(length_m):
            if step.facing or isinstance(step.over, Derailer):
                return
            if fouled and isinstance(step.over, Points) and step.over.movable:
                self._levers.setdefault(step.over.lever, step.position)

    def _exit_zone(self, length_m: int) -> ExitZone:
        plan = self._plan
        walked: list[tuple[Step, float]] = []
        fouled: list[Step] = []
        kept = 0
        for step, at_m, fouls in self._past_the_end(length_m):
            if isinstance(step.over, Derailer):
                # Taking it off the rail for an overrun would let the siding's wagons run at the train (RCT 4.6).
                if fouls and step.over.kind is DerailerKind.SCARPA:
                    self._need(step.over, Position.NORMAL, Role.ZONE_FLANK, None)
                break
            if fouls:
                self._need_step(step, Role.ZONE, None)
                fouled.append(step)
                kept = len(walked)
            walked.append((step, at_m))
            if at_m < length_m:
                kept = len(walked)
        self._own |= {step.edge.track for step, _ in walked[:kept]}
        for step in fouled:
            self._protect_flank(step, Role.ZONE_FLANK, None)
        edges = tuple(step.edge for step, _ in walked[:kept])
        return ExitZone(
            length_m=length_m,
            edges=edges,
            nodes=frozenset(step.edge.start for step in fouled),
            circuits=tuple(dict.fromkeys(map(plan.circuit, edges))),
            crossings=tuple(
                crossing.id
                for step, start_m in walked[:kept]
                for crossing, into_m in plan.crossings_on(step.edge)
                if start_m + into_m < length_m
            ),
        )

    def _zone_step(self, steps: tuple[Step, ...]) -> Step:
        """Facing points lie as the layout says, else toward a dead end, else normal (practice)."""
        points = steps[0].over
        if len(steps) == 1 or not isinstance(points, Points):
            return steps[0]
        wanted = self._levers.get(points.lever) or points.zone_position
        return next(
            (s for s in steps if (s.position is wanted if wanted else self._plan.is_dead_end(s.edge))), steps[0]
        )

    def _convergence(self) -> Iterator[tuple[NodeId, float]]:
        """Each first clearance point that an overrun could reach, with its distance from the route's end."""
        plan = self._plan
        turns: frozenset[tuple[LeverId, Position]] = frozenset()
        pending = [(self._extent.path[-1], -self._extent.past_stop_m, turns)]
        while pending:
            self._allowance.spend()
            edge, at_m, turns = pending.pop()
            steps = plan.onward[edge]
            points = steps[0].over if steps and isinstance(steps[0].over, Points) else None
            locked = self._levers.get(points.lever) if points else None
            for step in steps:
                if step.clearance_m is not None:
                    self.turns_to[edge.end] = turns & self.turns_to.get(edge.end, turns)
                    yield edge.end, round(at_m - step.clearance_m, DIGITS)
                elif step.facing and locked and (step.position is not locked or plan.is_dead_end(step.edge)):
                    continue
                elif step.edge not in self.prolongation and step.edge.track not in self._line_tracks:
                    self.prolongation.add(step.edge)
                    # Only the arrival's own locking toward a dead end counts, since that is all that the rule allows.
                    through = not any(plan.is_dead_end(other.edge) for other in steps)
                    turn = {(points.lever, step.position)} if points and points.interlocked and through else set()
                    pending.append((step.edge, at_m + plan.length_m([step.edge]), turns | turn))
