"""Drawing up a drill: trains that suit a station, and trouble that lies in their way."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from signalbox.i18n import in_each_language, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import BlockKind, NodeId, Operation, SignalId, TrackId, Traffic
from signalbox.layout.table.route import Role, Route, RouteKind
from signalbox.railway.clock import clock_face
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.shunt_schema import VEHICLE_M, Condition
from signalbox.railway.works_schema import ObstacleKind
from signalbox.training.topics import RULES_OF, Difficulty, Topic

START_S = 8 * 3600
Entries = dict[str, Any]


TRAINS = {Difficulty.EASY: 1, Difficulty.MEDIUM: 2, Difficulty.HARD: 3}


@dataclass(frozen=True, slots=True)
class DrillJourney:
    """A way through the station: from a line end, or else from before a signal."""

    origin: str | None
    routes: tuple[Route, ...]

    @property
    def track(self) -> str | None:
        return next((route.track for route in self.routes if route.track), None)


def topics_for(layout: Layout) -> list[Topic]:
    rng = Random(0)
    journeys = [journey for _ in range(30) if (journey := _journey(layout, rng))]
    with_faults = (topic for topic in Topic if any(any(_faults(layout, journey, topic)) for journey in journeys))
    shunting = [Topic.SHUNTING] * bool(_shunt_ways(layout))
    return [Topic.NORMAL, *with_faults, *shunting, Topic.WORKS] if journeys else []


def draft(layout: Layout, rng: Random, topic: Topic, difficulty: Difficulty) -> Entries:
    journeys = [journey for _ in range(40) if (journey := _journey(layout, rng))]
    journeys.sort(key=lambda journey: not any(_faults(layout, journey, topic)))
    chosen = journeys[:1] + rng.sample(
        journeys[1:], min(len(journeys) - 1, TRAINS[difficulty] - 1 if journeys[0].origin else 0)
    )
    shunting = topic is Topic.SHUNTING
    trains, objectives, at_s = [], [], START_S + (480 if shunting else 20)
    for index, journey in enumerate(chosen):
        train, objective = _train(layout, rng, journey, index, at_s, last=journey is chosen[-1])
        trains.append(train)
        objectives.append(objective)
        at_s += rng.randint(240, 420)
    faults = [rng.choice(found)] if (found := list(_faults(layout, chosen[0], topic))) else []
    if difficulty is Difficulty.HARD and topic is not Topic.NORMAL:
        more = [fault for other in Topic for fault in _faults(layout, chosen[-1], other) if fault not in faults]
        faults += rng.sample(more, min(1, len(more)))
    shunts = [_shunt(layout, rng, difficulty)] if shunting else []
    obstacles, gangs = _works(rng, chosen, difficulty, at_s) if topic is Topic.WORKS else ([], [])
    objectives += ({"kind": "works", "gang": gang["name"]} for gang in gangs)
    slowed = topic is Topic.WORKS and difficulty is Difficulty.HARD
    slowdowns = [{"circuit": rng.choice(chosen[-1].routes[-1].sections).circuit, "kmh": 60}] if slowed else []
    troubles = len(faults) + 2 * len(obstacles) + len(gangs)
    entries = {
        "title": in_each_language(
            text("Drill: {topic} ({difficulty})", topic=topic.label, difficulty=difficulty.label)
        ),
        "briefing": in_each_language(
            text("Work the trains in the list, and deal with whatever happens as the rules require.")
        ),
        "rules": list(RULES_OF[topic]),
        "start": clock_face(START_S),
        "duration_min": min(
            720,
            (at_s - START_S) // 60 + 12 + 5 * troubles + 10 * shunting + len(trains) * _minutes_on_the_line(layout),
        ),
        "trains": trains,
        "faults": [{"kind": str(kind), "target": target} for kind, target in faults],
        "shunts": shunts,
        "obstacles": obstacles,
        "gangs": gangs,
        "slowdowns": slowdowns,
        "objectives": objectives + [_shunt_objective(shunt) for shunt in shunts],
    }
    return {key: value for key, value in entries.items() if value}


def _minutes_on_the_line(layout: Layout) -> int:
    """What a long line adds to a train's time in and out, over the few minutes of a short one."""
    longest_m = max((layout.plan.length_m(line.edges) for line in layout.table.lines.values()), default=0)
    return max(0, round(2 * 60 * longest_m / 1000 / layout.plan.settings.line_kmh) - 5)


