"""Where a train can get to in a station, by signalled routes and without turning."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Line
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.track import Edge, LineId, SignalId, Traffic
from signalbox.layout.table.route import Route, RouteKind


class TrainWay(NamedTuple):
    track: str | None
    """The first receiving track on it."""
    to: str | None
    """The line end that it leaves by."""


def line_ends(layout: Layout) -> list[Line]:
    return [line for line in layout.table.lines.values() if line.end]


def ways_in(layout: Layout) -> list[Line]:
    return [line for line in line_ends(layout) if line.traffic is not Traffic.OUT]


def receiving_tracks(layout: Layout) -> list[str]:
    return in_natural_order({track.receiving for track in layout.plan.tracks.values() if track.receiving})


def home_signal(layout: Layout, origin: str | None) -> SignalId | None:
    line = layout.table.lines.get(LineId(origin or ""))
    return line.home if line else None


@lru_cache(maxsize=256)
def ways_from_line(layout: Layout, origin: str) -> tuple[TrainWay, ...]:
    """The shortest first."""
    return tuple(_ways(layout, layout.table.of_signal.get(home_signal(layout, origin) or SignalId(""), [])))


def berth(layout: Layout, receiving: str, to: str | None) -> Edge | None:
    """Where a train stands on a receiving track, facing the way that leads to a line end."""
    tracks = (track for track in layout.plan.tracks.values() if track.receiving == receiving)
    for edge in (track.leaving(node) for track in tracks for node in (track.start, track.end)):
        if any(way.to and to in (None, way.to) for way in _ways(layout, _routes_after(layout, edge))):
            return edge
    return None


def _routes_after(layout: Layout, edge: Edge) -> list[Route]:
    routes = (route for step in layout.plan.onward[edge] for route in layout.table.starting_at.get(step.edge, ()))
    return [route for route in routes if route.kind is not RouteKind.SHUNT]


def _ways(layout: Layout, first: Iterable[Route]) -> Iterator[TrainWay]:
    table = layout.table
    pending = deque((route, route.track) for route in first if route.kind is not RouteKind.SHUNT)
    seen = set()
    while pending:
        route, track = pending.popleft()
        if (route.id, track) in seen:
            continue
        seen.add((route.id, track))
        line = table.lines[route.line] if route.line else None
        if line and line.end:
            if not line.illegal:
                yield TrainWay(track, line.id)
            continue
        if route.track:
            yield TrainWay(route.track, None)
        onward = table.of_signal.get(SignalId(line.id), []) if line else _routes_after(layout, route.path[-1])
        pending.extend((following, track or following.track) for following in onward)
