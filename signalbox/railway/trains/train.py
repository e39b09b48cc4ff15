"""A train's run: from signal to signal, with its booked stop, and on the telephone when it is held."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, takewhile

from signalbox.i18n import Text, text
from signalbox.layout.model.timetable import Service, TrainId
from signalbox.layout.model.track import CrossingId, LineId, Operation, Points, SignalId, SignalKind, Step
from signalbox.railway.events import Call, PostPassed, TrainStopped
from signalbox.railway.field.motion import CLOSE_ENOUGH_M, KMH, Outlook
from signalbox.railway.field.rake import Rake
from signalbox.railway.orders import OrderKind
from signalbox.railway.trains.driver import Driver, Leave, Means, Permission, Post, legs_of, post_between
from signalbox.railway.trains.held_orders import has, orders_sight
from signalbox.railway.trains.lookout import ON_SIGHT_KMH, Lookout, Restriction
from signalbox.railway.trains.road_survey import Halt, RoadSurvey, Wait
from signalbox.railway.world import World

_CUT_SHORT = (Wait.OBSTACLE, Wait.BLOCKED, Wait.HELD)


class Train:
    """The crew of a rake that runs as a train."""

    def __init__(self, world: World, service: Service, timetabled: bool) -> None:
        self._world = world
        self.service = service
        self.number = TrainId(service.number)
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
        self.held = False
        """It has been told to stop at once, and no signal or form moves it until it is told to go on."""
        self.last_post: Post | None = None
        """The post by which it entered the station limits it is within."""
        self.permission = Permission()
        self.leave: Leave | None = None
        """None until it has passed a post, or set off from a stand."""
        self.turned = False
        """It has changed ends, and passed no post since."""
        self.overran: Post | None = None
        self.halt: Halt | None = None
        """What it is stopping for, or standing at."""
        self.standing_since_ms: int | None = None
        self.called_at: list[str] = []
        """The receiving tracks on which it has come to a stand."""
        self.restrictions: set[Restriction] = set()
        self.on_the_line = False
        """He is taking down a form, so he has no need to ring."""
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

    def road(self) -> Iterator[Step]:
        """The way ahead of its head, as the points lie."""
        return (step for step, _ in self._world.traffic.road(self.body))

    def posts_ahead(self) -> Iterator[tuple[Post, float]]:
        """Each post on the road as the points lie, with its distance."""
        before, head_m = self.body.head.edge, self.body.head_m(self._world.clock.now_ms)
        for step, span in self._world.traffic.road(self.body):
            if post := post_between(self._world, before, step.edge):
                yield post, span.start_m - head_m
            before = step.edge

    @property
    def moving(self) -> bool:
        return self.present and not self.body.at_rest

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
        self.driver.forget_road()
        self.turned = True
        self.parked, self.permission, self.last_post, self.overran = True, Permission(), None, None
        self.restrictions.clear()

    def resume(self) -> None:
        """Act at once on an order that concerns the route he is already in."""
        driver, post = self.driver, self.overran
        if post and (driver.started or (post.signal and post.signal.id in driver.may_pass)):
            self.permission = driver.permission(post, True) or Permission(on_sight=True)
            self.leave = Leave(post, Means.WORD if driver.started else Means.FORM)
            self.overran = None
            driver.passed(post)
        if self.last_post and orders_sight(driver.orders.at(None), legs_of(self._world.layout, self.last_post.signal)):
            self.permission = replace(self.permission, on_sight=True)

    def withdraw(self) -> bool:
        """Void his orders, and say whether he can stop at the next post."""
        world, driver = self._world, self.driver
        posts = list(islice(self.posts_ahead(), 2))
        stopping_m = self.body.speed(world.clock.now_ms) ** 2 / (2 * world.timings.emergency_braking)
        can_stop = not posts or stopping_m <= posts[0][1]
        ends = [post.edge for post, _ in posts[not can_stop :]]
        steps = [] if self.overran else list(takewhile(lambda step: step.edge not in ends, self.road()))
        edges = [*(span.edge for span in self.body.body), *(step.edge for step in steps)]
        crossings = {crossing.id for edge in edges for crossing, _ in world.layout.plan.crossings_on(edge)}
        driver.orders.withdraw({step.over.id for step in steps if step.over}, crossings, can_stop)
        driver.told_clear.clear()
        driver.started = False
        if can_stop:
            driver.seen_clear.clear()
        return can_stop

    # What the traffic asks of a crew

    def careful_at(self, crossing: CrossingId) -> bool:
        return crossing in self.driver.orders.careful_at

    def enter(self, step: Step, at_m: float) -> None:
        world, before = self._world, self.body.head.edge
        orders = self.driver.orders
        post = post_between(world, before, step.edge)
        if before.track in world.roads.line_of and post and not (post.signal and post.signal.kind is SignalKind.BLOCK):
            orders.in_force.clear()  # They were for the line that he is leaving.
        if post:
            self._pass(post)
        if step.edge.track in world.roads.line_of and before.track not in world.roads.line_of:
            if self.permission.on_sight:
                self.restrictions.add(Restriction(at_m, at_m, ON_SIGHT_KMH))
            orders.enter_line()
            if not (post and post.signal and post.signal.kind is SignalKind.BLOCK):
                self.permission, self.last_post = Permission(has(orders.in_force, OrderKind.NO_LINE_CLEAR)), None

    def outlook(self) -> Outlook:
        self.driver.use_up_orders(self.body)
        look, halt = self._survey()
        arrived = halt is not None and look.stop_m is not None and look.stop_m - look.head_m <= CLOSE_ENOUGH_M
        standing = arrived and self.body.speed(self._world.clock.now_ms) == 0
        if not standing or halt != self.halt:
            self._has_rung = False
        was_held, self.halt = self.halt is not None and self.halt.why is Wait.HELD, halt
        # The time that he stood as told counts toward no stop, and no check of points.
        if not standing or (was_held and not self.held):
            self.standing_since_ms = None
        if standing and halt and self._stand(halt, look):
            return self.outlook()
        self.restrictions = look.binding
        return look.outlook

    # Driving

    def _pass(self, post: Post) -> None:
        driver = self.driver
        permission = driver.permission(post, True)
        if post.signal:
            driver.read(post.signal)
        driver.passed(post)
        self.leave, self.turned = Leave(post, permission.means if permission else None), False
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
        if self.held:
            return look, self._stop_as_told(look)
        if self.overran:
            look.stop_at(look.head_m)
            return look, Halt(Wait.OVERRAN)
        if self.parked and (halt := self._stay_parked()):
            look.stop_at(look.head_m)
            return look, halt
        survey = RoadSurvey(self._world, rake, self.driver, self.stop_booked)
        return look, survey.along_the_road(look, self.permission, in_station=self.last_post is not None)

    def _stop_as_told(self, look: Lookout) -> Halt:
        """He keeps to the limits that he meets as he brakes, and will not trust what the last signal said."""
        if not (self.parked or self.overran):
            survey = RoadSurvey(self._world, self.body, self.driver, self.stop_booked)
            survey.along_the_road(look, self.permission, in_station=self.last_post is not None)
        self.driver.told_clear.clear()
        look.stop_at(look.head_m)
        return Halt(Wait.HELD)

    def _stay_parked(self) -> Halt | None:
        if self.stop_booked:
            return Halt(Wait.BOOKED_STOP)
        traffic, driver, post = self._world.traffic, self.driver, None
        before, into_m = self.body.head.edge, self.body.head_m(self._world.clock.now_ms) - self.body.head.start_m
        hemmed_in = traffic.obstacle(self.body, before, into_m) is not None
        for step in self.road():
            if (post := post_between(self._world, before, step.edge)) or step.clearance_m is not None:
                break
            before = step.edge
            hemmed_in = hemmed_in or traffic.obstacle(self.body, before) is not None
        line_of = self._world.roads.line_of
        if post and self.body.head.edge.track not in line_of and before.track in line_of:
            post = None  # A signal out on the line does not send away a train that stands past its starter.
        # A signal is for whoever stands first before it.
        shown = driver.permission(post, True) if post and not hemmed_in else None
        if shown or driver.may_pass or driver.started:
            self.leave = Leave(None, shown.means if shown else Means.FORM if driver.may_pass else Means.WORD)
            self.permission = Permission(on_sight=not shown)
            self.parked, driver.started = False, driver.started and bool(shown)
        return Halt(Wait.POST, post) if self.parked else None

    # Standing

    def _stand(self, halt: Halt, look: Lookout) -> bool:
        """Do what a driver does at a stand, and say whether that changes the outlook."""
        world, timings, now_ms = self._world, self._world.timings, self._world.clock.now_ms
        if self.standing_since_ms is None:
            self.standing_since_ms = now_ms
            self._note_arrival()
        if halt.why is Wait.BOOKED_STOP:
            return self._make_booked_stop(look, self.standing_since_ms)
        if halt.why is Wait.BUFFER and self.called_at:
            return look.due(self.standing_since_ms + timings.change_ends_ms) and self._turn_back()
        if halt.step and isinstance(points := halt.step.over, Points):
            trailable = points.operation is Operation.SPRING and not halt.step.facing
            if not look.due(self.standing_since_ms + timings.points_check_ms):
                return False
            if trailable or world.field.lie(points.id) is halt.step.position:
                self.driver.checked.add(points.id)
                self.standing_since_ms = None
                return True
        patience_ms = timings.driver_patience_ms if halt.why is Wait.POST else 0
        wants_to_go = self.timetabled or not self.parked
        if wants_to_go and not (self._has_rung or self.on_the_line) and look.due(self.standing_since_ms + patience_ms):
            self._has_rung = True
            self.say(self.whereabouts())
        return False

    def _note_arrival(self) -> None:
        plan = self._world.layout.plan
        track = next(filter(None, (plan.receiving(span.edge) for span in reversed(self.body.body))), None)
        if track and self.called_at[-1:] != [track] and not (self.halt and self.halt.why in _CUT_SHORT):
            self.called_at.append(track)
            self._world.journal.add(TrainStopped(self.number, track))

    def _make_booked_stop(self, look: Lookout, since_ms: int) -> bool:
        service, clock, timings = self.service, self._world.clock, self._world.timings
        if service.to is None and service.depart is None:
            return False
        turning = service.to is not None and not self._world.roads.leads_to(self.body.head.edge, service.to)
        ready_ms = since_ms + (0 if service.on else timings.change_ends_ms if turning else timings.dwell_ms)
        booked_ms = 0 if service.depart is None or self.let_go_early else clock.ms_at(service.depart)
        if not look.due(max(ready_ms, booked_ms, self.due_ms)):
            if (
                booked_ms - clock.now_ms > timings.tempted_ms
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
        if halt.why is Wait.HELD:
            return text("We are standing on circuit {circuit}, as you ordered.", circuit=circuit)
        if halt.blockage:
            return text(
                "We have stopped on circuit {circuit}: there is {what} ahead.", circuit=circuit, what=halt.blockage.what
            )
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
