"""Where routes start and end (RCT 4.2-4.5, D43, TU-M 2.3)."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from signalbox.layout.model.limits import MOST_STEPS, Allowance, limit_routes, limit_sharing
from signalbox.layout.model.lines import Line
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import (
    MAIN_KINDS,
    SHUNT_KINDS,
    Edge,
    LeverId,
    LineId,
    Position,
    Signal,
    SignalKind,
    Step,
    Switchable,
    TrackId,
    Traffic,
)
from signalbox.layout.table.route import RouteKind

OWN_STARTER_ZONE_M = 50
NO_STARTER_ZONE_M = 100

Steps = tuple[Step, ...]
Taken = frozenset[TrackId | tuple[LeverId, Position]]
"""The tracks that a path has run over so far, and the lever positions that it needs."""


@dataclass(frozen=True)
class Extent:
    kind: RouteKind
    origin: str
    destination: str
    signal: Signal | None
    steps: Steps
    zone_m: int | None = None
    past_stop: tuple[Edge, ...] = ()
    past_stop_m: float = 0
    """From the end of the last step to the route's end; negative when a clearance point comes sooner."""
    track: str | None = None
    next_signal: Signal | None = None
    line: Line | None = None
    prosecuzione: Signal | None = None

    @cached_property
    def path(self) -> tuple[Edge, ...]:
        return tuple(step.edge for step in self.steps)


