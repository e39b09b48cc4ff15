"""The track that a movement is let run over, measured out. Where the table has no route, one is made up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CrossingId, Derailer, Edge, Points, RouteId, Step
from signalbox.layout.table.route import Role, Route, RouteKind, Section, Setting


@dataclass(frozen=True, eq=False)
class MeasuredRoute:
    """A route and, if it goes onto the open line, the block section that its signal protects."""

    route: Route
    steps: tuple[Step, ...]
    index: dict[Edge, int]
    starts_m: tuple[float, ...]
    """Of each step's edge, and last of all the far end."""
    line_from: int
    """The first of the steps that are on the open line to the end."""
    crossings: tuple[tuple[CrossingId, float], ...]
    made_up: bool


class Stretches:
    def __init__(self, layout: Layout) -> None:
        self._plan, self._lines = layout.plan, layout.table.lines
        self._line_tracks = frozenset().union(*(line.tracks for line in self._lines.values()))
        self.line_points = {
            points
            for line in self._lines.values()
            for side in line.sections.values()
            for s in side
            for points, _ in s.points
        }
        straight = (r for r in layout.table.routes.values() if r.kind is not RouteKind.SHUNT and r.speed_kmh is None)
        self.straight_routes = tuple(straight)
        self.running_tracks = {edge.track for route in self.straight_routes for edge in route.path}
        """Those of the binari di corsa."""
        self._measured: dict[RouteId | tuple[RouteKind, tuple[Step, ...]], MeasuredRoute] = {}

    def of(self, route: Route) -> MeasuredRoute:
        if route.id not in self._measured:
            section = self._lines[route.line].sections[Direction.OUT][0].edges if route.line else ()
            steps = self.steps_over(tuple(dict.fromkeys((*route.path, *section))))
            self._measured[route.id] = self._measure(route, steps, made_up=False)
        return self._measured[route.id]

    def along(self, steps: Sequence[Step], kind: RouteKind = RouteKind.TRANSIT) -> MeasuredRoute:
        """It needs the points that it runs over, and has neither flank nor zona di uscita."""
        key = kind, tuple(steps)
        if key not in self._measured:
            self._measured[key] = self._measure(self._made_up(*key), key[1], made_up=True)
        return self._measured[key]

    def steps_over(self, edges: Sequence[Edge]) -> tuple[Step, ...]:
        first = [step for _, step in self._plan.behind(edges[0])]
        return (first[0] if len(first) == 1 else Step(edges[0]), *steps_along(self._plan, edges))

    def _measure(self, route: Route, steps: tuple[Step, ...], made_up: bool) -> MeasuredRoute:
        plan, edges = self._plan, [step.edge for step in steps]
        starts_m = (0, *accumulate(plan.tracks[edge.track].length_m for edge in edges))
        in_station = [index for index, edge in enumerate(edges) if edge.track not in self._line_tracks]
        crossings = tuple(
            (crossing.id, start_m + at_m)
            for edge, start_m in zip(edges, starts_m, strict=False)
            for crossing, at_m in plan.crossings_on(edge)
        )
        index = {edge: place for place, edge in enumerate(edges)}
        return MeasuredRoute(route, steps, index, starts_m, max(in_station, default=-1) + 1, crossings, made_up)

    def _made_up(self, kind: RouteKind, steps: tuple[Step, ...]) -> Route:
        plan, path = self._plan, tuple(step.edge for step in steps)
        settings = tuple(
            Setting(item.id, item.lever, step.position, Role.RUN_OVER, step.facing, index)
            for index, step in enumerate(steps)
            if isinstance(item := step.over, Points | Derailer)
            and (item.movable or step.facing)
            and (kind is RouteKind.SHUNT or item.id not in self.line_points)
        )
        origin, destination = plan.circuit(path[0]), plan.circuit(path[-1])
        onto = (line.id for line in self._lines.values() if line.edges and line.edges[0] in path[1:])
        return Route(
            id=RouteId(f"({origin}-{destination})"),
            kind=kind,
            origin=origin,
            destination=destination,
            signal=None,
            signal_index=0,
            path=path,
            past_stop=(),
            stop_short_m=0,
            length_m=plan.length_m(path),
            speed_kmh=None,
            settings=settings,
            sections=tuple(Section(plan.circuit(s.edge), i, i, s.over is not None) for i, s in enumerate(steps)),
            crossings=(),
            zone=None,
            convergence=frozenset(),
            turns_to=(),
            let_off=frozenset(),
            prolongation=frozenset(),
            track=None,
            next_signal=None,
            prosecuzione=None,
            line=None if kind is RouteKind.SHUNT else next(onto, None),
            behind=frozenset(),
            beyond=frozenset(),
            approach=frozenset(),
        )


@lru_cache(maxsize=16)
def stretches_of(layout: Layout) -> Stretches:
    return Stretches(layout)


def steps_along(plan: Plan, edges: Sequence[Edge]) -> list[Step]:
    return [step for before, edge in pairwise(edges) for step in plan.onward[before] if step.edge == edge]
