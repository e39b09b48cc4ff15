"""How a shunt's runs stand to a train route, measured on the plan. Whether that is allowed is for others to say."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Line
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import (
    DIGITS,
    SHUNT_KINDS,
    Edge,
    LeverId,
    NodeId,
    Points,
    Position,
    Signal,
    SignalKind,
    Step,
    Switchable,
    TrackId,
    Traffic,
)
from signalbox.layout.stretches import steps_along
from signalbox.layout.table.route import Route
from signalbox.railway.shunting.runs import Run

# Where no shunt limit is staked out, a home signal is taken to protect this much less than its track (TU 3.1.1.1.1).
HOME_MARGIN_M = 100


@dataclass(frozen=True, slots=True)
class Overrun:
    """A way by which a shunt that failed to stop would reach the route. Distances are to the point of convergence."""

    stop_m: float
    signals: tuple[tuple[Signal, float], ...]
    """The shunt signals that it would pass."""
    drawn_up_from_m: float | None
    """Where this run began, if it only carries on the way that the shunt was facing."""


@dataclass(frozen=True, slots=True)
class Exposure:
    on_the_route: bool
    """It runs over the route's track, or needs its points the other way."""
    at_the_convergence: bool
    """It runs through the exit zone, or over a point of convergence that is not let off."""
    at_the_far_end: bool
    """It runs over points anywhere on the arrival's exit side, or on track that a runaway would enter."""
    overruns: tuple[Overrun, ...]


def exposure(layout: Layout, runs: Sequence[Run], route: Route) -> Exposure:
    plan = layout.plan
    steps = [step for run in runs for step in steps_along(plan, run.edges)]
    tracks = {edge.track for run in runs for edge in run.edges}
    nodes = {step.edge.start for step in steps if step.over}
    own_tracks = {edge.track for edge in route.path}
    own_nodes = {edge.start for edge in route.path if edge.start in plan.item_at}
    needs = {(step.over.lever, step.position) for step in steps if isinstance(step.over, Switchable)}
    zone_opposed = any(s.index is None and (s.lever, s.position.other) in needs for s in route.settings)
    zone = route.zone
    in_zone = zone is not None and bool(tracks & {edge.track for edge in zone.edges} or nodes & zone.nodes)
    return Exposure(
        on_the_route=runs_over(plan, runs, route),
        at_the_convergence=in_zone or zone_opposed or bool(nodes & (route.convergence - route.let_off)),
        at_the_far_end=route.track is not None
        and zone is not None
        and bool(nodes & _exit_side(layout, route) or tracks & _runaway(layout, route)),
        overruns=tuple(found for run in runs for found in _overruns(layout, run, route, own_tracks, own_nodes)),
    )


def runs_over(plan: Plan, runs: Sequence[Run], route: Route) -> bool:
    """Whether they use any of a route's track, or need its points the other way."""
    steps = [step for run in runs for step in steps_along(plan, run.edges)]
    tracks = {edge.track for run in runs for edge in run.edges}
    nodes = {step.edge.start for step in steps if step.over}
    needs = {(step.over.lever, step.position) for step in steps if isinstance(step.over, Switchable)}
    opposed = any(s.index is not None and (s.lever, s.position.other) in needs for s in route.settings)
    return opposed or any(edge.track in tracks or edge.start in nodes for edge in route.path)


def fall_permille(plan: Plan, edges: Sequence[Edge]) -> float:
    """The length-weighted mean gradient, positive downhill."""
    fall = -sum(plan.rise_permille(edge) * plan.length_m([edge]) for edge in edges)
    return round(fall / plan.length_m(edges), DIGITS) if edges else 0


def lines_reached(layout: Layout, runs: Sequence[Run]) -> list[Line]:
    """The lines toward which a shunt goes past the point that the home signal protects."""
    found = []
    for line, unprotected in _unprotected(layout):
        # Both where a run ends and where it begins: a shunt is still out there until it has come back.
        near = [run for run in runs if any(edge in unprotected or edge.reversed in unprotected for edge in run.edges)]
        ends = [(run.edges, run.stop_m) for run in near]
        ends += [(back.edges, back.head_m) for run in near for back in [run.start.turned(layout.plan)]]
        for edges, head_m in ends:
            if edges[-1] in unprotected:
                past = head_m - layout.plan.length_m(edges[:-1]) > unprotected[edges[-1]]
            else:
                past = any(edge in line.edges for edge in edges)
            if past:
                found.append(line)
                break
    return found


