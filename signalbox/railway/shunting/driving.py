"""Driving one run of a shunt: always on sight, by the shunt signals where there are any."""

from dataclasses import dataclass, field

from signalbox.layout.model.track import (
    SHUNT_KINDS,
    Derailer,
    Edge,
    Operation,
    Points,
    Signal,
    SignalId,
    SignalKind,
    Step,
)
from signalbox.layout.table.route import RouteKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunt_schema import Move
from signalbox.railway.shunting.runs import Run, run_over
from signalbox.railway.trains.lookout import STOP_SHORT_M, Lookout
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.world import World

COUPLING_GAP_M = 0.3
CLEAR_GAP_M = 5.0


@dataclass(slots=True)
class Driving:
    world: World
    rake: Rake
    move: Move
    run: Run
    may_pass: set[SignalId] = field(default_factory=set)
    signalled: bool = False
    """It has passed a shunt signal, so the shunter leaves the points to the desk (TU-M 2.7)."""
    held_by: Signal | Points | Derailer | Rake | Blockage | None = None
    """What it is stopping for, short of its goal."""

    def signal_on(self, edge: Edge) -> Signal | None:
        return self.world.layout.plan.signal_at(edge, *SHUNT_KINDS)

    def enter(self, step: Step) -> None:
        if signal := self.signal_on(step.edge):
            self.signalled = True
            self.may_pass.discard(signal.id)

    def ahead(self) -> tuple[Edge, ...]:
        """The edges of the run past the one that the head is on."""
        edges, head = self.run.edges, self.rake.head.edge
        return edges[edges.index(head) + 1 :] if head in edges else ()

    def held_at(self) -> Edge | None:
        """The edge that a signal, or points that do not lie for it, keep it from entering."""
        held_by = self.held_by
        if isinstance(held_by, Signal):
            return held_by.edge if held_by.edge in self.ahead() else None
        node = held_by.node if isinstance(held_by, Points | Derailer) else None
        return next((edge for edge in self.ahead() if edge.start == node), None)

    def look(self) -> Lookout:
        self._take_the_road_given()
        plan, rake = self.world.layout.plan, self.rake
        look = Lookout(self.world, rake, self.world.timings.shunt_kmh)
        ahead = self.ahead()
        goal_m = rake.head.end_m + plan.length_m(ahead) - (plan.length_m(self.run.edges) - self.run.stop_m)
        look.stop_at(goal_m)
        self.held_by, span, trusting = None, rake.head, self.signalled
        road = self.world.traffic.road(rake)
        for edge in (*ahead, None):
            look.mind_gradient(span.edge)
            vehicles = look.mind_vehicles(span, self.gap_m(span.edge))
            stop_m = look.stop_m
            if self.world.lineside.blockages and look.mind_the_lineside(span) and look.stop_m != stop_m:
                self.held_by = look.blockage
                break
            if vehicles:
                self.held_by = None if look.stop_m == goal_m else look.obstacle
                break
            before = span
            if (following := next(road, None)) is None:
                break
            step, span = following
            # It may be bound for a stop inside the traversa limite, and would touch there what stands on the other leg.
            if (
                (edge is None or self.signal_on(edge))
                and step.clearance_m
                and look.mind_fouling(before.edge, step, span)
            ):
                self.held_by = self.held_by if look.stop_m == stop_m else look.obstacle
                if self.held_by:
                    break
            if edge is None:
                break
            signal = self.signal_on(edge)
            if signal and not self._may_pass(signal):
                self.held_by = signal
                look.stop_at(span.start_m - STOP_SHORT_M)
                break
            trusting = trusting or signal is not None
            if isinstance(step.over, Points | Derailer) and (step.edge != edge or not (trusting or self._sound(step))):
                self.held_by = step.over
                # Creeping up to the points would occupy their circuit, and keep them from being set.
                look.stop_at(look.head_m if rake.at_rest else span.start_m - (step.clearance_m or 0) - STOP_SHORT_M)
                break
            if look.mind_fouling(before.edge, step, span):
                self.held_by = look.obstacle
                break
        return look

    def gap_m(self, edge: Edge) -> float:
        """How far short of vehicles on this edge it stops."""
        return COUPLING_GAP_M if self.move.couple and edge.track == self.move.to else CLEAR_GAP_M

    def _take_the_road_given(self) -> None:
        """Any way to the track will do, not only the one that was expected."""
        edges = [self.rake.head.edge]
        for step, _ in self.world.traffic.road(self.rake):
            if edges[-1].track == self.move.to or not self._sound(step):
                break
            edges.append(step.edge)
        if edges[-1].track == self.move.to and edges[0] in self.run.edges and not set(edges) <= set(self.run.edges):
            run = self.run
            done = run.edges[len(run.start.edges) : run.edges.index(edges[0]) + 1]
            self.run = run_over(self.world.layout.plan, run.start, run.turns, (*done, *edges[1:]), self.move)

    def _may_pass(self, signal: Signal) -> bool:
        plant = self.world.plant
        if signal.id in self.may_pass:
            return True
        # A ground signal that is clear for a train, or was left clear by an earlier group, is not for this one.
        states = (state for state in plant.routes.values() if state.route.kind is RouteKind.SHUNT)
        ours = [state for state in states if signal.edge in state.route.path]
        own_route = plant.signals.cleared_route(signal.id) is not None
        under_high = signal.kind is SignalKind.SHUNT and any(state.route.signal != signal.id for state in ours)
        return (own_route or under_high) and plant.signals.aspect(signal.id).proceed

    def _sound(self, step: Step) -> bool:
        item, field = step.over, self.world.field
        if not isinstance(item, Points | Derailer) or (item.operation is Operation.SPRING and not step.facing):
            return True
        proved = item.id in field.clamps or not step.facing or field.detection(item.id) is not None
        return proved and field.lie(item.id) is step.position
