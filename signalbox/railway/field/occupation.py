"""Which vehicles are on which track, and what lies ahead of each."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import Diamond, Edge, NodeId, Points, Step, TrackId
from signalbox.railway.clock import Clock
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.rake import Rake, Span

# Vehicles touch well inside the traversa limite, which is set out with a margin.
FOULING_SHARE = 0.5


class Obstacle(NamedTuple):
    rake: Rake
    near_m: float
    """From the start of the edge that was asked about."""
    closing: int
    """1 if its near end comes toward us as it moves, -1 if it goes away."""


class Occupation:
    def __init__(self, plan: Plan, clock: Clock, field: Field) -> None:
        self._plan = plan
        self._clock = clock
        self._field = field
        self.rakes: list[Rake] = []
        self.on_track: dict[TrackId, list[Rake]] = {}

    def add(self, rake: Rake) -> None:
        self.rakes.append(rake)
        self.index()

    def remove(self, rake: Rake) -> None:
        self.rakes.remove(rake)
        self.index()

    def index(self) -> None:
        on_track = defaultdict(list)
        for rake in self.rakes:
            for span in rake.body:
                on_track[span.edge.track].append(rake)
        self.on_track = dict(on_track)

    def road(self, rake: Rake) -> Iterator[tuple[Step, Span]]:
        """The edges ahead of a rake's own, as the points lie now."""
        span, seen = rake.head, set()
        while (step := self._field.step_from(span.edge)) and step.edge not in seen:
            seen.add(step.edge)
            span = Span(step.edge, span.end_m, span.end_m + self._plan.tracks[step.edge.track].length_m)
            yield step, span

    def obstacle(self, rake: Rake, edge: Edge, from_m: float = 0) -> Obstacle | None:
        """The nearest other rake on an edge, past a place on it."""
        found = []
        for other in self.on_track.get(edge.track, ()):
            for span, low_m, high_m in other.covers(self._clock.now_ms) if other is not rake else ():
                if span.edge == edge and high_m > from_m:
                    found.append(Obstacle(other, low_m, -1))
                elif span.edge == edge.reversed and span.end_m - span.start_m - low_m > from_m:
                    found.append(Obstacle(other, span.end_m - span.start_m - high_m, 1))
        return min(found, key=lambda obstacle: obstacle.near_m, default=None)

    def fouling(self, rake: Rake, before: Edge, step: Step, share: float = FOULING_SHARE) -> Rake | None:
        """A rake on another track, within this share of the traversa limite of the step's points or diamond."""
        if len(self.rakes) < 2 or not isinstance(step.over, Points | Diamond):
            return None
        for leg in self._plan.leaving[step.over.node]:
            within_m = step.over.clearance_m * share
            for edge in self._plan.plain_run(leg) if leg.track not in (before.track, step.edge.track) else ():
                if (found := self.obstacle(rake, edge)) and found.near_m < within_m:
                    return found.rake
                within_m -= self._plan.tracks[edge.track].length_m
                if within_m <= 0:
                    break
        return None

    def closing_in(self, rake: Rake) -> tuple[float, Rake, Step] | None:
        """Where a rake will touch one that is foul of the next points or diamond, short of the node itself."""
        if len(self.rakes) < 2:
            return None
        before, reach_m = rake.head.edge, rake.head.end_m + self._plan.longest_clearance_m
        for step, span in self.road(rake):
            if step.clearance_m and (other := self.fouling(rake, before, step)):
                return span.start_m - step.clearance_m * FOULING_SHARE, other, step
            if span.end_m > reach_m:
                break
            before = span.edge
        return None

    def meets_its_tail(self, rake: Rake, step: Step) -> bool:
        """Whether a rake that has come round a loop has yet to clear the node that its head is passing."""
        node, last = step.edge.start, rake.body[0]
        if any(span.edge.start == node for span in rake.body[1:]):
            return True
        tail_m = rake.head.end_m - rake.length_m - last.start_m
        return last.edge.start == node and tail_m < (step.clearance_m or 0) * FOULING_SHARE

    def astride(self, node: NodeId) -> list[Rake]:
        return [rake for rake in self.rakes if any(span.edge.start == node for span in rake.body[1:])]
