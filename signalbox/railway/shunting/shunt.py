"""A shunt and its shunter: asking for moves, making them, and being suspended."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import CrossingId, Derailer, Points, PointsId, Signal, Step
from signalbox.railway.events import Call, ShuntDone
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.field.motion import CLOSE_ENOUGH_M, Outlook
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunt_schema import Manner, Move, Request
from signalbox.railway.shunting.driving import Driving
from signalbox.railway.shunting.exposure import lines_reached
from signalbox.railway.shunting.job import Stage, stages_of
from signalbox.railway.shunting.rolling import Rolling, coasting
from signalbox.railway.shunting.runs import Lie, Run
from signalbox.railway.shunting.wording import asking
from signalbox.railway.shunting.yard import Yard
from signalbox.railway.trains.lookout import Lookout
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.world import World


class Status(Enum):
    IDLE = auto()
    ASKING = auto()
    WORKING = auto()
    SUSPENDING = auto()
    SUSPENDED = auto()


@dataclass(frozen=True, slots=True)
class Task:
    request: Request
    number: int
    """Its place among the shunt's requests, from 1; 0 for one that the shunter thought of himself."""


class Permit(Enum):
    AUTHORISED = auto()
    RESUMED = auto()
    UNDER_WAY = auto()
    """By the dirigente who had the desk before."""


@dataclass(frozen=True, slots=True, eq=False)
class GoAhead:
    """One word from the desk that lets a shunt work."""

    permit: Permit
    task: Task


