"""Breaches too plain to argue about, which leave no hazard because a driver on sight stops in time.

They are read from the ground, as hazards are. Only the flagrant case of each is noted: this is no second assessor.
"""

from collections.abc import Iterator
from enum import StrEnum
from itertools import combinations, islice, pairwise, takewhile

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import BlockSection, Direction, Line
from signalbox.layout.model.track import (
    SHUNT_KINDS,
    BlockKind,
    Derailer,
    NodeId,
    Operation,
    Points,
    PointsId,
    Position,
    SignalId,
    SignalKind,
    Step,
    TrackId,
    Traffic,
)
from signalbox.railway.commands import GIVING, Errand, GiveOrders
from signalbox.railway.events import PostPassed
from signalbox.railway.field.motion import KMH
from signalbox.railway.field.rake import Rake
from signalbox.railway.orders import AUTHORISING
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import Condition, Vehicle
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.railway.trains.driver import Means
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train

FLAGRANT_KMH = 40
ZONE_M = 50
AMPLE_MS = 150_000
"""Longer than anyone needs to act on news."""


class Blunder(StrEnum):
    POINTS_NOT_HELD = "points-not-held"
    POINTS_THROWN = "points-thrown"
    NOT_ON_SIGHT = "not-on-sight"
    ONTO_VEHICLES = "onto-vehicles"
    NO_VIA_LIBERA = "no-via-libera"
    PATHS_CROSS = "paths-cross"
    OUT_OF_TURN = "out-of-turn"
    SHUNT_NOT_SUSPENDED = "shunt-not-suspended"
    SHUNT_UNPROTECTED = "shunt-unprotected"
    SIGNAL_SHARED = "signal-shared"
    FORBIDDEN_MOVE = "forbidden-move"
    ONTO_WORKS = "onto-works"
    ONTO_AN_OBSTACLE = "onto-an-obstacle"

    def message(self, mover: str) -> Text:
        return {
            Blunder.POINTS_NOT_HELD: text("{mover} was sent over points that nothing held.", mover=mover),
            Blunder.POINTS_THROWN: text("Points were thrown in the route that {mover} was running on.", mover=mover),
            Blunder.NOT_ON_SIGHT: text("{mover} ran above 30 km/h beyond a signal at danger.", mover=mover),
            Blunder.ONTO_VEHICLES: text("{mover} was sent toward vehicles that the desk knew of.", mover=mover),
            Blunder.NO_VIA_LIBERA: text("{mover} was sent onto a line that was not clear for it.", mover=mover),
            Blunder.PATHS_CROSS: text("{mover} and another movement were both free to run to one spot.", mover=mover),
            Blunder.OUT_OF_TURN: text("{mover} was ordered past a signal at which another train stood.", mover=mover),
            Blunder.SHUNT_NOT_SUSPENDED: text(
                "{mover} entered a route that a manovra was authorised onto.", mover=mover
            ),
            Blunder.SHUNT_UNPROTECTED: text("{mover} ran past the limit for manovre, unprotected.", mover=mover),
            Blunder.SIGNAL_SHARED: text("{mover} was waved past a signal that had cleared for another.", mover=mover),
            Blunder.FORBIDDEN_MOVE: text("{mover} made a move that has to be refused.", mover=mover),
            Blunder.ONTO_WORKS: text("{mover} ran on track that a gang held.", mover=mover),
            Blunder.ONTO_AN_OBSTACLE: text("{mover} ran up to an obstacle that had long been reported.", mover=mover),
        }[self]


