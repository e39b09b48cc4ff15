"""Closed-form kinematics. Distances are in metres along a rake's own path, speeds in metres a second."""

import math
from dataclasses import dataclass, field

KMH = 1 / 3.6
# Nearer than this to a stopping place counts as there.
CLOSE_ENOUGH_M = 0.25
# A phase shorter than this is not worth starting; it also absorbs the rounding of times to milliseconds.
SHORTEST_PHASE_S = 0.005
TINY = 1e-6


@dataclass(frozen=True, slots=True)
class Motion:
    """A constant acceleration up to a final speed, which is then kept."""

    start_ms: int
    start_m: float
    speed: float = 0.0
    acceleration: float = 0.0
    final_speed: float = 0.0

    @property
    def at_rest(self) -> bool:
        return self.speed == 0 and self.acceleration == 0

    @property
    def changing_s(self) -> float:
        return (self.final_speed - self.speed) / self.acceleration if self.acceleration else 0.0

    def at(self, time_ms: int) -> tuple[float, float]:
        """Position and speed."""
        elapsed_s = (time_ms - self.start_ms) / 1000
        changing_s = self.changing_s
        speed = self.speed + self.acceleration * elapsed_s
        # Rounding must not leave a train a hair's breadth from its final speed, or it would never be at rest.
        if elapsed_s < changing_s and abs(speed - self.final_speed) > TINY:
            return self.start_m + (self.speed + speed) / 2 * elapsed_s, speed
        changed_m = (self.speed + self.final_speed) / 2 * changing_s
        return self.start_m + changed_m + self.final_speed * (elapsed_s - changing_s), self.final_speed


@dataclass(slots=True)
class Outlook:
    """What a driver means to keep to, and when he must think again."""

    top_speed: float
    acceleration: float
    """Below nought for vehicles that are rolling to a stand by themselves."""
    braking: float
    emergency_braking: float
    targets: list[tuple[float, float]] = field(default_factory=list)
    """Places ahead, each with the most speed at which to reach it."""
    marks_m: list[float] = field(default_factory=list)
    wake_ms: int | None = None

    def fastest_at(self, head_m: float) -> float:
        curves = (math.sqrt(speed**2 + 2 * self.braking * max(0, at_m - head_m)) for at_m, speed in self.targets)
        return min([self.top_speed, *curves])


def seconds_to_cover(distance_m: float, speed: float, acceleration: float) -> float:
    """Infinite if the distance is never covered."""
    discriminant = speed**2 + 2 * acceleration * distance_m
    if discriminant < 0 or speed + math.sqrt(discriminant) <= 0:
        return math.inf
    return max(0.0, 2 * distance_m / (speed + math.sqrt(discriminant)))


def drive(now_ms: int, head_m: float, speed: float, outlook: Outlook) -> tuple[Motion, float]:
    """The next phase of the fastest run that the outlook allows, and how many seconds it lasts."""
    top, braking = outlook.top_speed, outlook.braking
    stopped = any(wanted == 0 and at_m - head_m <= CLOSE_ENOUGH_M for at_m, wanted in outlook.targets)
    if speed == 0 and (stopped or top == 0 or outlook.acceleration <= 0):
        return Motion(now_ms, head_m), math.inf

    acceleration = outlook.acceleration if speed < top - TINY or outlook.acceleration < 0 else 0.0
    final = top if acceleration >= 0 else 0.0
    lasts_s = (final - speed) / acceleration if acceleration else math.inf
    needs = [(braking, top)] if speed > top + TINY else []
    level_s = math.inf
    for at_m, wanted in outlook.targets:
        away_m = at_m - head_m
        spare_m = (wanted**2 + 2 * braking * away_m - speed**2) / (2 * (acceleration + braking))
        until_braking_s = seconds_to_cover(max(spare_m, 0), speed, acceleration) if spare_m > 0 else 0
        if until_braking_s >= SHORTEST_PHASE_S:
            lasts_s = min(lasts_s, until_braking_s - 0.001)
        elif speed > wanted + TINY:
            needs.append(((speed**2 - wanted**2) / (2 * away_m) if away_m > TINY else math.inf, wanted))
        else:
            level_s = min(level_s, seconds_to_cover(away_m, speed, 0))
    if needs:
        hardest, wanted = max(needs)
        motion = Motion(now_ms, head_m, speed, -min(hardest, outlook.emergency_braking), wanted)
        return motion, min(motion.changing_s, lasts_s if speed > top + TINY else math.inf)
    if level_s < math.inf or not acceleration:
        return Motion(now_ms, head_m, speed, 0.0, speed), min(level_s, lasts_s)
    return Motion(now_ms, head_m, speed, acceleration, final), lasts_s