class Shunt:
    def __init__(self, world: World, yard: Yard, rake: Rake) -> None:
        self._world = world
        self._yard = yard
        self.name = rake.name
        self.rake = rake
        self.status = Status.IDLE
        self.waiting: list[Task] = []
        self.task: Task | None = None
        self.moves: list[Move] = []
        """Of the task, not yet completed."""
        self.driving: Driving | None = None
        self.go_ahead: GoAhead | None = None
        self.has_run = False
        """It came to where it is by a move of its own."""
        self.agent_ahead = False
        self.halted = False
        """It is to suspend where it is, without finishing its run."""
        self.asked = 0
        self.stopped_ms: int | None = None
        """When it last finished its work, or confirmed a suspension."""
        self._ready_ms = 0
        self._standing_since_ms: int | None = None
        self._has_rung = False
        self._engine: Rake | None = None
        """Left standing while its wagons run loose."""
        self._stages: tuple[object, list[Stage]] = None, []
        """As last worked out, with how things stood then."""
        self._trailed_before: set[PointsId] = set()

    @property
    def party(self) -> Text:
        return text("Shunter of {shunt}", shunt=self.name)

    @property
    def active(self) -> bool:
        """Authorised, with no suspension confirmed."""
        return self.status in (Status.WORKING, Status.SUSPENDING)

    @property
    def stands_before(self) -> Blockage | None:
        """An obstacle or a gang that the shunter has stopped for by himself."""
        held_by = self.driving.held_by if self.driving and self.rake.at_rest else None
        return held_by if isinstance(held_by, Blockage) else None

    def stages(self) -> list[Stage]:
        """What is left of the request in hand."""
        manner = self.task.request.manner if self.task else Manner.ENGINE
        current = self.driving.run if self.driving else None
        yard = self._yard
        situation = self.task, len(self.moves), current or self.lie, len(yard.vehicles), len(yard.vehicles[self.rake])
        if situation != self._stages[0]:
            self._stages = situation, stages_of(self._world.layout.plan, yard, self.rake, self.moves, manner, current)
        return list(self._stages[1])

    @property
    def lie(self) -> Lie:
        return self._yard.lie(self.rake)

    def stages_left(self) -> list[Stage]:
        """The same, less what it has already cleared of the run that it is on."""
        stages = self.stages()
        if self.driving and stages:
            stages[0] = replace(stages[0], run=stages[0].run.rest(self._world.layout.plan, self.lie))
        return stages

    def lines_fouled(self) -> list[Line]:
        """Those toward which it stands, or has left vehicles, past the point that the home signal protects."""
        lies = (self._yard.lie(rake) for rake in self._yard.vehicles if rake.name == self.name)
        return lines_reached(self._world.layout, [Run(lie, False, lie.edges, lie.head_m) for lie in lies])

    def on_trailed_points(self) -> list[PointsId]:
        plan, field = self._world.layout.plan, self._world.field
        under = (plan.item_at.get(span.edge.start) for span in self.rake.body[1:])
        points = (item.id for item in under if isinstance(item, Points))
        return [name for name in points if field.has(name, FaultKind.TRAILED) and name not in field.clamps]

    def say(self, words: Text, rings: bool = True) -> None:
        self._world.journal.add(Call(self.party, words, rings=rings))

    def add(self, request: Request) -> None:
        self.asked += 1
        self.waiting.append(Task(request, self.asked))

    def begin(self, permit: Permit) -> None:
        assert self.task is not None
        self.status, self.go_ahead = Status.WORKING, GoAhead(permit, self.task)
        self.halted = False
        if self.driving and self.rake.at_rest:
            # The road may have been altered while he stood, so the signal behind him vouches for nothing.
            self.driving.signalled = False
        self._standing_since_ms, self._has_rung = None, False

    def suspend(self, at_once: bool = False) -> None:
        self.status, self.halted = Status.SUSPENDING, at_once
        self._standing_since_ms = None

    def close(self, done: bool) -> None:
        self._back_to_the_engine()
        if self.active:
            self.stopped_ms = self._world.clock.now_ms
        self._rejoin_the_engine()
        if self.task:
            self._world.journal.add(ShuntDone(self.name, self.task.number, done))
        self.status, self.task, self.moves, self.driving, self.agent_ahead = Status.IDLE, None, [], None, False
        self._ready_ms = self._world.clock.now_ms + self._world.timings.between_moves_ms

    # What the traffic asks of a crew

    def careful_at(self, crossing: CrossingId) -> bool:
        return False

    def enter(self, step: Step, at_m: float) -> None:
        if self.driving:
            self.driving.enter(step)

    def outlook(self) -> Outlook:
        while True:
            rake = self.rake
            look = self.driving.look() if self.driving else Lookout(self._world, rake, 0)
            standing = rake.speed(self._world.clock.now_ms) == 0
            driven = self.driving is not None and not isinstance(self.driving, Rolling)
            just_trailed = driven and not self._trailed_before.issuperset(self.on_trailed_points())
            if just_trailed or (driven and self.halted) or (standing and self.status is not Status.WORKING):
                look.stop_at(look.head_m)
            if not standing or (look.stop_m is not None and look.stop_m - look.head_m > CLOSE_ENOUGH_M):
                self._standing_since_ms, self._has_rung = None, False
                return look.outlook
            if not (self._report_trailing() if just_trailed else self._stand(look)):
                return look.outlook
            if self.rake is not rake:
                # The crew has gone to the other part of a loose move, which the traffic will ask about in turn.
                self._world.clock.wake_after(0.001)
                return Lookout(self._world, rake, 0).outlook

    # Standing. Each of these says whether it changed what the shunt will do.

    def _stand(self, look: Lookout) -> bool:
        now_ms, timings = self._world.clock.now_ms, self._world.timings
        if self._standing_since_ms is None:
            self._standing_since_ms = now_ms
        driving = self.driving
        if driving and self._has_arrived(driving):
            return self._finish_move(driving)
        if self.status is Status.SUSPENDING and look.due(self._standing_since_ms + timings.confirm_suspension_ms):
            self.status, self.stopped_ms = Status.SUSPENDED, now_ms
            self.say(text("Manovra sospesa. We are standing, and will not move until you say so."))
        elif self.status is Status.IDLE and self.waiting:
            at = self.waiting[0].request.at
            return look.due(max(self._ready_ms, 0 if at is None else self._world.clock.ms_at(at))) and self._ask()
        elif self.status is Status.WORKING and driving is None:
            return look.due(self._ready_ms) and self._start_move()
        elif (
            self.status is Status.WORKING
            and driving
            and not self._has_rung
            and look.due(self._standing_since_ms + timings.shunter_patience_ms)
        ):
            self._has_rung = True
            self.say(self._complaint(driving))
        return False

    def _has_arrived(self, driving: Driving) -> bool:
        look = driving.look()
        at_its_stop = look.stop_m is not None and look.stop_m - look.head_m <= CLOSE_ENOUGH_M
        blocked_inside = isinstance(driving.held_by, Rake) and self.rake.head.edge.track == driving.move.to
        return at_its_stop and (driving.held_by is None or blocked_inside)

    def _ask(self) -> bool:
        self.task = self.waiting.pop(0)
        request = self.task.request
        self.moves = list(request.moves)
        stages = self.stages()
        if len(stages) < len(self.moves):
            self.say(
                text("We were to go to track {track}, but cannot reach it from here.", track=self.moves[len(stages)].to)
            )
            self.close(done=False)
            return True
        remarks = [
            text(
                "That takes us past the point that the home signal protects, toward {station}.", station=line.neighbour
            )
            for line in lines_reached(self._world.layout, [stage.run for stage in stages])
        ]
        for points in self.on_trailed_points():
            way = text("setting back") if stages[0].run.turns else text("drawing forward")
            remarks.append(
                text("We are standing on trailed points {points}, and this means {way}.", points=points, way=way)
            )
        self.status = Status.ASKING
        words = asking(request, self._yard.vehicles[self.rake], [stage.hauled for stage in stages], remarks)
        if request.under_way:
            self.begin(Permit.UNDER_WAY)
            self._world.journal.note_news(upset=True)
            words = text('This move was authorised before you took over: "{words}"', words=words)
        self.say(words)
        return True

    def _start_move(self) -> bool:
        assert self.task is not None
        stages = self.stages()
        if not stages:
            self.close(done=False)
            return True
        move, run = stages[0].move, stages[0].run
        self._trailed_before = set(self.on_trailed_points())
        if run.turns:
            self._yard.turn_round(self.rake)
            for points in self._trailed_before:
                self._world.traffic.points_moved(points)
        manner = self.task.request.manner
        if manner is Manner.ENGINE or stages[0].hauled:
            self.driving = Driving(self._world, self.rake, move, run)
        elif manner is Manner.GRAVITY and coasting(self._world, self.rake.head.edge) <= 0:
            self.say(text("The vehicles will not run by themselves: the track does not fall enough here."))
            self.close(done=False)
        else:
            loose = self._yard.detach(self.rake, move.drop or len(stages[0].vehicles))
            assert loose is not None
            self._engine, self.rake.crew, loose.crew, self.rake = self.rake, None, self, loose
            self.driving = Rolling(self._world, loose, move, run, kicked=manner is Manner.LOOSE)
        self._standing_since_ms = None
        return True

    def _finish_move(self, driving: Driving) -> bool:
        assert self.task is not None
        yard, move = self._yard, driving.move
        if isinstance(driving, Rolling):
            stopped_on = self.rake.head.edge.track
            self._rejoin_the_engine()
            if not driving.got_there:
                self.say(
                    text("The vehicles have stopped on track {track}, not where they were sent.", track=stopped_on)
                )
                self.close(done=False)
                return True
        else:
            ahead = driving.held_by
            if move.couple and isinstance(ahead, Rake) and ahead.crew is None and ahead in yard.vehicles:
                yard.couple(self.rake, ahead)
            loose = self.task.request.manner is not Manner.ENGINE
            yard.detach(self.rake, move.drop or (len(yard.vehicles[self.rake]) if loose else 0))
        self.driving, self.has_run = None, True
        self.moves.pop(0)
        self._ready_ms = self._world.clock.now_ms + self._world.timings.between_moves_ms
        if not self.moves:
            self.say(text("We have finished, and are standing on track {track}.", track=self.rake.head.edge.track))
            self.close(done=True)
        return True

    def _rejoin_the_engine(self) -> None:
        if self._engine:
            self.rake.crew, self._engine.crew = None, self
            self.rake, self._engine = self._engine, None

    def _back_to_the_engine(self) -> None:
        """The wagons that ran loose stay where they have stopped."""
        if self._engine:
            self.rake.crew, self._engine.crew = None, self
            self.rake, self._engine = self._engine, None

    def _report_trailing(self) -> bool:
        """His first thought is to set back, which would derail him; failing that, to go on."""
        assert self.task is not None and self.driving is not None
        request = self.task.request
        back = Move.model_construct(to=self.driving.run.edges[0].track)
        again = request.model_copy(update={"moves": tuple(self.moves), "at": None, "under_way": False})
        self.waiting[:0] = [Task(again.model_copy(update={"moves": (back,)}), 0), Task(again, self.task.number)]
        self.task = None
        self.close(done=False)
        return True

    def _complaint(self, driving: Driving) -> Text:
        held_by = driving.held_by
        if isinstance(held_by, Signal):
            if held_by.id in self._world.plant.wires.unlit:
                return text("We are waiting at shunt signal {signal}, which is dark.", signal=held_by.id)
            return text(
                "We are waiting at shunt signal {signal}, for track {track}.", signal=held_by.id, track=driving.move.to
            )
        if isinstance(held_by, Points | Derailer):
            return text(
                "We are waiting for points {points} to be set for track {track}.",
                points=held_by.id,
                track=driving.move.to,
            )
        if isinstance(held_by, Blockage):
            return text("We have stopped: there is {what} on {place}.", what=held_by.what, place=held_by.place)
        return text("There are vehicles in our way to track {track}.", track=driving.move.to)
