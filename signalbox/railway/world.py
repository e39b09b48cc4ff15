"""What every person on the railway can see and use."""

from dataclasses import dataclass
from functools import cached_property

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import Edge, RouteId, TrackId
from signalbox.layout.table.extents import NO_STARTER_ZONE_M
from signalbox.layout.table.route import Route, RouteKind
from signalbox.layout.wrong_line import wrong_line_routes
from signalbox.railway.clock import Clock
from signalbox.railway.events import Journal
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.traffic import RollingStock
from signalbox.railway.timings import Timings


@dataclass(frozen=True, eq=False)
class World:
    layout: Layout
    timings: Timings
    clock: Clock
    journal: Journal
    plant: Interlocking
    field: Field
    traffic: RollingStock
    misreading: set[str]
    """Whoever will get the next message wrong."""

    def mishears(self, party: str) -> bool:
        """Whether this is the message that someone gets wrong."""
        wrong = party in self.misreading
        self.misreading.discard(party)
        return wrong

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
        seen, pending = {edge}, [edge]
        while pending:
            onward = {step.edge for step in self.layout.plan.onward[pending.pop()]} - seen
            seen |= onward
            pending.extend(onward)
        return any(edge.end == node for edge in seen)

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