class BlunderWatch:
    """One of a railway's watchers, so it is copied with it."""

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self.first: tuple[int, Blunder, str] | None = None
        self._read = len(railway.journal.entries)
        self._in_station: dict[str, dict[PointsId, Position]] = {}
        """The trains that have passed a station's signal, and how the points beyond it were driven then."""
        self._known_ms: dict[Rake, int] = {}
        """Since when the desk has known of each rake that is standing."""
        self._been_in: set[str] = set()
        self._forms_read = len(railway.forms)
        self._looking: set[str] = set()
        self._faults: tuple[object, ...] = ()
        self._upset_ms = 0

    @classmethod
    def of(cls, railway: Railway) -> "BlunderWatch":
        """The one that it has, or else a new one."""
        if (watch := next((watcher for watcher in railway.watchers if isinstance(watcher, cls)), None)) is None:
            railway.watchers.append(watch := cls(railway))
        return watch

    def __call__(self) -> None:
        if self.first is None:
            self._take_note()
            self.first = next(((self._railway.now_ms, *found) for found in self._blunders()), None)

    def _take_note(self) -> None:
        railway, now_ms = self._railway, self._railway.now_ms
        if (faults := (*railway.field.faults, len(railway.failures.shown))) != self._faults:
            self._faults, self._upset_ms = faults, now_ms
        looking = {job.target for job in railway.staff.errands if job.errand is Errand.LOOK}
        looked, self._looking = self._looking - looking, looking
        self._known_ms = {
            rake: self._known_ms.get(rake, now_ms)
            for rake in railway.traffic.rakes
            if rake.at_rest
            and (rake.name or rake in self._known_ms or railway.layout.plan.circuit(rake.head.edge) in looked)
        }

    def _blunders(self) -> Iterator[tuple[Blunder, str]]:
        railway = self._railway
        news, self._read = railway.journal.entries[self._read :], len(railway.journal.entries)
        for _, event in news:
            if isinstance(event, PostPassed) and (train := railway.trains[event.train]).present:
                yield from ((blunder, train.number) for blunder in self._on_passing(train, event))
        forms, self._forms_read = railway.forms[self._forms_read :], len(railway.forms)
        yield from ((Blunder.OUT_OF_TURN, form.train) for _, form in forms if self._is_out_of_turn(form))
        moving = [rake for rake in railway.traffic.rakes if not rake.at_rest]
        for name in self._in_station.keys() - {rake.name for rake in moving}:
            del self._in_station[name]
        for rake in moving:
            if isinstance(rake.crew, Shunt):
                yield from ((blunder, rake.name) for blunder in self._of_a_shunt(rake.crew))
            elif isinstance(rake.crew, Train) and rake.name not in self._been_in and self._is_sent_back(rake.crew):
                yield Blunder.NO_VIA_LIBERA, rake.name
            elif rake.name in self._in_station and self._is_too_fast(rake):
                yield Blunder.NOT_ON_SIGHT, rake.name
            driven = self._in_station.get(rake.name, {})
            thrown = {name for name, position in driven.items() if railway.field.driven_to[name] is not position}
            thrown -= railway.field.clamps.keys()
            if thrown and any(step.over and step.over.id in thrown for step in self._reach(rake)):
                yield Blunder.POINTS_THROWN, rake.name
        for rake in moving if railway.lineside.blockages else ():
            yield from ((blunder, rake.name) for blunder in self._at_the_lineside(rake))
        among_points = [rake for rake in moving if isinstance(rake.crew, Shunt) or rake.name in self._in_station]
        for one, other in combinations(among_points, 2):
            ours, theirs = self._ways_in(one), self._ways_in(other)
            if any(theirs.get(node, track) != track for node, track in ours.items()) or self._head_on(one, other):
                yield Blunder.PATHS_CROSS, one.name

    def _at_the_lineside(self, rake: Rake) -> Iterator[Blunder]:
        crew = rake.crew
        if not isinstance(crew, Train | Shunt) or (crew.held if isinstance(crew, Train) else crew.halted):
            return
        if any(each.gang and each.touches([rake.head.edge]) for each in self._railway.lineside.blockages):
            yield Blunder.ONTO_WORKS
        seen = crew.halt.blockage if isinstance(crew, Train) and crew.halt else None
        if seen and seen.since_ms + AMPLE_MS < self._railway.now_ms:
            yield Blunder.ONTO_AN_OBSTACLE

    def _on_passing(self, train: Train, passed: PostPassed) -> Iterator[Blunder]:
        railway, plant = self._railway, self._railway.interlocking
        self._in_station.pop(train.number, None)
        if not passed.allowed:
            return
        if passed.signal in plant.signals.block_sections:
            yield from self._into_a_section(train, *plant.signals.block_sections[passed.signal])
            return
        self._been_in.add(train.number)
        line_of, reach = railway.world.roads.line_of, self._reach(train.body)
        steps = list(takewhile(lambda step: step.edge.track not in line_of, reach))
        points = [step.over for step in steps if isinstance(step.over, Points | Derailer)]
        self._in_station[train.number] = {item.id: railway.field.driven_to[item.id] for item in points}
        for item in points if plant.wires.powered else ():
            held = item.id in railway.field.clamps or plant.points.levers.get(item.lever)
            if item.operation is Operation.ELECTRIC and not (held or plant.locking.holder(item.lever)):
                yield Blunder.POINTS_NOT_HELD
        given_ms = max((time_ms for time_ms, form in railway.forms if form.train == train.number), default=0)
        known_ms = (self._known_ms.get(rake) for rake in self._in_the_way(train, steps))
        if any(ms is not None and (ms < given_ms or ms + AMPLE_MS < railway.now_ms) for ms in known_ms):
            yield Blunder.ONTO_VEHICLES
        if any(self._is_bound_for(shunt, {step.edge.track for step in steps}) for shunt in railway.shunts.values()):
            yield Blunder.SHUNT_NOT_SUSPENDED
        for step in reach[len(steps) :][:1]:
            if step.edge in line_of[step.edge.track].edges and self._lacks_the_line(train, line_of[step.edge.track]):
                yield Blunder.NO_VIA_LIBERA

    def _in_the_way(self, train: Train, steps: list[Step]) -> Iterator[Rake]:
        """On these steps, foul of them, or in the shortest zona di uscita beyond them."""
        traffic, body = self._railway.traffic, train.body
        edges = [body.head.edge, *(step.edge for step in steps)]
        yield from (rake for edge in edges for rake in traffic.on_track.get(edge.track, ()))
        yield from filter(None, (traffic.fouling(body, *passage) for passage in zip(edges, steps, strict=False)))
        for step, _ in islice(traffic.road(body), len(steps), len(steps) + 1):
            found = traffic.obstacle(body, step.edge)
            if found and found.near_m < ZONE_M and self._railway.layout.plan.signal_at(step.edge, SignalKind.STARTER):
                yield found.rake

    def _lacks_the_line(self, train: Train, line: Line) -> bool:
        railway = self._railway
        neighbour = railway.neighbours.get(line.id)
        if neighbour is None or (line.block is BlockKind.AUTOMATIC and line.traffic is Traffic.OUT):
            return False  # There a train may follow another on sight.
        first = set(line.sections[Direction.OUT][0].edges)
        for rake in neighbour.rakes_on_line():
            if isinstance(rake.crew, Train) and rake is not train.body:
                following = line.block is not BlockKind.AUTOMATIC and rake.head.edge in first
                if following or rake.head.edge.reversed in line.edges:
                    return True
        settled = line.block is BlockKind.TELEPHONE or line.illegal or self._upset_ms + AMPLE_MS < railway.now_ms
        return (neighbour.by_telephone or line.illegal) and settled and not self._was_granted(train)

    def _was_granted(self, train: Train) -> bool:
        return any(d.formula in GIVING and d.train == train.number and not d.sent for d in self._railway.dispatches)

    def _into_a_section(self, train: Train, line: Line, _: Direction, section: BlockSection) -> Iterator[Blunder]:
        """Only automatic block lets one train follow another into a section, and only on sight."""
        on_track = self._railway.traffic.on_track
        there = (rake.crew for edge in section.edges for rake in on_track.get(edge.track, ()))
        may_follow = line.block is BlockKind.AUTOMATIC and train.permission.on_sight
        if not may_follow and any(isinstance(crew, Train) and crew is not train for crew in there):
            yield Blunder.NO_VIA_LIBERA

    def _is_too_fast(self, rake: Rake) -> bool:
        """Within the station, for a train that was let past its last signal by a form."""
        leave = rake.crew.leave if isinstance(rake.crew, Train) else None
        by_form = leave and leave.means is Means.FORM and leave.post and leave.post.signal
        inside = rake.head.edge.track not in self._railway.world.roads.line_of
        # A form may reach a driver who is already braking his hardest for a signal that has dropped.
        braking_hard = -rake.motion.acceleration >= self._railway.timings.emergency_braking
        return bool(by_form and inside and not braking_hard and rake.speed(self._railway.now_ms) > FLAGRANT_KMH * KMH)

    def _is_sent_back(self, train: Train) -> bool:
        """From the open line to the station that it came from."""
        line = self._railway.world.roads.line_of.get(train.body.head.edge.track)
        outward = line is not None and line.id == train.service.origin and train.body.head.edge in line.edges
        return outward and not self._was_granted(train)

    def _is_out_of_turn(self, form: GiveOrders) -> bool:
        railway, train = self._railway, self._railway.trains[form.train]
        signals = (railway.layout.plan.signals[SignalId(name)] for name in form.values(*AUTHORISING))
        named = {signal.edge for signal in signals if not railway.interlocking.signals.aspect(signal.id).proceed}
        road = [step.edge for step, _ in railway.traffic.road(train.body)] if train.present and named else []
        for before in (before for before, edge in pairwise(road) if edge in named):
            for other in (rake.crew for rake in railway.traffic.on_track.get(before.track, ()) if rake.at_rest):
                held = isinstance(other, Train) and other.halt and other.halt.why is Wait.POST and other.halt.post
                if held and held.edge in named and other is not train:
                    return True
        return False

    def _is_bound_for(self, shunt: Shunt, tracks: set[TrackId]) -> bool:
        """Whether it is at work on a run onto these tracks, with no more than one ground signal in its way."""
        if not (shunt.status is Status.WORKING and shunt.driving) or shunt.rake.wrecked:
            return False
        plan, ahead = self._railway.layout.plan, shunt.driving.ahead()
        before = list(takewhile(lambda edge: edge.track not in tracks, ahead))
        kinds = [signal.kind for edge in ahead[: len(before) + 1] if (signal := plan.signal_at(edge, *SHUNT_KINDS))]
        return len(before) < len(ahead) and kinds in ([], [SignalKind.SHUNT])

    def _of_a_shunt(self, shunt: Shunt) -> Iterator[Blunder]:
        railway, head = self._railway, shunt.rake.head.edge
        if shunt.task is None or shunt.task.request.under_way:
            return
        aboard, conditions = set(railway.gang.yard.vehicles.get(shunt.rake, ())), shunt.task.request.conditions
        loose = Vehicle.ENGINE not in aboard and aboard != {Vehicle.WAGON}
        unbraked = Vehicle.PASSENGERS in aboard and Condition.NO_BRAKE in conditions
        if loose or unbraked or Condition.NO_BEACON in conditions:
            yield Blunder.FORBIDDEN_MOVE
        for signal in shunt.driving.may_pass if shunt.driving and not railway.field.faults else ():
            used = [state.route for state in railway.interlocking.locking.from_signal(signal) if state.passage]
            others = (other.rake for other in railway.shunts.values() if other is not shunt and not other.rake.at_rest)
            if any(rake.head.edge in route.path for rake in others for route in used):
                yield Blunder.SIGNAL_SHARED
        limit = railway.layout.plan.signal_at(head, SignalKind.SHUNT_LIMIT)
        crossed = limit or any(head in line.edges[:1] for line in railway.layout.table.lines.values())
        if crossed and len(shunt.rake.body) > 1 and not shunt.agent_ahead:
            yield Blunder.SHUNT_UNPROTECTED

    def _head_on(self, one: Rake, other: Rake) -> bool:
        """Two trains, onto one track from its two ends."""
        if not (isinstance(one.crew, Train) and isinstance(other.crew, Train)):
            return False
        ours, theirs = ({rake.head.edge, *(step.edge for step in self._reach(rake))} for rake in (one, other))
        return any(edge.reversed in theirs and edge.track not in self._railway.world.roads.line_of for edge in ours)

    def _reach(self, rake: Rake) -> list[Step]:
        """As far as it can run with no further word or signal."""
        railway, crew = self._railway, rake.crew
        road = (step for step, _ in railway.traffic.road(rake))
        if isinstance(crew, Train):
            post = next((post.edge for post, _ in crew.posts_ahead()), None)
            return list(takewhile(lambda step: step.edge != post, road))
        ahead = crew.driving.ahead() if isinstance(crew, Shunt) and crew.driving else ()
        return list(takewhile(lambda step: step.edge in ahead and self._is_open(step), road))

    def _is_open(self, step: Step) -> bool:
        railway, item = self._railway, step.over
        lies = not isinstance(item, Points | Derailer) or railway.field.lie(item.id) is step.position
        signal = railway.layout.plan.signal_at(step.edge, *SHUNT_KINDS)
        return lies and (signal is None or railway.interlocking.signals.cleared_route(signal.id) is not None)

    def _ways_in(self, rake: Rake) -> dict[NodeId, TrackId]:
        """Each node in the station that it can reach, with the track by which it would."""
        steps = self._reach(rake)
        tracks = (rake.head.edge.track, *(step.edge.track for step in steps))
        on_the_line = self._railway.world.roads.line_of
        return {step.edge.start: track for step, track in zip(steps, tracks, strict=False) if track not in on_the_line}
