"""What a driver knows of a layout: where he can go, and where he waits."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import Edge, LineId, RouteId, TrackId
from signalbox.layout.table.extents import NO_STARTER_ZONE_M
from signalbox.layout.table.route import Route, RouteKind
from signalbox.layout.wrong_line import wrong_line_routes


@dataclass(frozen=True, eq=False)
class RouteKnowledge:
    layout: Layout

    @cached_property
    def train_routes(self) -> dict[RouteId, Route]:
        """Those of the table, and those that can only be set by hand."""
        routes = (*self.layout.table.routes.values(), *wrong_line_routes(self.layout))
        return {route.id: route for route in routes if route.kind is not RouteKind.SHUNT}

    @cached_property
    def routes_from(self) -> dict[Edge, list[Route]]:
        found: dict[Edge, list[Route]] = {}
        for route in self.train_routes.values():
            found.setdefault(route.path[0], []).append(route)
        return found

    def leads_to(self, edge: Edge, node: str) -> bool:
        """Whether some way on from an edge reaches a node without reversing."""
        if edge not in self._reached:
            seen, pending = {edge}, [edge]
            while pending:
                onward = {step.edge for step in self.layout.plan.onward[pending.pop()]} - seen
                seen |= onward
                pending.extend(onward)
            self._reached[edge] = frozenset(reached.end for reached in seen)
        return node in self._reached[edge]

    @cached_property
    def _reached(self) -> dict[Edge, frozenset[str]]:
        return {}

    def route_named(self, name: str) -> Route:
        return self.layout.table.routes.get(RouteId(name)) or self.train_routes[RouteId(name)]

    @cached_property
    def line_of(self) -> dict[TrackId, Line]:
        return {track: line for line in self.layout.table.lines.values() for track in line.tracks}

    @cached_property
    def stopping_points(self) -> dict[Edge, float]:
        """Where trains wait with no signal before them, with how far short of the edge's end they stop."""
        plan, routes = self.layout.plan, self.train_routes.values()
        unsignalled = (route for route in routes if route.signal is None or route.signal_index)
        ends = {edge: 0.0 for route in unsignalled for edge, _ in plan.behind(route.path[0])}
        arrivals = (route for route in routes if route.zone and route.zone.length_m == NO_STARTER_ZONE_M)
        return ends | {route.path[-1]: route.stop_short_m for route in arrivals}

    @cached_property
    def places_on_lines(self) -> dict[TrackId, list[tuple[LineId, int, Edge]]]:
        """Each line that a track is part of, with its place there counting outward, and its outward edge."""
        found: dict[TrackId, list[tuple[LineId, int, Edge]]] = {}
        for line in self.layout.table.lines.values():
            for place, edge in enumerate(line.edges):
                found.setdefault(edge.track, []).append((line.id, place, edge))
        return found


@lru_cache(maxsize=16)
def roads_of(layout: Layout) -> RouteKnowledge:
    return RouteKnowledge(layout)