class Extents:
    """Follows every path that a train or a shunt can be sent along."""

    def __init__(self, plan: Plan, lines: dict[LineId, Line]) -> None:
        self._plan = plan
        self._limits = {line.limit: line for line in lines.values()}
        one_way = (line for line in lines.values() if not (line.end or line.opposing))
        self._wrong_way = {edge.reversed for line in one_way for edge in line.edges}
        self._last_edges = {
            edge
            for edge, onward in plan.onward.items()
            if self._line_after(edge) or all(step.edge in self._wrong_way for step in onward)
        }
        self._edges_by_kinds: dict[tuple[SignalKind, ...], set[Edge]] = {}
        self._allowance = Allowance(MOST_STEPS)

    def all(self) -> list[Extent]:
        found: dict[tuple[object, ...], Extent] = {}
        for extent in filter(_can_be_set, self._candidates()):
            found.setdefault((extent.kind, extent.signal, extent.steps[0], extent.path), extent)
            limit_routes(len(found))
        limit_sharing([extent.path for extent in found.values()])
        return list(found.values())

    def _candidates(self) -> Iterator[Extent]:
        signals = self._plan.signals.values()
        arrivals = []
        for signal in signals:
            if signal.kind is SignalKind.HOME:
                for arrival in self._from_home(signal):
                    arrivals.append(arrival)
                    yield arrival
                    yield from self._prolonged(arrival)
        for signal in signals:
            # A starter shared only by tracks that lack their own has no route that begins at its foot.
            if signal.kind is SignalKind.STARTER and not self._only_common(signal):
                yield from self._departures(self._origin_name(signal), signal, self._paths_from(signal))
        unsignalled = {arrival.path[-1] for arrival in arrivals if arrival.zone_m == NO_STARTER_ZONE_M}
        under_common = {edge for signal in signals if self._is_common(signal) for edge in self._sources[signal][0]}
        reversing = {edge for arrival in arrivals if (edge := self._way_out_of_dead_end(arrival))}
        for edge in sorted(unsignalled | under_common | reversing):
            yield from self._from_track_end(edge)
        for signal in signals:
            if signal.kind in SHUNT_KINDS:
                yield from self._shunts(signal)

    # Walking

    def _paths(self, first: Step, ends_before: Container[Edge]) -> Iterator[tuple[Steps, Edge | None]]:
        """Each path from a step, with the edge before which it was told to end, if it was."""
        pending: list[tuple[Steps, Taken]] = [((first,), _taking(frozenset(), first))]
        while pending:
            steps, taken = pending.pop()
            self._allowance.spend(1 + len(steps) // 16)
            if steps[-1].edge in self._last_edges:
                yield steps, None
                continue
            for step in reversed(self._plan.onward[steps[-1].edge]):
                if step.edge in ends_before:
                    yield steps, step.edge
                elif step.edge in self._wrong_way or step.edge.track in taken:
                    continue
                elif step.over is None or self._can_lie(steps[-1], taken, step):
                    pending.append(((*steps, step), _taking(taken, step)))

    def _can_lie(self, before: Step, taken: Taken, step: Step) -> bool:
        wanted = _lever_position(step)
        return not (wanted and (wanted[0], wanted[1].other) in taken) and not self._plan.barred_by_slip(before, step)

    def _signalled(self, *kinds: SignalKind) -> set[Edge]:
        if kinds not in self._edges_by_kinds:
            self._edges_by_kinds[kinds] = {s.edge for s in self._plan.signals.values() if s.kind in kinds}
        return self._edges_by_kinds[kinds]

    def _main_at(self, edge: Edge) -> Signal | None:
        return self._plan.signal_at(edge, *MAIN_KINDS)

    def _first_steps(self, signal: Signal) -> list[Step]:
        """A signal on the very node of points has those points as its route's first."""
        behind = self._plan.behind(signal.edge)
        running = [step for edge, step in behind if len(behind) == 1 or not self._plan.is_dead_end(edge.reversed)]
        return running or [Step(signal.edge)]

    def _paths_from(self, signal: Signal) -> Iterator[tuple[Steps, Edge | None]]:
        for first in self._first_steps(signal):
            yield from self._paths(first, self._signalled(*MAIN_KINDS))

    def _line_after(self, edge: Edge) -> Line | None:
        line = self._limits.get(edge.end)
        return line if line and edge.track not in line.tracks else None

    # Starters

    @cached_property
    def _sources(self) -> dict[Signal, tuple[list[Edge], list[Signal]]]:
        """For each starter, the receiving tracks and the other signals from which trains reach it directly."""
        return {s: self._walk_back(s) for s in self._plan.signals.values() if s.kind is SignalKind.STARTER}

    def _walk_back(self, starter: Signal) -> tuple[list[Edge], list[Signal]]:
        tracks, signals = [], []
        seen, pending = {starter.edge}, [starter.edge]
        while pending:
            self._allowance.spend()
            for edge, _ in self._plan.behind(pending.pop()):
                if edge in seen:
                    continue
                seen.add(edge)
                if self._plan.receiving(edge):
                    tracks.append(edge)
                elif signal := self._main_at(edge):
                    signals.append(signal)
                else:
                    pending.append(edge)
        return tracks, signals

    def _is_common(self, signal: Signal) -> bool:
        tracks, signals = self._sources.get(signal, ([], []))
        starters = [other for other in signals if other.kind is SignalKind.STARTER]
        return bool(tracks) and len({self._plan.receiving(edge) for edge in tracks}) + len(starters) > 1

    def _only_common(self, signal: Signal) -> bool:
        return self._is_common(signal) and not self._sources[signal][1]

    def _origin_name(self, starter: Signal) -> str:
        tracks = self._sources[starter][0]
        return (self._plan.receiving(tracks[0]) if tracks and not self._is_common(starter) else None) or starter.id

    @cached_property
    def _own_starter_tracks(self) -> set[Edge]:
        return {edge for s, (tracks, _) in self._sources.items() if not self._is_common(s) for edge in tracks}

    # Routes

    def _from_home(self, home: Signal) -> Iterator[Extent]:
        plan = self._plan
        for steps, before in self._paths_from(home):
            following = self._main_at(before) if before else None
            berth = max((i for i, step in enumerate(steps) if plan.receiving(step.edge)), default=None)
            track = None if berth is None else plan.receiving(steps[berth].edge)
            arrival = Extent(RouteKind.ARRIVAL, home.id, track or "", home, steps, track=track)
            line = self._line_after(steps[-1].edge)
            starter = following is not None and following.kind is SignalKind.STARTER
            if following and (berth is None or (starter and not self._is_common(following))):
                yield replace(
                    arrival, destination=track or following.id, zone_m=OWN_STARTER_ZONE_M, next_signal=following
                )
            elif berth is None:
                if line and line.traffic is not Traffic.IN:
                    yield replace(arrival, kind=RouteKind.TRANSIT, destination=line.number, line=line)
            elif following and following.kind is SignalKind.HOME:
                yield replace(arrival, destination=following.id, zone_m=OWN_STARTER_ZONE_M, next_signal=following)
            elif steps[-1].edge.end in plan.buffers and not any(step.over for step in steps[berth + 1 :]):
                yield arrival
            elif self._is_stopping_point(steps[berth].edge):
                yield self._to_first_item(replace(arrival, steps=steps[: berth + 1]))

    def _is_stopping_point(self, edge: Edge) -> bool:
        goes_on = any(self._plan.receiving(step.edge) == self._plan.receiving(edge) for step in self._plan.onward[edge])
        return not goes_on and edge not in self._own_starter_tracks

    def _way_out_of_dead_end(self, arrival: Extent) -> Edge | None:
        """The edge by which a train leaves a dead-end receiving track that has no starter of its own."""
        if arrival.zone_m or not arrival.track:
            return None
        back = [edge.reversed for edge in arrival.path if self._plan.receiving(edge) == arrival.track]
        return None if any(edge in self._own_starter_tracks or self._main_at(edge) for edge in back) else back[0]

    def _to_first_item(self, arrival: Extent) -> Extent:
        """With no starter of its own, an arrival ends at the first item past the stopping point (RCT 4.2 b)."""
        plan, edge = self._plan, arrival.path[-1]
        passed: list[Edge] = []
        while True:
            steps = plan.onward[edge]
            if self._line_after(edge) or edge in passed[:-1]:
                return replace(arrival, zone_m=NO_STARTER_ZONE_M)
            if not steps or steps[0].facing or steps[0].clearance_m is not None or self._main_at(steps[0].edge):
                break
            edge = steps[0].edge
            passed.append(edge)
        distance_m = plan.length_m(passed) - ((steps[0].clearance_m or 0) if steps else 0)
        covered = tuple(edge for i, edge in enumerate(passed) if plan.length_m(passed[:i]) < distance_m)
        return replace(arrival, zone_m=NO_STARTER_ZONE_M, past_stop=covered, past_stop_m=distance_m)

    def _prolonged(self, arrival: Extent) -> Iterator[Extent]:
        """With the prosecuzione lit, an arrival runs on to the next starter (RCT 4.2, note 1)."""
        starter = arrival.next_signal
        if starter and starter.prosecuzione:
            for steps, before in self._paths_from(starter):
                following = self._main_at(before) if before else None
                if following and following.kind is SignalKind.STARTER:
                    yield replace(
                        arrival,
                        destination=f"{arrival.destination}-{following.id}",
                        steps=arrival.steps + steps,
                        next_signal=following,
                        prosecuzione=starter,
                    )

    def _departures(
        self, origin: str, signal: Signal | None, paths: Iterator[tuple[Steps, Edge | None]]
    ) -> Iterator[Extent]:
        for steps, before in paths:
            departure = Extent(RouteKind.DEPARTURE, origin, "", signal, steps)
            last = steps[-1].edge
            if following := self._main_at(before) if before else None:
                name = self._origin_name(following) if following.kind is SignalKind.STARTER else following.id
                name = following.id if name == origin else name
                yield replace(departure, destination=name, zone_m=OWN_STARTER_ZONE_M, next_signal=following)
            elif line := self._line_after(last):
                if line.traffic is not Traffic.IN:
                    yield replace(departure, destination=line.number, line=line)
            elif track := self._plan.receiving(last):
                yield replace(departure, destination=track, track=track)

    def _from_track_end(self, edge: Edge) -> Iterator[Extent]:
        """A departure starts on the receiving track (RCT 4.4), even where its starter is further on or missing."""
        origin = self._plan.receiving(edge) or edge.track
        for first in () if self._line_after(edge) else self._plan.onward[edge]:
            direct = self._main_at(first.edge)
            for steps, before in [((), first.edge)] if direct else self._paths(first, self._signalled(*MAIN_KINDS)):
                starter = self._main_at(before) if before else None
                if starter is None or starter.kind is not SignalKind.STARTER:
                    yield from self._departures(origin, None, iter([(steps, before)] if steps else []))
                    continue
                joining = next(s for s in self._plan.onward[steps[-1].edge if steps else edge] if s.edge == before)
                whole = ((steps + rest, end) for rest, end in self._paths(joining, self._signalled(*MAIN_KINDS)))
                yield from self._departures(origin, starter, whole)

    def _shunts(self, signal: Signal) -> Iterator[Extent]:
        plan = self._plan
        # Ground signals mean nothing to a move that a high one governs (TU-M 2.3).
        ends = (
            *(SHUNT_KINDS if signal.kind is SignalKind.SHUNT else (signal.kind,)),
            SignalKind.SHUNT_LIMIT,
            *MAIN_KINDS,
        )
        for first in self._first_steps(signal):
            for steps, before in self._paths(first, self._signalled(*ends)):
                last = steps[-1].edge
                following = plan.signal_at(before, *ends) if before else None
                # Passing the home signal's protection takes a procedure, not a button (TU-M 2.2).
                if following or last.end in plan.buffers:
                    track = plan.receiving(last)
                    name = track or (following.id if following else last.track)
                    yield Extent(RouteKind.SHUNT, signal.id, name, signal, steps, track=track, next_signal=following)


def _taking(taken: Taken, step: Step) -> Taken:
    wanted = step.over and _lever_position(step)
    return taken | ({step.edge.track, wanted} if wanted else {step.edge.track})


def _can_be_set(extent: Extent) -> bool:
    """A route made of two walks may need one lever both ways, or come back on itself."""
    needs = {need for step in extent.steps if step.over and (need := _lever_position(step))}
    return len(needs) == len(dict(needs)) and len({step.edge.track for step in extent.steps}) == len(extent.steps)


def _lever_position(step: Step) -> tuple[LeverId, Position] | None:
    if isinstance(step.over, Switchable) and step.over.movable:
        return step.over.lever, step.position
    return None
