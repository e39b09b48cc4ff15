"""A train's run: from signal to signal, with its booked stop, and on the telephone when it is held."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.i18n import Text, text
from signalbox.layout.model import CrossingId, LineId, Operation, Points, Signal, SignalId, SignalKind, Step
from signalbox.layout.timetable import Service
from signalbox.railway.driver import SIGHT_M, Driver, Permission, Post, legs_of, post_between
from signalbox.railway.events import Call, PostPassed, TrainStopped
from signalbox.railway.lookout import ON_SIGHT_KMH, STOP_SHORT_M, Lookout, Restriction
from signalbox.railway.motion import CLOSE_ENOUGH_M, KMH, TINY, Outlook
from signalbox.railway.rake import Rake, Span
from signalbox.railway.world import World

DWELL_MS = 30_000
CHANGE_ENDS_MS = 60_000
POINTS_CHECK_MS = 20_000
PATIENCE_MS = 60_000
TEMPTED_MS = 120_000
CROSSING_KMH = 4


class Wait(Enum):
    """Why a driver stops."""

    POST = auto()
    BOOKED_STOP = auto()
    POINTS_CHECK = auto()
    OBSTACLE = auto()
    BUFFER = auto()
    OVERRAN = auto()


@dataclass(frozen=True, slots=True)
class Halt:
    why: Wait
    post: Post | None = None
    step: Step | None = None
    obstacle: Rake | None = None


class Train:
    """The crew of a rake that runs as a train."""

    def __init__(self, world: World, service: Service, timetabled: bool) -> None:
        self._world = world
        self.service = service
        self.number = service.number
        self.timetabled = timetabled
        self.driver = Driver(world)
        self.rake: Rake | None = None
        """None until the train has entered the layout."""
        self.left_by: LineId | None = None
        self.stop_booked = timetabled and (service.depart is not None or service.to is None)
        self.due_ms = 0
        """When the next station has it ready; once it is here, the time before which it cannot leave."""
        self.let_go_early = False
        self.parked = False
        """It stays exactly where it is until it has an authority."""
        self.last_post: Post | None = None
        """The post by which it entered the station limits it is within."""
        self.permission = Permission()
        self.overran: Post | None = None
        self.halt: Halt | None = None
        """What it is stopping for, or standing at."""
        self.standing_since_ms: int | None = None
        self.called_at: list[str] = []
        """The receiving tracks on which it has come to a stand."""
        self.restrictions: set[Restriction] = set()
        self._has_rung = False

    @property
    def present(self) -> bool:
        return self.rake is not None and bool(self.rake.body)

    @property
    def party(self) -> Text:
        return text("Driver of {train}", train=self.number)

    @property
    def top_kmh(self) -> float:
        line_kmh = self._world.layout.plan.settings.line_kmh
        return min(self.service.kmh or line_kmh, line_kmh)

    @property
    def body(self) -> Rake:
        assert self.rake is not None
        return self.rake

    def posts_ahead(self) -> Iterator[tuple[Post, float]]:
        """Each post on the road as the points lie, with its distance."""
        before, head_m = self.body.head.edge, self.body.head_m(self._world.clock.now_ms)
        for step, span in self._world.traffic.road(self.body):
            if post := post_between(self._world, before, step.edge):
                yield post, span.start_m - head_m
            before = step.edge

    def post_at_hand(self) -> Post | None:
        """The post that it stands before, or has overrun."""
        if self.overran or (self.halt and self.halt.why is Wait.POST):
            return self.overran or (self.halt.post if self.halt else None)
        return next((post for post, _ in self.posts_ahead()), None) if self.stop_booked and self.called_at else None

    def signals_ahead(self) -> set[SignalId]:
        posts = [*(post for post, _ in self.posts_ahead()), *filter(None, [self.overran])]
        return {post.signal.id for post in posts if post.signal}

    def say(self, words: Text) -> None:
        self._world.journal.add(Call(self.party, words))

    def change_ends(self) -> None:
        self.body.turn_round(self._world.clock.now_ms)
        self.driver = Driver(self._world)
        self.parked, self.permission, self.last_post, self.overran = True, Permission(), None, None
        self.restrictions.clear()

    def resume(self) -> None:
        """Act at once on an order that concerns the route he is already in."""
        driver, post = self.driver, self.overran
        if post and (driver.started or (post.signal and post.signal.id in driver.may_pass)):
            self.permission = driver.permission(post, True) or Permission(on_sight=True)
            self.overran = None
            driver.passed(post)
        if self.last_post and not driver.on_sight_for.isdisjoint(legs_of(self._world, self.last_post.signal)):
            self.permission = Permission(True, self.permission.check_points)

    # What the traffic asks of a crew

    def careful_at(self, crossing: CrossingId) -> bool:
        return crossing in self.driver.careful_at

    def enter(self, step: Step, at_m: float) -> None:
        world, before = self._world, self.body.head.edge
        if post := post_between(world, before, step.edge):
            self._pass(post)
        if step.edge.track in world.line_of and before.track not in world.line_of:
            if self.permission.on_sight:
                self.restrictions.add(Restriction(at_m, at_m, ON_SIGHT_KMH))
            if not (post and post.signal and post.signal.kind is SignalKind.BLOCK):
                self.permission, self.last_post = Permission(self.driver.sight_to_next_signal), None
            self.driver.on_sight_for.clear()

    def outlook(self) -> Outlook:
        look, halt = self._survey()
        arrived = halt is not None and look.stop_m is not None and look.stop_m - look.head_m <= CLOSE_ENOUGH_M
        standing = arrived and self.body.speed(self._world.clock.now_ms) == 0
        if not standing or halt != self.halt:
            self._has_rung = False
        self.halt = halt
        if not standing:
            self.standing_since_ms = None
        elif halt and self._stand(halt, look):
            return self.outlook()
        self.restrictions = look.binding
        return look.outlook

    # Driving

    def _pass(self, post: Post) -> None:
        driver = self.driver
        permission = driver.permission(post, True)
        by_order = post.signal is not None and post.signal.id in driver.may_pass
        if post.signal:
            driver.read(post.signal)
        driver.passed(post)
        if by_order and post.signal and post.signal.kind is SignalKind.BLOCK:
            driver.on_sight_for.clear()
        self.permission = permission or Permission()
        self.last_post = post if post.signal is None or post.signal.kind is not SignalKind.BLOCK else None
        self.overran = None if permission else post
        self._world.journal.add(
            PostPassed(self.number, post.edge, post.signal.id if post.signal else None, permission is not None)
        )

    def _survey(self) -> tuple[Lookout, Halt | None]:
        rake = self.body
        look = Lookout(self._world, rake, self.top_kmh)
        for restriction in self.restrictions:
            look.keep_to(restriction)
        if self.overran:
            look.stop_at(look.head_m)
            return look, Halt(Wait.OVERRAN)
        if self.parked and (halt := self._stay_parked()):
            look.stop_at(look.head_m)
            return look, halt
        return look, self._look_along_the_road(look)

    def _stay_parked(self) -> Halt | None:
        if self.stop_booked:
            return Halt(Wait.BOOKED_STOP)
        post = None
        before = self.body.head.edge
        for step, _ in self._world.traffic.road(self.body):
            if (post := post_between(self._world, before, step.edge)) or step.clearance_m is not None:
                break
            before = step.edge
        if self.driver.may_pass or (post and self.driver.permission(post, True)):
            self.parked = False
        elif self.driver.started:
            self.parked = self.driver.started = False
            self.permission = Permission(on_sight=True)
        return Halt(Wait.POST, post) if self.parked else None

    def _look_along_the_road(self, look: Lookout) -> Halt | None:
        world, plan = self._world, self._world.layout.plan
        span, permission = self.body.head, self.permission
        protected_from_m = look.head_m if self.last_post else None
        if permission.on_sight:
            look.outlook.top_speed = min(look.outlook.top_speed, ON_SIGHT_KMH * KMH)
        road = world.traffic.road(self.body)
        while True:
            self._mind_span(look, span)
            if permission.on_sight and look.mind_vehicles(span):
                return Halt(Wait.OBSTACLE, obstacle=look.obstacle)
            before = span
            if (following := next(road, None)) is None:
                return self._end_of_track(look, before, permission)
            step, span = following
            post = post_between(world, before.edge, step.edge)
            stop_m = span.start_m - (post.short_m if post else 0) - STOP_SHORT_M
            if self.stop_booked and plan.receiving(before.edge) not in (None, plan.receiving(step.edge)):
                look.stop_at(stop_m)
                return Halt(Wait.BOOKED_STOP)
            if distant := plan.signal_at(step.edge, SignalKind.DISTANT):
                self._read_if_in_sight(look, distant, span)
            if post:
                in_sight = self._read_if_in_sight(look, post.signal, span)
                if (granted := self.driver.permission(post, in_sight)) is None:
                    look.stop_at(stop_m)
                    return Halt(Wait.POST, post)
                permission = granted
                protected_from_m = None if post.signal and post.signal.kind is SignalKind.BLOCK else span.start_m
                if permission.on_sight:
                    look.keep_to(Restriction(span.start_m, span.start_m, ON_SIGHT_KMH))
            look.mind_points(step, span, protected_from_m)
            if isinstance(step.over, Points) and (kmh := self.driver.limit_over(step.over.id)):
                look.keep_to(Restriction(span.start_m - (step.clearance_m or 0), span.start_m, kmh))
            if isinstance(step.over, Points) and self.driver.must_check(step.over.id, permission):
                look.stop_at(span.start_m - (step.clearance_m or 0) - STOP_SHORT_M)
                return Halt(Wait.POINTS_CHECK, step=step)
            if permission.on_sight and look.mind_fouling(before.edge, step, span):
                return Halt(Wait.OBSTACLE, obstacle=look.obstacle)

    def _mind_span(self, look: Lookout, span: Span) -> None:
        look.mind_gradient(span.edge)
        for crossing, into_m in self._world.layout.plan.crossings_on(span.edge):
            at_m = span.start_m + into_m
            if self.careful_at(crossing.id) and at_m > look.head_m + TINY:
                # He enters the crossing at a walk, and may speed up once his cab is over it.
                look.keep_to(Restriction(at_m - STOP_SHORT_M, at_m + STOP_SHORT_M - self.body.length_m, CROSSING_KMH))

    def _read_if_in_sight(self, look: Lookout, signal: Signal | None, span: Span) -> bool:
        in_sight = span.start_m - SIGHT_M <= look.head_m + TINY
        look.outlook.marks_m.append(span.start_m - SIGHT_M)
        if in_sight and signal:
            self.driver.read(signal)
        return in_sight

    def _end_of_track(self, look: Lookout, last: Span, permission: Permission) -> Halt | None:
        plan = self._world.layout.plan
        if last.edge.end in plan.line_ends:
            return None
        # A driver knows where his platform ends. He does not expect to be sent into a siding.
        if permission.on_sight or any(map(plan.receiving, plan.plain_run(last.edge.reversed))):
            look.stop_at(last.end_m - STOP_SHORT_M)
        return Halt(Wait.BOOKED_STOP if self.stop_booked and plan.receiving(last.edge) else Wait.BUFFER)

    # Standing

    def _stand(self, halt: Halt, look: Lookout) -> bool:
        """Do what a driver does at a stand, and say whether that changes the outlook."""
        world, now_ms = self._world, self._world.clock.now_ms
        if self.standing_since_ms is None:
            self.standing_since_ms = now_ms
            self._note_arrival()
        if halt.why is Wait.BOOKED_STOP:
            return self._make_booked_stop(look, self.standing_since_ms)
        if halt.why is Wait.BUFFER and self.called_at:
            return look.due(self.standing_since_ms + CHANGE_ENDS_MS) and self._turn_back()
        if halt.step and isinstance(points := halt.step.over, Points):
            trailable = points.operation is Operation.SPRING and not halt.step.facing
            if not look.due(self.standing_since_ms + POINTS_CHECK_MS):
                return False
            if trailable or world.field.lie(points.id) is halt.step.position:
                self.driver.checked.add(points.id)
                self.standing_since_ms = None
                return True
        patience_ms = PATIENCE_MS if halt.why is Wait.POST else 0
        wants_to_go = self.timetabled or not self.parked
        if wants_to_go and not self._has_rung and look.due(self.standing_since_ms + patience_ms):
            self._has_rung = True
            self.say(self.whereabouts())
        return False

    def _note_arrival(self) -> None:
        plan = self._world.layout.plan
        track = next(filter(None, (plan.receiving(span.edge) for span in reversed(self.body.body))), None)
        if track and self.called_at[-1:] != [track] and (self.halt is None or self.halt.why is not Wait.OBSTACLE):
            self.called_at.append(track)
            self._world.journal.add(TrainStopped(self.number, track))

    def _make_booked_stop(self, look: Lookout, since_ms: int) -> bool:
        service, clock = self.service, self._world.clock
        if service.to is None and service.depart is None:
            return False
        turning = service.to is not None and not self._world.leads_to(self.body.head.edge, service.to)
        ready_ms = since_ms + (0 if service.on else CHANGE_ENDS_MS if turning else DWELL_MS)
        booked_ms = 0 if service.depart is None or self.let_go_early else clock.ms_at(service.depart)
        if not look.due(max(ready_ms, booked_ms, self.due_ms)):
            if (
                booked_ms - clock.now_ms > TEMPTED_MS
                and not self._has_rung
                and look.due(ready_ms)
                and self._way_is_open()
            ):
                self._has_rung = True
                self.say(text("We are ready, and the signal is clear. Shall we leave before our time?"))
            return False
        self.stop_booked = False
        self.standing_since_ms = clock.now_ms
        return self._turn_back() if turning else True

    def _way_is_open(self) -> bool:
        post = self.post_at_hand()
        return post is not None and post.signal is not None and self._world.plant.signals.aspect(post.signal.id).proceed

    def _turn_back(self) -> bool:
        self.change_ends()
        self.standing_since_ms = self._world.clock.now_ms
        return True

    def whereabouts(self) -> Text:
        """What the driver says when he rings, or is asked."""
        rake, halt = self.body, self.halt
        circuit = self._world.layout.plan.circuit(rake.head.edge)
        if rake.wrecked:
            return text("We have had an accident on circuit {circuit}. Stop all traffic.", circuit=circuit)
        if self.standing_since_ms is None or halt is None:
            kmh = round(rake.speed(self._world.clock.now_ms) / KMH)
            return text("We are running at {kmh} km/h, on circuit {circuit}.", kmh=kmh, circuit=circuit)
        if halt.why is Wait.OBSTACLE:
            return text("We have stopped on circuit {circuit}: there are vehicles on the track ahead.", circuit=circuit)
        if halt.step and halt.step.over:
            return text("We are standing before points {points}. They do not lie for us.", points=halt.step.over.id)
        if self.overran and self.overran.signal:
            return text("We could not stop, and are standing past signal {signal}.", signal=self.overran.signal.id)
        if halt.post and halt.post.signal:
            name = halt.post.signal.id
            if name in self._world.plant.wires.unlit or not self._world.plant.wires.powered:
                return text("We are standing at signal {signal}, which is dark. What are our orders?", signal=name)
            return text("We are standing at signal {signal}, which is at danger. What are our orders?", signal=name)
        return text("We are standing on circuit {circuit}, waiting for your word.", circuit=circuit)


def trains_present(world: World) -> list[Train]:
    return [rake.crew for rake in world.traffic.rakes if isinstance(rake.crew, Train)]
