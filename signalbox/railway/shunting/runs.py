"""Which way a shunt goes to reach a track, and where it stops."""

import heapq
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import Edge, Points, Position, SignalKind, Step
from signalbox.layout.stretches import steps_along
from signalbox.railway.shunt_schema import Move
from signalbox.railway.trains.lookout import STOP_SHORT_M

# Of two ways of about the same length, the straighter is taken.
REVERSED_POINTS_COST_M = 200


@dataclass(frozen=True, slots=True)
class Lie:
    """Where vehicles stand: their edges from tail to head, and the head's distance along those edges."""

    edges: tuple[Edge, ...]
    head_m: float
    length_m: float

    def turned(self, plan: Plan) -> "Lie":
        edges = tuple(edge.reversed for edge in reversed(self.edges))
        return Lie(edges, plan.length_m(edges) - self.head_m + self.length_m, self.length_m)


@dataclass(frozen=True, slots=True)
class Run:
    start: Lie
    """Facing the way it goes."""
    turns: bool
    """Whether that is the opposite way to before."""
    edges: tuple[Edge, ...]
    """From the tail at the start to the head at the stop."""
    stop_m: float

    def steps(self, plan: Plan) -> list[Step]:
        """Those that the head takes."""
        return steps_along(plan, self.edges[len(self.start.edges) - 1 :])

    def rest(self, plan: Plan, lie: Lie, until: Edge | None = None) -> "Run":
        """What is left for vehicles that now lie so; only as far as the start of `until`, if that is given."""
        first = self.edges.index(lie.edges[0]) if lie.edges[0] in self.edges else 0
        stop_m = self.stop_m - plan.length_m(self.edges[:first])
        edges = self.edges[first : self.edges.index(until) if until else None]
        return Run(lie, self.turns, edges, min(stop_m, plan.length_m(edges) - STOP_SHORT_M) if until else stop_m)

    def end(self, plan: Plan, length_m: float) -> Lie:
        edges, head_m = list(self.edges), self.stop_m
        while len(edges) > 1 and head_m - length_m >= plan.length_m(edges[:1]):
            head_m -= plan.length_m([edges.pop(0)])
        return Lie(tuple(edges), head_m, length_m)


def plan_run(plan: Plan, lie: Lie, move: Move) -> Run | None:
    """None if the track cannot be reached without reversing on the way."""
    runs = []
    for start, turns in ((lie, False), (lie.turned(plan), True)):
        if (ahead := _shortest(plan, start.edges[-1], move.to)) is not None:
            runs.append(run_over(plan, start, turns, ahead, move))
    forward = [run for run in runs if run.stop_m > run.start.head_m + 1]
    return min(forward or runs, key=lambda run: run.stop_m - run.start.head_m, default=None)


def run_over(plan: Plan, start: Lie, turns: bool, ahead: tuple[Edge, ...], move: Move) -> Run:
    edges = start.edges + ahead
    far_m = plan.length_m(edges)
    if move.short_m is not None or move.couple:
        return Run(start, turns, edges, max(start.head_m, far_m - max(move.short_m or 0, STOP_SHORT_M)))
    # Far enough for the tail to be inside the track, and clear of the points that led to it.
    entry = steps_along(plan, edges[-2:])
    clear_m = entry[0].over.clearance_m if entry and isinstance(entry[0].over, Points) and entry[0].facing else 0
    wanted_m = far_m - plan.length_m(edges[-1:]) + clear_m + STOP_SHORT_M + start.length_m
    for edge in list(plan.plain_run(edges[-1]))[1:]:
        if far_m - STOP_SHORT_M >= wanted_m or plan.signal_at(edge, *SignalKind) or edge.start in plan.item_at:
            break
        edges, far_m = (*edges, edge), far_m + plan.length_m([edge])
    return Run(start, turns, edges, max(start.head_m, min(wanted_m, far_m - STOP_SHORT_M)))


@lru_cache(maxsize=4096)
def _shortest(plan: Plan, head: Edge, track: str) -> tuple[Edge, ...] | None:
    order = count()
    pending: list[tuple[float, int, Step, tuple[Edge, ...]]] = [(0, next(order), Step(head), ())]
    seen = set()
    while pending:
        cost_m, _, last, path = heapq.heappop(pending)
        if last.edge.track == track:
            return path
        if last in seen:
            continue
        seen.add(last)
        for step in plan.onward[last.edge]:
            if not plan.barred_by_slip(last, step):
                extra_m = REVERSED_POINTS_COST_M if step.position is Position.REVERSE else 0
                entry = (cost_m + plan.length_m([step.edge]) + extra_m, next(order), step, (*path, step.edge))
                heapq.heappush(pending, entry)
    return None
