"""The open line: where it begins (RCT 4.4 ter), and how signals divide it into block sections."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from math import dist

from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import (
    DIGITS,
    MAIN_KINDS,
    BlockKind,
    CircuitId,
    CrossingId,
    Edge,
    LineEnd,
    LineId,
    NodeId,
    Points,
    PointsId,
    Position,
    Signal,
    SignalId,
    SignalKind,
    TrackId,
    Traffic,
)

LONGEST_COUPLING_M = 2200


class Direction(StrEnum):
    IN = "in"
    OUT = "out"


@dataclass(frozen=True, slots=True)
class BlockSection:
    signal: SignalId | None
    """Its block signal. The first section has none: a station's starter protects it."""
    edges: tuple[Edge, ...]
    circuits: frozenset[CircuitId]
    crossings: tuple[CrossingId, ...]
    points: tuple[tuple[PointsId, Position], ...]
    next_signal: SignalId | None


@dataclass(frozen=True, slots=True)
class Line:
    """One track of the open line, from a station's limit outward."""

    id: LineId
    """The line end's node; between two places of one layout, the far home signal."""
    end: LineEnd | None
    number: str
    """Its name on route buttons."""
    block: BlockKind
    limit: NodeId
    home: SignalId | None
    edges: tuple[Edge, ...]
    tracks: frozenset[TrackId]
    traffic: Traffic
    sections: dict[Direction, tuple[BlockSection, ...]]
    opposite_home: SignalId | None = None
    """The outer home signal for the other direction: its own, or the one that its limit is level with."""
    illegal: bool = False
    """It is the inbound track of a double line that is not reversible, so a departure on it runs wrong-line."""
    opposing: LineId | None = None
    """Between two places of one layout: the line that is this same track, run the other way."""

    @property
    def neighbour(self) -> str:
        return self.end.to if self.end else self.id


def derive_lines(plan: Plan) -> dict[LineId, Line]:
    lines = list(_lines_to_ends(plan))
    lines += _lines_between_places(plan, {line.home for line in lines})
    return {line.id: line for line in lines}


def carries_distant(plan: Plan, signal: Signal, stretch: Sequence[Edge]) -> bool:
    """Whether a main signal announces the one at the far end of this stretch (TU 3.1.1.1.2)."""
    if signal.coupled is not None:
        return signal.coupled
    return not has_distant(plan, stretch) and round(plan.length_m(stretch), DIGITS) <= LONGEST_COUPLING_M


def has_distant(plan: Plan, stretch: Sequence[Edge]) -> bool:
    return any(plan.signal_at(edge, SignalKind.DISTANT) for edge in stretch)


def along_the_line(plan: Plan, edge: Edge) -> Iterator[Edge]:
    """The edge and those after it, past any siding's points, up to a real junction."""
    seen = set()
    while edge not in seen:
        seen.add(edge)
        yield edge
        steps = plan.onward[edge]
        if not steps:
            return
        step = steps[0]
        if isinstance(step.over, Points):
            legs = (plan.tracks[step.over.leg(position)].leaving(edge.end) for position in Position)
            sidings = [leg for leg in legs if leg.track != edge.track and plan.is_dead_end(leg)]
            through = [step for step in steps if step.edge not in sidings]
            if len(sidings) != 1 or not through:
                return
            step = through[0]
        edge = step.edge


def _walk_back(plan: Plan, first: Edge) -> tuple[list[Edge], Signal | None]:
    """Walk in from the far end of a line, to its home signal or else as far as the line could go."""
    inward: list[Edge] = []
    for edge in along_the_line(plan, first):
        if signal := plan.signal_at(edge, SignalKind.HOME, SignalKind.STARTER):
            return inward, signal
        if plan.receiving(edge):
            return inward, None
        inward.append(edge)
        if plan.signal_at(edge.reversed, SignalKind.HOME, SignalKind.STARTER):
            return inward, None
    # A home signal may stand on the very node of the first points.
    onward = (plan.signal_at(step.edge, SignalKind.HOME) for step in plan.onward[inward[-1]])
    return inward, next(filter(None, onward), None)


def _lines_to_ends(plan: Plan) -> Iterator[Line]:
    walks = {node: _walk_back(plan, plan.leaving[node][0]) for node in plan.line_ends}
    for node, (inward, home) in walks.items():
        end = plan.line_ends[node]
        homes = [found for other, (_, found) in walks.items() if plan.line_ends[other].to == end.to]
        line = _line(plan, LineId(node), end, inward, home, list(filter(None, homes)))
        paired_with_outbound = end.traffic is None and home is not None and None in homes
        yield replace(line, illegal=line.traffic is Traffic.IN or paired_with_outbound)


def _lines_between_places(plan: Plan, outer_homes: set[SignalId | None]) -> list[Line]:
    homes = (s for s in plan.signals.values() if s.kind is SignalKind.HOME and s.id not in outer_homes)
    walks = {far_home: walk for far_home in homes if (walk := _open_line_before(plan, far_home))}
    lines = []
    for far_home, (inward, home) in walks.items():
        opposite = [other for other in walks if _drawn_opposite(plan, other.edge, far_home.edge)]
        line = _line(plan, LineId(far_home.id), None, inward, home, opposite, far_home)
        if line.edges:
            lines.append(replace(line, opposing=LineId(home.id) if home and home in walks else None))
    return lines


