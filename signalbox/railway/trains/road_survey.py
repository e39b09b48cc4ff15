"""A train driver's look down the road, as far as the first thing that he must stop for."""

from dataclasses import dataclass
from enum import Enum, auto

from signalbox.layout.model.track import Points, Signal, SignalKind, Step
from signalbox.railway.field.motion import KMH, TINY
from signalbox.railway.field.rake import Rake, Span
from signalbox.railway.trains.driver import Driver, Permission, Post, post_between
from signalbox.railway.trains.lookout import ON_SIGHT_KMH, STOP_SHORT_M, Lookout, Restriction
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.world import World

# A driver whose form was written at an earlier place is down to marcia a vista before he can see the signal (practice).
FROM_AFAR_M = 500


class Wait(Enum):
    """Why a driver stops."""

    POST = auto()
    BOOKED_STOP = auto()
    POINTS_CHECK = auto()
    OBSTACLE = auto()
    BUFFER = auto()
    OVERRAN = auto()
    BLOCKED = auto()
    """He has seen an obstacle, or a gang."""
    HELD = auto()
    """He has been told to stop."""


@dataclass(frozen=True, slots=True)
class Halt:
    why: Wait
    post: Post | None = None
    step: Step | None = None
    obstacle: Rake | None = None
    blockage: Blockage | None = None


@dataclass(frozen=True, slots=True)
class RoadSurvey:
    world: World
    body: Rake
    driver: Driver
    stop_booked: bool

    def along_the_road(self, look: Lookout, permission: Permission, in_station: bool) -> Halt | None:
        world, plan = self.world, self.world.layout.plan
        span = self.body.head
        protected_from_m = look.head_m if in_station else None
        if permission.on_sight:
            look.outlook.top_speed = min(look.outlook.top_speed, ON_SIGHT_KMH * KMH)
        road = world.traffic.road(self.body)
        while True:
            self._mind_span(look, span)
            if permission.on_sight and look.mind_vehicles(span):
                return Halt(Wait.OBSTACLE, obstacle=look.obstacle)
            if world.lineside.blockages and look.mind_the_lineside(span):
                return Halt(Wait.BLOCKED, blockage=look.blockage)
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
                    early = post.signal is not None and post.signal.id in self.driver.orders.from_afar
                    look.keep_to(Restriction(span.start_m - early * FROM_AFAR_M, span.start_m, ON_SIGHT_KMH))
            look.mind_points(step, span, protected_from_m)
            if isinstance(step.over, Points) and (kmh := self.driver.orders.limit_over(step.over.id)):
                look.keep_to(Restriction(span.start_m - (step.clearance_m or 0), span.start_m, kmh))
            if isinstance(step.over, Points) and self.driver.must_check(step.over.id, permission):
                look.stop_at(span.start_m - (step.clearance_m or 0) - STOP_SHORT_M)
                return Halt(Wait.POINTS_CHECK, step=step)
            if permission.on_sight and look.mind_fouling(before.edge, step, span):
                return Halt(Wait.OBSTACLE, obstacle=look.obstacle)

    def _mind_span(self, look: Lookout, span: Span) -> None:
        look.mind_gradient(span.edge)
        if (slow_kmh := self.driver.orders.slow_kmh) and (
            limit := slow_kmh.get(self.world.layout.plan.circuit(span.edge))
        ):
            look.keep_to(Restriction(span.start_m, span.end_m, limit))
        for crossing, into_m in self.world.layout.plan.crossings_on(span.edge):
            at_m = span.start_m + into_m
            if crossing.id in self.driver.orders.careful_at and at_m > look.head_m + TINY:
                # He enters the crossing at a walk, and may speed up once his cab is over it.
                kmh = self.world.timings.crossing_kmh
                look.keep_to(Restriction(at_m - STOP_SHORT_M, at_m + STOP_SHORT_M - self.body.length_m, kmh))

    def _read_if_in_sight(self, look: Lookout, signal: Signal | None, span: Span) -> bool:
        sighting_m = span.start_m - self.world.timings.sight_m
        in_sight = sighting_m <= look.head_m + TINY
        look.outlook.marks_m.append(sighting_m)
        if in_sight and signal:
            self.driver.read(signal)
        return in_sight

    def _end_of_track(self, look: Lookout, last: Span, permission: Permission) -> Halt | None:
        plan = self.world.layout.plan
        if last.edge.end in plan.line_ends:
            return None
        # A driver knows where his platform ends. He does not expect to be sent into a siding.
        if permission.on_sight or any(map(plan.receiving, plan.plain_run(last.edge.reversed))):
            look.stop_at(last.end_m - STOP_SHORT_M)
        return Halt(Wait.BOOKED_STOP if self.stop_booked and plan.receiving(last.edge) else Wait.BUFFER)