def _journey(layout: Layout, rng: Random) -> DrillJourney | None:
    plan, table = layout.plan, layout.table
    ways_in = [
        line
        for line in table.lines.values()
        if line.end and line.traffic is not Traffic.OUT and line.home in table.of_signal
    ]
    if not ways_in:
        routes = [
            r
            for r in table.routes.values()
            if r.kind is not RouteKind.SHUNT and r.signal and not r.signal_index and plan.behind(r.path[0])
        ]
        return DrillJourney(None, (rng.choice(routes),)) if routes else None
    line = rng.choice(ways_in)
    chain: list[Route] = []
    onward = table.of_signal[SignalId(line.home or "")]
    while choices := [
        r for r in onward if r not in chain and not r.prosecuzione and not (r.line and table.lines[r.line].illegal)
    ]:
        chain.append(route := rng.choice(choices))
        if route.line:
            onward = [] if table.lines[route.line].end else table.of_signal.get(SignalId(route.line), [])
        else:
            onward = [r for step in plan.onward[route.path[-1]] for r in table.starting_at.get(step.edge, ())]
    journey = DrillJourney(line.id, tuple(chain))
    return journey if chain and (journey.track or chain[-1].line) else None


def _train(
    layout: Layout, rng: Random, journey: DrillJourney, index: int, at_s: int, last: bool
) -> tuple[Entries, Entries]:
    plan, first, final = layout.plan, journey.routes[0], journey.routes[-1]
    (x0, _), (x1, _) = plan.nodes[first.path[0].start], plan.nodes[first.path[-1].end]
    number = str(2 * rng.randint(1000, 1049) + 100 * index + (x1 > x0))
    if journey.origin is None:
        edge = plan.behind(first.path[0])[0][0]
        train = {
            "number": number,
            "on": edge.track,
            "facing": edge.end,
            "depart": clock_face(at_s + 60),
            "length_m": 20,
        }
        return train, {"kind": "pass", "train": number, "signal": first.signal}
    berth_m = min((plan.tracks[route.path[-1].track].length_m for route in journey.routes if route.track), default=200)
    train = {
        "number": number,
        "from": journey.origin,
        "at": clock_face(at_s, seconds=True),
        "length_m": max(20, min(120, int(berth_m) - 60)),
    }
    train |= {"track": journey.track} if journey.track else {}
    line = layout.table.lines[final.line] if final.line else None
    if final.path[-1].end in plan.buffers and not last:
        # It must leave the platform to the next train.
        ways_out = (route.line for route in layout.table.routes.values() if route.origin == final.track and route.line)
        if way_out := next(
            (name for name in ways_out if layout.table.lines[name].end and not layout.table.lines[name].illegal), None
        ):
            return train | {"depart": clock_face(at_s + 300), "to": way_out}, {
                "kind": "leave",
                "train": number,
                "to": way_out,
            }
    if line is None or line.end is None or (last and journey.track and rng.random() < 0.2):
        return train, {"kind": "arrive", "train": number}
    if journey.track and rng.random() < 0.6:
        train["depart"] = clock_face(at_s + 270)
    return train | {"to": line.id}, {"kind": "leave", "train": number, "to": line.id}


