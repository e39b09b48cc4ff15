"""The part of driving that trains and shunts share: reading the road for speed limits and obstacles."""

from dataclasses import dataclass

from signalbox.layout.model.track import Edge, Points, Position, Step
from signalbox.railway.field.motion import KMH, TINY, Outlook
from signalbox.railway.field.rake import Rake, Span
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.world import World

GRAVITY = 9.81
ON_SIGHT_KMH = 30
STOP_SHORT_M = 5.0
OBSTACLE_GAP_M = 20.0


@dataclass(frozen=True, slots=True)
class Restriction:
    """It binds from when the head reaches its start until the tail is past its end."""

    from_m: float
    to_m: float
    kmh: float


class Lookout:
    """One look down the road, which builds an outlook."""

    def __init__(self, world: World, rake: Rake, top_kmh: float) -> None:
        self._world = world
        self._rake = rake
        self.head_m = rake.head_m(world.clock.now_ms)
        slope = GRAVITY * world.layout.plan.rise_permille(rake.head.edge) / 1000
        timings = world.timings
        acceleration = max(timings.least_acceleration, timings.acceleration - slope)
        self.outlook = Outlook(top_kmh * KMH, acceleration, timings.service_braking, timings.emergency_braking)
        self.binding: set[Restriction] = set()
        self.obstacle: Rake | None = None
        self.blockage: Blockage | None = None
        self.stop_m: float | None = None

    def stop_at(self, at_m: float) -> None:
        self.outlook.targets.append((at_m, 0))
        self.stop_m = at_m if self.stop_m is None else min(at_m, self.stop_m)

    def wake_at(self, time_ms: int) -> None:
        if time_ms > self._world.clock.now_ms:
            self.outlook.wake_ms = min(time_ms, self.outlook.wake_ms or time_ms)

    def due(self, time_ms: int) -> bool:
        """Whether a time has come. If it has not, the driver will be woken then."""
        self.wake_at(time_ms)
        return self._world.clock.now_ms >= time_ms

    def keep_to(self, restriction: Restriction) -> None:
        if restriction.from_m > self.head_m + TINY:
            self.outlook.targets.append((restriction.from_m, restriction.kmh * KMH))
            self.outlook.marks_m.append(restriction.from_m)
        elif restriction.to_m + self._rake.length_m > self.head_m + TINY:
            self.binding.add(restriction)
            self.outlook.top_speed = min(self.outlook.top_speed, restriction.kmh * KMH)
            self.outlook.marks_m.append(restriction.to_m + self._rake.length_m)

    def mind_gradient(self, edge: Edge) -> None:
        slope = GRAVITY * self._world.layout.plan.rise_permille(edge) / 1000
        timings = self._world.timings
        self.outlook.braking = min(self.outlook.braking, max(timings.least_braking, timings.service_braking + slope))

    def mind_points(self, step: Step, span: Span, from_m: float | None) -> None:
        """The limit over reversed points, which binds from the signal that protects them."""
        if isinstance(step.over, Points) and step.position is Position.REVERSE:
            beyond_m = step.over.clearance_m if step.facing else 0
            start_m = span.start_m - (step.clearance_m or 0) if from_m is None else from_m
            self.keep_to(Restriction(start_m, span.start_m + beyond_m, step.over.reverse_kmh))

    def mind_vehicles(self, span: Span, gap_m: float = OBSTACLE_GAP_M) -> bool:
        """Stop short of whatever stands on a span, and say whether anything does."""
        found = self._world.traffic.obstacle(self._rake, span.edge, max(0, self.head_m - span.start_m))
        if found is None:
            return False
        near_m = span.start_m + found.near_m
        if not found.rake.at_rest:
            self.wake_at(self._world.clock.now_ms + self._world.timings.following_glance_ms)
            if found.closing > 0:
                near_m = (near_m + self.head_m) / 2
        self.obstacle = found.rake
        self.stop_at(near_m - gap_m)
        return True

    def mind_the_lineside(self, span: Span) -> bool:
        """Stop short of an obstacle or a gang on a span, once it is in sight, and say whether it is."""
        for blockage, _, at_m in self._world.lineside.spots_on([span]):
            sighting_m = at_m - self._world.timings.obstacle_sight_m
            self.outlook.marks_m += sighting_m, at_m
            if sighting_m - TINY <= self.head_m < at_m:
                self.blockage = blockage
                self.stop_at(at_m - OBSTACLE_GAP_M)
        return self.blockage is not None

    def mind_fouling(self, before: Edge, step: Step, span: Span) -> bool:
        self.obstacle = self._world.traffic.fouling(self._rake, before, step)
        if self.obstacle:
            self.stop_at(span.start_m - (step.clearance_m or 0) - STOP_SHORT_M)
        return self.obstacle is not None