@lru_cache(maxsize=16)
def _unprotected(layout: Layout) -> list[tuple[Line, dict[Edge, float]]]:
    """For each line, the outward edges past the protected point, with how far along each that begins."""
    plan, found = layout.plan, []
    # A one-way track between two places is a line of the place that it leaves. To the other it is one that leads in.
    leading_in = (
        replace(line, edges=tuple(edge.reversed for edge in reversed(line.edges)), traffic=Traffic.IN)
        for line in layout.table.lines.values()
        if line.end is None and line.opposing is None
    )
    for line in (*layout.table.lines.values(), *leading_in):
        inward = list(plan.plain_run(line.edges[0].reversed))[1:] if line.edges else []
        outward = [edge.reversed for edge in reversed(inward)]
        limit = next((edge for edge in outward if plan.signal_at(edge, SignalKind.SHUNT_LIMIT)), None)
        if limit:
            from_m = dict.fromkeys(outward[outward.index(limit) :], -math.inf)
        else:
            from_m = {edge: plan.length_m(outward[index:]) - HOME_MARGIN_M for index, edge in enumerate(outward)}
        found.append((line, from_m | dict.fromkeys(line.edges, -math.inf)))
    return found


def _exit_side(layout: Layout, route: Route) -> set[NodeId]:
    """The nodes of the throat beyond an arrival: all that joins it short of a receiving track or the line."""
    plan = layout.plan
    barred = {edge.track for edge in route.path}.union(*(line.tracks for line in layout.table.lines.values()))
    seen, pending = {route.path[-1].end}, [route.path[-1].end]
    while pending:
        for edge in plan.leaving[pending.pop()]:
            if edge.end not in seen and edge.track not in barred and not plan.receiving(edge):
                seen.add(edge.end)
                pending.append(edge.end)
    # A through road that is no receiving track joins the two throats, and then only the near part can be told.
    return set(route.convergence) if any(edge.start in seen for edge in route.path) else seen


def _runaway(layout: Layout, route: Route) -> set[TrackId]:
    """Every track that a train could reach if it failed to stop at the end of its arrival."""
    locked = {setting.lever: setting.position for setting in route.settings}
    seen, pending = set[Edge](), [route.path[-1]]
    while pending:
        onward = {step.edge for step in layout.plan.onward[pending.pop()] if _open_to(step, locked)} - seen
        seen |= onward
        pending += [edge for edge in onward if not layout.plan.signal_at(edge.reversed, SignalKind.HOME)]
    return {edge.track for edge in seen}


def _open_to(step: Step, locked: dict[LeverId, Position]) -> bool:
    facing = step.over if isinstance(step.over, Points) and step.facing else None
    return facing is None or locked.get(facing.lever, step.position) is step.position


def _overruns(layout: Layout, run: Run, route: Route, tracks: set[TrackId], nodes: set[NodeId]) -> Iterator[Overrun]:
    plan = layout.plan
    locked = {setting.lever: setting.position for setting in route.settings}
    lines = set().union(*(line.tracks for line in layout.table.lines.values()))
    passed: tuple[tuple[Signal, float], ...] = ()
    pending = [(run.edges[-1], plan.length_m(run.edges) - run.stop_m, passed)]
    seen = set()
    while pending:
        edge, at_m, passed = pending.pop(0)
        for step in plan.onward[edge]:
            if not _open_to(step, locked):
                continue
            here = (signal for kind in SHUNT_KINDS if (signal := plan.signal_at(step.edge, kind)))
            signals = (*passed, *((signal, at_m) for signal in here))
            if edge.end in nodes or step.edge.track in tracks:
                meets_m = at_m - (step.clearance_m or 0)
                yield Overrun(
                    round(meets_m, DIGITS),
                    tuple((signal, round(meets_m - m, DIGITS)) for signal, m in signals),
                    None if run.turns else round(meets_m + run.stop_m - run.start.head_m, DIGITS),
                )
            elif step.edge not in seen and step.edge.track not in lines:
                seen.add(step.edge)
                pending.append((step.edge, at_m + plan.length_m([step.edge]), signals))