def _open_line_before(plan: Plan, far_home: Signal) -> tuple[list[Edge], Signal | None] | None:
    """The walk back from a home signal, if it protects another place and is not just an inner home."""
    behind = plan.behind(far_home.edge)
    if len(behind) != 1:
        return None
    inward, home = _walk_back(plan, behind[0][0].reversed)
    if not inward or inward[-1].end in plan.buffers or (home and home.kind is not SignalKind.HOME):
        return None
    outward = [edge.reversed for edge in inward]
    marked = any(plan.signal_at(edge, SignalKind.BLOCK, SignalKind.END_BOARD) for edge in outward)
    # An inner home is announced by the home before it; a distant of its own, past points, means open line between.
    announced = has_distant(plan, outward) and not plan.signal_at(outward[-1], SignalKind.HOME)
    return (inward, home) if home or marked or announced or _after_starters(plan, outward[-1]) else None


def _after_starters(plan: Plan, edge: Edge) -> bool:
    """Whether the last main signal that any train passed to get here was a starter."""
    kinds = set()
    seen, pending = {edge}, [edge]
    while pending:
        here = pending.pop()
        if signal := plan.signal_at(here, *MAIN_KINDS):
            kinds.add(signal.kind)
        else:
            earlier = {before for before, _ in plan.behind(here)} - seen
            seen |= earlier
            pending.extend(earlier)
    return kinds == {SignalKind.STARTER}


def _drawn_opposite(plan: Plan, one: Edge, other: Edge) -> bool:
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = (plan.nodes[n] for n in (one.start, one.end, other.start, other.end))
    return (bx - ax) * (dx - cx) + (by - ay) * (dy - cy) < 0


def _line(
    plan: Plan,
    name: LineId,
    end: LineEnd | None,
    inward: list[Edge],
    home: Signal | None,
    opposite_homes: list[Signal],
    far_home: Signal | None = None,
) -> Line:
    outward = [edge.reversed for edge in reversed(inward)]
    if home and (board := _board_inside(plan, home)):
        outward = board + outward
    marks = (index for index, edge in enumerate(outward) if _marks_the_limit(plan, edge))
    start = next(marks, 0 if home else _level_with(plan, outward, opposite_homes))
    edges = tuple(outward[start:])
    limit = edges[0].start if edges else outward[-1].end if outward else NodeId(name)
    level = min(opposite_homes, key=lambda other: _apart(plan, other, limit), default=None)
    traffic = (end.traffic if end else Traffic.OUT) or (Traffic.BOTH if home else Traffic.OUT)
    return Line(
        id=name,
        end=end,
        number=(end.number if end else None) or (home.id if home else name),
        block=end.block if end else BlockKind.AUTOMATIC,
        limit=limit,
        home=home.id if home else None,
        edges=edges,
        tracks=frozenset(edge.track for edge in edges),
        traffic=traffic,
        sections={
            Direction.OUT: _sections(plan, edges, far_home),
            Direction.IN: _sections(plan, inward if end and traffic is not Traffic.OUT else (), home),
        },
        opposite_home=home.id if home else level.id if level else None,
    )


def _marks_the_limit(plan: Plan, edge: Edge) -> bool:
    block = plan.signal_at(edge, SignalKind.BLOCK)
    return bool(plan.signal_at(edge, SignalKind.END_BOARD) or (block and block.imperative))


def _apart(plan: Plan, signal: Signal, node: NodeId) -> float:
    """On the drawing: only it can say what is level with what on another track."""
    return dist(plan.nodes[signal.edge.start], plan.nodes[node])


def _board_inside(plan: Plan, home: Signal) -> list[Edge]:
    """The edges from an end-of-route board or imperative signal out to the home signal, if one stands inside it."""
    run: list[Edge] = []
    found: list[Edge] = []
    for edge in plan.plain_run(home.edge):
        if plan.receiving(edge):
            break
        run.insert(0, edge.reversed)
        if plan.signal_at(edge.reversed, SignalKind.END_BOARD, SignalKind.BLOCK):
            found = list(run)
    return found


def _level_with(plan: Plan, outward: list[Edge], homes: list[Signal]) -> int:
    """On a track with no home signal of its own, the joint most nearly level with the other track's."""
    block = next((i for i, edge in enumerate(outward) if plan.signal_at(edge, SignalKind.BLOCK)), len(outward))
    joints = [i for i in range(1, min(block + 1, len(outward))) if outward[i].start not in plan.item_at]
    if not joints:
        return block
    if not homes:
        last_points = max((i for i in range(block) if outward[i].start in plan.item_at), default=0)
        return next((i for i in joints if i > last_points), block)
    return min(joints, key=lambda index: min(_apart(plan, home, outward[index].start) for home in homes))


def _sections(plan: Plan, edges: Sequence[Edge], last_signal: Signal | None) -> tuple[BlockSection, ...]:
    cuts = sorted({0, len(edges), *(i for i, edge in enumerate(edges) if plan.signal_at(edge, SignalKind.BLOCK))})
    sections = []
    for first, last in pairwise(cuts if edges else (0, 0)):
        run = tuple(edges[first:last])
        signal = plan.signal_at(run[0], SignalKind.BLOCK) if run else None
        following = plan.signal_at(edges[last], *MAIN_KINDS) if last < len(edges) else last_signal
        steps = (step for before, edge in pairwise(run) for step in plan.onward[before] if step.edge == edge)
        sections.append(
            BlockSection(
                signal=signal.id if signal else None,
                edges=run,
                circuits=frozenset(map(plan.circuit, run)),
                crossings=tuple(crossing.id for edge in run for crossing, _ in plan.crossings_on(edge)),
                points=tuple((step.over.id, step.position) for step in steps if isinstance(step.over, Points)),
                next_signal=following.id if following else None,
            )
        )
    return tuple(sections)
