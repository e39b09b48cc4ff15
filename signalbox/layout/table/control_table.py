"""The control table (tabella delle condizioni), derived from the track plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from signalbox.layout.model.limits import limit_line_ends
from signalbox.layout.model.lines import LONGEST_COUPLING_M, Direction, along_the_line, carries_distant, derive_lines
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import (
    MAIN_KINDS,
    CircuitId,
    CrossingId,
    Edge,
    Points,
    Position,
    RouteId,
    SignalId,
    SignalKind,
)
from signalbox.layout.table.conflicts import Claim, Conflict, claim_of, conflict_between
from signalbox.layout.table.extents import Extent, Extents
from signalbox.layout.table.protection import Ground, Protection
from signalbox.layout.table.route import Role, Route, RouteKind, Section

MOST_BUTTONS = 48
# A driver who is this near the signal that announces ours may already have read it (practice).
APPROACH_SIGHTING_M = 200
# Routes from one signal begin alike.
_shared_section = lru_cache(maxsize=4096)(Section)


class ControlTable:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        limit_line_ends(len(plan.line_ends))
        self.lines = derive_lines(plan)
        line_tracks = frozenset(track for line in self.lines.values() for track in line.tracks)
        self._ground = Ground(plan, line_tracks)
        self._points_circuits = {c for p in plan.points.values() if p.toe not in line_tracks for c in p.circuits}
        self._approaches: dict[tuple[tuple[Edge, ...], RouteKind], frozenset[CircuitId]] = {}
        self.routes: dict[RouteId, Route] = {}
        variants: dict[str, int] = defaultdict(int)
        # Where several paths join the same two places, the one with the fewest reversed points gets the plain name.
        for extent in sorted(Extents(plan, self.lines).all(), key=_preference):
            name = f"{extent.origin}-{extent.destination}"
            route_id = RouteId(name)
            while route_id in self.routes:
                variants[name] += 1
                route_id = RouteId(f"{name}/{variants[name] + 1}")
            self.routes[route_id] = self._route(route_id, extent)
        self.routes = dict(sorted(self.routes.items()))
        self.announces: dict[RouteId, SignalId] = {}
        """For a route onto the line whose signal carries the distant of another place's home signal, that signal."""
        self._join_places()

    @property
    def uses_keypad(self) -> bool:
        desk = self.plan.settings.desk
        return desk == "keypad" if desk else len(self.routes) > MOST_BUTTONS

    @cached_property
    def claims(self) -> dict[RouteId, Claim]:
        return {route.id: claim_of(self.plan, route) for route in self.routes.values()}

    @cached_property
    def conflicts(self) -> dict[RouteId, dict[RouteId, Conflict]]:
        users: dict[str, set[RouteId]] = defaultdict(set)
        needs = {name: _needs(claim) for name, claim in self.claims.items()}
        for name, items in needs.items():
            for item in items:
                users[item].add(name)
        found: dict[RouteId, dict[RouteId, Conflict]] = {name: {} for name in self.routes}
        for name, items in needs.items():
            for other in sorted(set().union(*(users[item] for item in items))):
                if other > name and (conflict := conflict_between(self.plan, self.claims[name], self.claims[other])):
                    found[name][other] = found[other][name] = conflict
        return found

    @cached_property
    def starting_at(self) -> dict[Edge, list[Route]]:
        """The train routes, by the edge before which a train waits for them."""
        found = defaultdict(list)
        for route in self.routes.values():
            if route.kind is not RouteKind.SHUNT:
                found[route.path[0]].append(route)
        return dict(found)

    @cached_property
    def of_signal(self) -> dict[SignalId, list[Route]]:
        found = defaultdict(list)
        for route in self.routes.values():
            if route.signal:
                found[route.signal].append(route)
        return dict(found)

    @cached_property
    def announced_by(self) -> dict[SignalId, SignalId]:
        """The main signal that each isolated distant belongs to."""
        found = {}
        for signal in self.plan.signals.values():
            if signal.kind is SignalKind.DISTANT:
                edges = list(along_the_line(self.plan, signal.edge))
                edges += [step.edge for step in self.plan.onward[edges[-1]]]
                if main := next(filter(None, (self.plan.signal_at(edge, *MAIN_KINDS) for edge in edges[1:])), None):
                    found[signal.id] = main.id
        return found

    def as_json(self) -> dict[str, Any]:
        rows = [(route.kind is RouteKind.SHUNT, self._row(route)) for route in self.routes.values()]
        table = {"routes": [row for shunt, row in rows if not shunt]}
        if shunts := [row for shunt, row in rows if shunt]:
            table["shunt_routes"] = shunts
        return table

    def _row(self, route: Route) -> dict[str, Any]:
        conflicts = sorted(self.conflicts[route.id])
        length_m = round(route.length_m, 2)
        row = {
            "id": route.id,
            "kind": route.kind,
            "signal": route.signal,
            "tracks": [edge.track for edge in route.path + route.past_stop if not self.plan.is_slip_link(edge.track)],
            "length_m": int(length_m) if length_m == int(length_m) else length_m,
            "speed_kmh": route.speed_kmh,
            "points": route.with_role(Role.RUN_OVER),
            "flank": route.with_role(Role.FLANK),
            "exit_zone": route.zone
            and {
                "length_m": route.zone.length_m,
                "points": route.with_role(Role.ZONE),
                "flank": route.with_role(Role.ZONE_FLANK),
            },
            "conflicts": [name for name in conflicts if self.routes[name].kind is not RouteKind.SHUNT],
        }
        extras = {
            "shunt_conflicts": [name for name in conflicts if self.routes[name].kind is RouteKind.SHUNT],
            "crossings": [crossing for crossing, _ in route.crossings]
            + list(route.zone.crossings if route.zone else ()),
        }
        return row | {key: value for key, value in extras.items() if value}

    def _route(self, route_id: RouteId, extent: Extent) -> Route:
        plan, path = self.plan, extent.path
        protection = Protection(self._ground, extent)
        reversed_points = (
            s.over for s in extent.steps if isinstance(s.over, Points) and s.position is Position.REVERSE
        )
        behind = [edge for edge, step in plan.behind(path[0]) if step == extent.steps[0]]
        return Route(
            id=route_id,
            kind=extent.kind,
            origin=extent.origin,
            destination=extent.destination,
            signal=extent.signal.id if extent.signal else None,
            signal_index=path.index(extent.signal.edge) if extent.signal else 0,
            path=path,
            past_stop=extent.past_stop,
            stop_short_m=max(0, -extent.past_stop_m),
            length_m=plan.length_m(path) + extent.past_stop_m,
            speed_kmh=min((points.reverse_kmh for points in reversed_points), default=None),
            settings=tuple(protection.settings),
            sections=tuple(self._sections(extent)),
            crossings=tuple(self._crossings(path)) if plan.crossings else (),
            zone=protection.zone,
            convergence=frozenset(protection.convergence),
            turns_to=tuple(protection.turns_to.items()),
            let_off=protection.let_off(),
            prolongation=frozenset(protection.prolongation),
            track=extent.track,
            next_signal=extent.next_signal.id if extent.next_signal else None,
            prosecuzione=extent.prosecuzione.id if extent.prosecuzione else None,
            line=extent.line.id if extent.line else None,
            behind=frozenset(map(plan.circuit, behind)),
            beyond=frozenset(plan.circuit(step.edge) for step in plan.onward[path[-1]]),
            approach=self._approach_over(tuple(behind), extent.kind),
            opposing_line=extent.line.opposing if extent.line else None,
        )

    def _join_places(self) -> None:
        """A driver who has been told by a starter that the next home signal is clear is approaching it all the way."""
        between: dict[SignalId | None, set[CircuitId]] = defaultdict(set)
        for route in self.routes.values():
            if route.line and route.signal and not self.lines[route.line].end:
                section = self.lines[route.line].sections[Direction.OUT][0]
                stretch = route.path[route.signal_index :] + section.edges
                if section.next_signal and carries_distant(self.plan, self.plan.signals[route.signal], stretch):
                    self.announces[route.id] = section.next_signal
                    between[section.next_signal] |= section.circuits
        for name, route in self.routes.items():
            if route.signal in between:
                self.routes[name] = replace(route, approach=route.approach | between[route.signal])

    def _crossings(self, path: tuple[Edge, ...]) -> Iterator[tuple[CrossingId, int]]:
        return ((crossing.id, i) for i, edge in enumerate(path) for crossing, _ in self.plan.crossings_on(edge))

    def _sections(self, extent: Extent) -> Iterator[Section]:
        circuits = [self.plan.tracks[edge.track].circuit for edge in extent.path]
        first, has_points = 0, False
        for index, step in enumerate(extent.steps):
            if circuits[index] != circuits[first]:
                yield _shared_section(circuits[first], first, index - 1, has_points)
                first, has_points = index, False
            elif step.over and index > first:
                has_points = True
        yield _shared_section(circuits[first], first, len(circuits) - 1, has_points)

    def _approach_over(self, behind: tuple[Edge, ...], kind: RouteKind) -> frozenset[CircuitId]:
        if (behind, kind) not in self._approaches:
            self._approaches[behind, kind] = frozenset(c for edge in behind for c in self._approach(edge, kind))
        return self._approaches[behind, kind]

    def _approach(self, last: Edge, kind: RouteKind) -> Iterator[CircuitId]:
        """The circuits on which a driver may be acting on the route's signal, back to the nearest points."""
        plan = self.plan
        yield plan.circuit(last)
        left_m = 0.0 if kind is RouteKind.SHUNT else max(LONGEST_COUPLING_M, self._warned_m(last)) + APPROACH_SIGHTING_M
        announced = False
        for back in along_the_line(plan, last.reversed):
            if left_m <= 0 or (back.track != last.track and plan.circuit(back) in self._points_circuits):
                return
            yield plan.circuit(back)
            left_m -= plan.length_m([back])
            if plan.signal_at(back.reversed, SignalKind.HOME, SignalKind.STARTER):
                return
            if not announced and plan.signal_at(back.reversed, SignalKind.DISTANT, SignalKind.BLOCK):
                announced, left_m = True, APPROACH_SIGHTING_M

    def _warned_m(self, last: Edge) -> float:
        """How far back the signal that announces the one past this edge stands, if the plan names one."""
        away_m = 0.0
        for back in along_the_line(self.plan, last.reversed):
            away_m += self.plan.length_m([back])
            if signal := self.plan.signal_at(back.reversed, SignalKind.DISTANT, *MAIN_KINDS):
                return away_m if signal.kind is SignalKind.DISTANT or signal.coupled else 0
        return 0


def _preference(extent: Extent) -> tuple[bool, int, int]:
    reversals = sum(step.position is Position.REVERSE for step in extent.steps)
    return extent.kind is RouteKind.SHUNT, reversals, len(extent.steps)


def _needs(claim: Claim) -> set[str]:
    """Everything that a claim touches. Routes with nothing in common need no closer look."""
    levers = (lever for lever, _ in claim.levers | claim.zone_levers)
    lines = filter(None, (claim.route.line, claim.route.opposing_line))
    past_the_end = (*claim.zone_tracks, *claim.zone_nodes, *claim.convergence)
    return {*claim.tracks, *claim.circuits, *claim.nodes, *past_the_end, *levers, *lines}
