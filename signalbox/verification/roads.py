"""The stretches of track that one signal gives to a train.

The control table is asked only what a button means: its signal and its tracks. Everything that should protect those
tracks is found afresh, in `protection`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Direction, Line, along_the_line
from signalbox.layout.model.track import MAIN_KINDS, Edge, LineId, Points, RouteId, SignalId, SignalKind, Step
from signalbox.layout.table.route import Route, RouteKind


@dataclass(frozen=True, eq=False)
class Road:
    """A route, with the block section that it leads into; or a block section alone; or the track before a signal."""

    steps: tuple[Step, ...]
    signal: SignalId | None = None
    route: Route | None = None
    line: Line | None = None
    way: frozenset[Edge] = frozenset()
    """The whole of its line, in the direction of travel."""
    before: Edge | None = None
    """The edge on which a train waits for a route."""

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        return tuple(step.edge for step in self.steps)

    @cached_property
    def in_station(self) -> int:
        """How many of its steps come before the open line."""
        return len(self.route.path) if self.route else 0

    @cached_property
    def shunt(self) -> bool:
        return self.route is not None and self.route.kind is RouteKind.SHUNT

    @property
    def name(self) -> str:
        return self.route.id if self.route else self.signal or (self.line.id if self.line else "")

    def continues(self, other: "Road") -> bool:
        return self.before == other.edges[-1] and self.shunt == other.shunt


class Roads:
    def __init__(self, layout: Layout) -> None:
        self._plan = layout.plan
        self._table = layout.table
        self._of_routes: dict[RouteId, Road] = {}
        self._on_lines: dict[tuple[LineId, Direction], list[Road]] = {}

    def of(self, name: RouteId) -> Road:
        if name not in self._of_routes:
            route = self._table.routes[name]
            before, first = self._way_in(route)
            line = self._table.lines[route.line] if route.line else None
            sections = self._sections(line, Direction.OUT) if line else []
            beyond = sections[0].edges if sections and sections[0].signal is None else ()
            steps = self._steps(first, route.path + beyond)
            self._of_routes[name] = Road(
                steps, route.signal, route, line, frozenset(line.edges if line else ()), before
            )
        return self._of_routes[name]

    def after(self, road: Road) -> list[Road]:
        """The block sections that a train takes when it has run a departure."""
        return [section for section in self._sections(road.line, Direction.OUT) if section.signal] if road.line else []

    def before(self, road: Road) -> list[Road]:
        """How a train gets to a route: from the next station if it can, else from a place on the track behind."""
        for line in self._table.lines.values():
            sections = self._sections(line, Direction.IN)
            if sections and road.continues(sections[-1]):
                return sections
        if road.before is None:
            return []
        behind: list[Edge] = []
        for back in () if road.shunt else along_the_line(self._plan, road.before.reversed):
            behind.insert(0, back.reversed)
            if self._plan.signal_at(back.reversed, SignalKind.DISTANT):
                return [Road(self._steps(Step(behind[0]), behind))]
            if self._plan.signal_at(back.reversed, *MAIN_KINDS) or back.end in self._plan.item_at:
                break
        return [Road((Step(road.before),))]

    def _way_in(self, route: Route) -> tuple[Edge | None, Step]:
        """A signal on the very node of points has a route for each leg."""
        named = {setting.points: setting.position for setting in route.settings if setting.index == 0}
        ways = [way for way in self._plan.behind(route.path[0]) if self._plan.circuit(way[0]) in route.behind]
        fitting = (w for w in ways if isinstance(w[1].over, Points) and named.get(w[1].over.id) is w[1].position)
        return next(fitting, ways[0]) if ways else (None, Step(route.path[0]))

    def _sections(self, line: Line, direction: Direction) -> list[Road]:
        if (line.id, direction) not in self._on_lines:
            edges = [edge for section in line.sections[direction] for edge in section.edges]
            steps = self._steps(Step(edges[0]), edges) if edges else ()
            signals = [self._plan.signal_at(edge, *MAIN_KINDS) for edge in edges]
            cuts = sorted({0, len(edges), *(index for index, signal in enumerate(signals) if signal)})
            self._on_lines[line.id, direction] = [
                Road(steps[first:last], signal.id if (signal := signals[first]) else None, None, line, frozenset(edges))
                for first, last in pairwise(cuts)
            ]
        return self._on_lines[line.id, direction]

    def _steps(self, first: Step, edges: Sequence[Edge]) -> tuple[Step, ...]:
        onward = self._plan.onward
        return (first, *(next(s for s in onward[before] if s.edge == edge) for before, edge in pairwise(edges)))
