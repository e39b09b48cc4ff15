"""A train's way over its roads, cut into stages at each change that a wire or a signal could notice."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Direction, carries_distant
from signalbox.layout.model.track import DIGITS, CircuitId, Edge, LineId, NodeId, RouteId, SignalKind, TrackId
from signalbox.railway.shunt_schema import MOST_VEHICLES, VEHICLE_M
from signalbox.verification.roads import Road, Roads

# An engine alone is wholly on nearly every circuit, and so frees a route soonest.
SHORT_TRAIN_M = VEHICLE_M
LONG_TRAIN_M = 400.0
STOPS_SHORT_M = 5.0
# Where no signal gives warning, a driver acts on what he sees from here (practice). A shunt is at 30 km/h at most.
SIGHTING_M = 400.0
SHUNT_BRAKING_M = 60.0


class ModelTrain(NamedTuple):
    stage: int
    limit: int
    """The last leg that it has taken as its own. Before that leg's signal, it may be unable to stop there."""
    standing: bool
    since: int = 0
    """The first leg that it is still running over, and has not come to a stand in."""


Trains = tuple[ModelTrain | None, ...]
"""One for each journey of a scene: None until it has come."""


@dataclass(frozen=True, slots=True, eq=False)
class JourneyStage:
    from_m: float
    """Where its head is as the stage begins."""
    tail: int
    head: int
    """The first and last of the journey's edges that it touches at any time in the stage."""
    tail_leg: int
    head_leg: int
    edges: frozenset[Edge]
    tracks: frozenset[TrackId]
    circuits: frozenset[CircuitId]
    astride: frozenset[NodeId]
    on_lines: tuple[tuple[LineId, Direction], ...]
    past_signals: frozenset[RouteId]


class Journey:
    """Its legs are roads. The first is the one on which the train appears."""

    def __init__(self, layout: Layout, legs: list[Road], long: bool) -> None:
        self._layout = layout
        self.plan = plan = layout.plan
        self.legs = legs
        self.shunt = legs[1].shunt
        self.from_line = legs[0].line
        self.edges = [edge for leg in legs for edge in leg.edges]
        self.firsts = [0, *accumulate(len(leg.edges) for leg in legs)]
        """The index of each leg's first edge."""
        self.starts_m = [0.0, *accumulate(plan.length_m([edge]) for edge in self.edges)]
        booked_m = (service.length_m for service in plan.timetable)
        self.length_m = max([plan.settings.longest_train_m or LONG_TRAIN_M, *booked_m]) if long else SHORT_TRAIN_M
        if not self.from_line:
            self.length_m = max(1.0, min(self.length_m, self.starts_m[1] - 2 * STOPS_SHORT_M))
        if self.shunt and self.length_m >= VEHICLE_M:
            self.length_m = min(self.length_m // VEHICLE_M, MOST_VEHICLES) * VEHICLE_M
        self.runs_out = self.edges[-1].end in plan.line_ends
        self.stages = self._cut()
        self._from_m = [stage.from_m for stage in self.stages]
        self.stops = [self.stage_at(self._stop_m(index)) for index in range(len(legs))]
        """For each leg, the stage in which a train stands at its end."""
        self.warned = [0, *(self.stage_at(self._warning_m(index)) for index in range(1, len(legs)))]
        """For each leg, the first stage in which a driver acts on what its signal shows."""

    def stage_at(self, head_m: float) -> int:
        return max(0, bisect_right(self._from_m, round(head_m, DIGITS)) - 1)

    def post_m(self, leg: int) -> float:
        return self.starts_m[self.firsts[leg]]

    def _stop_m(self, leg: int) -> float:
        if leg == len(self.legs) - 1 and self.runs_out:
            return self.starts_m[-1] + self.length_m
        route = self.legs[leg].route
        return max(self.post_m(leg), self.post_m(leg + 1) - STOPS_SHORT_M - (route.stop_short_m if route else 0))

    def _warning_m(self, leg: int) -> float:
        plan, before = self.plan, self.legs[leg - 1]
        for index in reversed(range(self.firsts[leg - 1], self.firsts[leg])):
            if not self.shunt and plan.signal_at(self.edges[index], SignalKind.DISTANT):
                return self.starts_m[index]
        if not self.shunt and before.signal and carries_distant(plan, plan.signals[before.signal], before.edges):
            return self.post_m(leg - 1)
        seen_m = self.post_m(leg) - (SHUNT_BRAKING_M if self.shunt else SIGHTING_M)
        return min(max(self.post_m(leg - 1), seen_m), self._stop_m(leg - 1))

    def _one_circuit_shunt(self, leg: Road) -> bool:
        return leg.shunt and len(set(map(self.plan.circuit, leg.edges))) == 1

    def _cut(self) -> list[JourneyStage]:
        first_m = 0.0 if self.from_line else self.starts_m[1] - min(STOPS_SHORT_M, self.starts_m[1] / 4)
        last_m = max(first_m, self._stop_m(len(self.legs) - 1))
        heads_m = [round(at_m, DIGITS) for at_m in self.starts_m[:-1]]
        tails_m = [round(at_m + self.length_m, DIGITS) for at_m in self.starts_m[1:]]
        marks_m = sorted({first_m, *(m for m in heads_m + tails_m if first_m < m <= round(last_m, DIGITS))})
        moments = [self._stage(at_m, bisect_right(tails_m, at_m), bisect_right(heads_m, at_m) - 1) for at_m in marks_m]
        runs = (list(run) for _, run in groupby(moments, lambda s: (s.circuits, s.on_lines, s.head_leg, s.tail_leg)))
        return [self._stage(run[0].from_m, run[0].tail, run[-1].head) for run in runs]

    def _stage(self, from_m: float, tail: int, head: int) -> JourneyStage:
        body = self.edges[tail : head + 1]
        tracks = frozenset(edge.track for edge in body)
        lines = (line for line in self._layout.table.lines.values() if not line.tracks.isdisjoint(tracks))
        return JourneyStage(
            from_m=from_m,
            tail=tail,
            head=head,
            tail_leg=bisect_right(self.firsts, tail) - 1,
            head_leg=bisect_right(self.firsts, head) - 1,
            edges=frozenset(body),
            tracks=tracks,
            circuits=frozenset(map(self.plan.circuit, body)),
            astride=frozenset(edge.start for _, edge in pairwise(body)),
            on_lines=tuple((line.id, Direction.OUT if set(body) & set(line.edges) else Direction.IN) for line in lines),
            past_signals=frozenset(
                leg.route.id
                for leg, first in zip(self.legs, self.firsts, strict=False)
                # A shunt that goes up to vehicles on its only circuit does not show until it has left the one behind.
                if leg.route and (tail if self._one_circuit_shunt(leg) else head) >= first + leg.route.signal_index
            ),
        )


def legs_for(roads: Roads, road: Road, others: list[Road]) -> list[Road]:
    """The way of the train that comes for a route, and goes on by any of the others that it gets to."""
    legs = roads.before(road)
    following: Road | None = road if legs else None
    while following:
        legs = [*legs, following, *roads.after(following)]
        following = next((other for other in others if other not in legs and other.continues(legs[-1])), None)
    return legs