def _faults(layout: Layout, journey: DrillJourney, topic: Topic) -> Iterator[tuple[FaultKind, str]]:
    plan = layout.plan
    for route in journey.routes:
        line = layout.table.lines[route.line] if route.line else None
        if topic is Topic.CIRCUITS:
            yield from ((FaultKind.OCCUPIED, section.circuit) for section in route.sections if route.signal)
            yield from [(FaultKind.NO_RELEASE, route.sections[0].circuit)] * bool(route.signal)
        elif topic is Topic.POINTS:
            for setting in route.settings:
                if plan.switchables[setting.points].operation is not Operation.SPRING:
                    yield from ((kind, setting.points) for kind in (FaultKind.DETECTION, FaultKind.GAPING))
                if setting.role is Role.RUN_OVER and setting.facing:
                    yield from (
                        (kind, setting.points) for kind in (FaultKind.NO_LOCK, FaultKind.NO_LINK, FaultKind.LINK)
                    )
            yield from (
                (FaultKind.DETECTION, points) for points, _ in (line.sections[Direction.OUT][0].points if line else ())
            )
        elif topic is Topic.SIGNALS and route.signal:
            yield from ((kind, route.signal) for kind in (FaultKind.DARK, FaultKind.STUCK, FaultKind.STAYS_CLEAR))
        elif topic is Topic.CROSSINGS:
            on_line = (c for section in (line.sections[Direction.OUT] if line else ()) for c in section.crossings)
            yield from ((FaultKind.BARRIER, crossing) for crossing in (*(c for c, _ in route.crossings), *on_line))
        elif topic is Topic.BLOCK and line and line.end and line.block is not BlockKind.TELEPHONE:
            yield FaultKind.BLOCK, line.id
            yield from [(FaultKind.MISCOUNT, line.id)] * (line.block is BlockKind.AXLE_COUNTER)


def _works(
    rng: Random, journeys: list[DrillJourney], difficulty: Difficulty, last_s: int
) -> tuple[list[Entries], list[Entries]]:
    """An obstacle comes in the first train's way, and a gang asks for some of the last one's."""
    circuits = [[section.circuit for route in journey.routes for section in route.sections] for journey in journeys]
    obstacle = {
        "kind": str(rng.choice(list(ObstacleKind))),
        "circuit": rng.choice(circuits[0]),
        "at": clock_face(START_S + rng.randint(40, 70), seconds=True),
    }
    line = journeys[-1].origin if rng.random() < 0.5 else None
    gang = {
        "name": "S1",
        **({"line": line} if line else {"circuit": rng.choice(circuits[-1])}),
        "at": clock_face(rng.randint(START_S + 120, last_s)),
        "minutes": rng.randint(2, 4),
        "late_min": 2 * (difficulty is Difficulty.HARD),
    }
    return [obstacle], [] if difficulty is Difficulty.EASY else [gang]


def _shunt_ways(layout: Layout) -> list[tuple[TrackId, NodeId, TrackId]]:
    """A siding for an engine to stand in, the way it faces, and a track that it can reach from there."""
    plan, ways = layout.plan, []
    on_lines = {track for line in layout.table.lines.values() for track in line.tracks}
    for node in sorted(plan.buffers):
        edge = plan.leaving[node][0]
        track = plan.tracks[edge.track]
        foul = any(track.circuit in points.circuits for points in plan.points.values())
        if foul or track.receiving or track.length_m < 4 * VEHICLE_M or not layout.table.lines:
            continue
        reached = [step.edge for step in plan.onward[edge]]
        for before in reached:
            if not (plan.receiving(before) or before.track in on_lines):
                reached += [step.edge for step in plan.onward[before] if step.edge not in reached]
        ways += [(track.id, edge.end, goal.track) for goal in reached if plan.receiving(goal)]
    return ways


def _shunt(layout: Layout, rng: Random, difficulty: Difficulty) -> Entries:
    siding, facing, goal = rng.choice(_shunt_ways(layout))
    there_and_back = [{"to": goal}, {"to": siding}]
    requests: list[Entries] = [{"moves": there_and_back}]
    if difficulty is not Difficulty.EASY:
        forbidden = rng.choice([Condition.NO_BEACON, Condition.MULTIPLE])
        requests.insert(0, {"moves": there_and_back, "conditions": [str(forbidden)]})
    return {"name": "M1", "on": siding, "facing": facing, "vehicles": ["engine", "wagon"], "requests": requests}


def _shunt_objective(shunt: Entries) -> Entries:
    return {"kind": "shunt", "shunt": shunt["name"], "requests": [len(shunt["requests"])]}
