"""The distance axis of a train graph: how far along the line each place of a layout is."""

from heapq import heappop, heappush
from statistics import fmean
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.layout.model.track import Edge, NodeId


class Landmark(NamedTuple):
    at_m: float
    name: str


class Chainage:
    """It grows from left to right on the quadro. Lines that branch share the axis."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._plan = layout, layout.plan
        self.of_node: dict[NodeId, float] = {}
        for first in sorted(self._plan.leaving, key=lambda node: self._plan.nodes[node]):
            self._measure_from(first)

    def _measure_from(self, first: NodeId) -> None:
        plan, pending = self._plan, [(0.0, 0.0, first)]
        while pending:
            walked_m, at_m, node = heappop(pending)
            if node not in self.of_node:
                self.of_node[node] = at_m
                for edge in plan.leaving[node]:
                    length_m, across = plan.tracks[edge.track].length_m, plan.nodes[edge.end][0] - plan.nodes[node][0]
                    heappush(pending, (walked_m + length_m, at_m + length_m * ((across > 0) - (across < 0)), edge.end))

    def along(self, edge: Edge, into_m: float) -> float:
        start_m, end_m = self.of_node[edge.start], self.of_node[edge.end]
        return start_m + (end_m - start_m) * min(max(into_m / self._plan.tracks[edge.track].length_m, 0), 1)

    def station_m(self) -> tuple[float, float] | None:
        """From the first to the last point of the receiving tracks."""
        tracks = (track for track in self._plan.tracks.values() if track.receiving)
        places = [self.of_node[node] for track in tracks for node in (track.start, track.end)]
        return (min(places), max(places)) if places else None

    def landmarks(self) -> list[Landmark]:
        """The station, the ends of its lines and its home signals, the weightiest first."""
        ends: dict[str, list[float]] = {}
        for node, end in self._plan.line_ends.items():
            ends.setdefault(end.to, []).append(self.of_node[node])
        homes = (self._plan.signals[line.home] for line in self._layout.table.lines.values() if line.home)
        station = self.station_m()
        return [
            *([Landmark(fmean(station), self._layout.name)] if station else []),
            *(Landmark(places[0], name) for name, places in ends.items()),
            *(Landmark(self.of_node[home.edge.start], home.id) for home in homes),
        ]
