"""Vehicles that run alone, kicked or by gravity (TU-M 2.1, 2.9-10). The figures are practice."""

import math
from dataclasses import dataclass

from signalbox.layout.model.track import Edge
from signalbox.railway.field.motion import CLOSE_ENOUGH_M, KMH, TINY
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunting.driving import Driving
from signalbox.railway.trains.lookout import GRAVITY, Lookout
from signalbox.railway.world import World

RUNAWAY_KMH = 100
"""At this the air holds them back as much as any fall draws them on."""


def coasting(world: World, edge: Edge) -> float:
    """The acceleration of vehicles that nothing drives or brakes."""
    return -GRAVITY * (world.layout.plan.rise_permille(edge) + world.timings.rolling_permille) / 1000


@dataclass(slots=True)
class Rolling(Driving):
    """They are let go once the whole road is set. Then no signal stops them: only the shunter at their goal can."""

    kicked: bool = False
    """The engine is still to give them their speed."""
    away: bool = False
    got_there: bool = False

    def look(self) -> Lookout:
        rake, world = self.rake, self.world
        speed = rake.speed(world.clock.now_ms)
        self.away = self.away or speed > 0
        if not self.away:
            look = Driving.look(self)
            up_to_vehicles = isinstance(self.held_by, Rake) and self._goal_is_taken(self.held_by)
            if self.held_by and not up_to_vehicles:
                look.stop_at(look.head_m)
                return look
        self.held_by = None
        look = Lookout(world, rake, RUNAWAY_KMH)
        self._await_them(look)
        if world.lineside.blockages:
            # Nobody aboard can stop them for an obstacle, but the railway must look as they get there.
            look.outlook.marks_m += (at_m for *_, at_m in world.lineside.spots_on([rake.head]))
        wanted = self._kick_speed(look) if self.kicked else 0
        self.kicked = self.kicked and not (self.away and (speed == 0 or speed >= wanted - TINY))
        if self.kicked:
            look.outlook.top_speed = wanted
        else:
            look.outlook.acceleration = coasting(world, rake.head.edge)
            look.outlook.braking += max(0, -look.outlook.acceleration)
        at_the_stop = look.stop_m is not None and look.stop_m - look.head_m <= CLOSE_ENOUGH_M
        self.got_there = self.got_there or (at_the_stop and self._on_their_track())
        if speed == 0 and (self.away or at_the_stop or look.outlook.acceleration <= 0):
            look.stop_at(look.head_m)
        return look

    def _goal_is_taken(self, other: Rake) -> bool:
        return any(span.edge.track == self.move.to for span in other.body)

    def _on_their_track(self) -> bool:
        return self.rake.head.edge.track in (self.move.to, self.run.edges[-1].track)

    def _await_them(self, look: Lookout) -> None:
        """He brakes them at their goal, or short of vehicles there, if the points still lead to it."""
        self._take_the_road_given()
        plan, rake, last = self.world.layout.plan, self.rake, self.run.edges[-1]
        spans = [rake.head, *(span for _, span in self.world.traffic.road(rake))]
        goal = next((span for span in spans if span.edge == last), None)
        if goal:
            look.stop_at(goal.end_m - (plan.length_m(self.run.edges) - self.run.stop_m))
            for span in spans[: spans.index(goal) + 1]:
                look.mind_gradient(span.edge)
                if span.edge.track in (self.move.to, last.track):
                    look.mind_vehicles(span, self.gap_m(span.edge))
        elif spans[-1].edge.end in plan.line_ends:
            # The railway ends there, and runaways are kept on it so that the line stays blocked.
            look.stop_at(spans[-1].end_m - 1)

    def _kick_speed(self, look: Lookout) -> float:
        """Enough to carry them over the highest place on the way, but no more than a shunt's speed."""
        plan, rake = self.world.layout.plan, self.rake
        left_m = math.inf if look.stop_m is None else look.stop_m - look.head_m
        lost, most_lost, from_m = 0.0, 0.0, look.head_m - rake.head.start_m
        for edge in (rake.head.edge, *self.ahead()):
            run_m = min(plan.length_m([edge]) - from_m, left_m)
            lost -= 2 * coasting(self.world, edge) * run_m
            most_lost, left_m, from_m = max(most_lost, lost), left_m - run_m, 0
        timings = self.world.timings
        return min(math.sqrt(most_lost + (timings.kick_spare_kmh * KMH) ** 2), timings.shunt_kmh * KMH)
