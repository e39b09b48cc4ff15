"""What every person on the railway can see and use."""

from dataclasses import dataclass
from functools import cached_property

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.extents import NO_STARTER_ZONE_M
from signalbox.layout.lines import Line
from signalbox.layout.loading import Layout
from signalbox.layout.model import Edge, TrackId
from signalbox.railway.clock import Clock
from signalbox.railway.events import Journal
from signalbox.railway.field import Field
from signalbox.railway.traffic import Traffic


@dataclass(frozen=True, eq=False)
class World:
    layout: Layout
    clock: Clock
    journal: Journal
    plant: Interlocking
    field: Field
    traffic: Traffic

    @cached_property
    def line_of(self) -> dict[TrackId, Line]:
        return {track: line for line in self.layout.table.lines.values() for track in line.tracks}

    @cached_property
    def stopping_points(self) -> dict[Edge, float]:
        """The ends of receiving tracks that no starter of their own closes, with how far short to stop."""
        plan, routes = self.layout.plan, self.layout.table.routes.values()
        unsignalled = (route for route in routes if route.signal is None or route.signal_index)
        ends = {edge: 0.0 for route in unsignalled for edge, _ in plan.behind(route.path[0]) if plan.receiving(edge)}
        arrivals = (route for route in routes if route.zone and route.zone.length_m == NO_STARTER_ZONE_M)
        return ends | {route.path[-1]: route.stop_short_m for route in arrivals}
