"""Points, barriers and their faults, as they really are."""

from functools import partial

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CrossingId, Edge, Operation, Points, PointsId, Position, Step
from signalbox.railway.clock import Clock
from signalbox.railway.field.faults import Fault, FaultKind

OPEN_BLADES = (FaultKind.GAPING, FaultKind.TRAILED)
NO_DETECTION = (FaultKind.DETECTION, FaultKind.LOCK, *OPEN_BLADES)


class Field:
    def __init__(self, plan: Plan, clock: Clock) -> None:
        self._plan = plan
        self._clock = clock
        self.faults: dict[Fault, None] = {}
        """A set that keeps its order, so that a run repeats exactly."""
        self.blades: dict[PointsId, Position | None] = dict.fromkeys(plan.switchables, Position.NORMAL)
        self.clamps: dict[PointsId, Position] = {}
        self.guarded: set[CrossingId] = set()
        self.running_until_ms: dict[PointsId, int] = {}
        self.driven_to: dict[PointsId, Position] = dict.fromkeys(plan.switchables, Position.NORMAL)
        self.obstructed_from: dict[PointsId, Position] = {}
        """The position that obstructed blades cannot reach."""
        self._barriers_down_ms: dict[CrossingId, int] = {}

    def has(self, target: str, *kinds: FaultKind) -> bool:
        return bool(self.faults) and any((kind, target) in self.faults for kind in kinds)

    def struck_by(self, *kinds: FaultKind) -> list[str]:
        return [fault.target for fault in self.faults if fault.kind in kinds]

    def begin(self, fault: Fault) -> None:
        self.faults[fault] = None
        if fault.kind is FaultKind.OBSTRUCTED:
            self.obstructed_from.setdefault(PointsId(fault.target), self.driven_to[PointsId(fault.target)].other)

    def end(self, fault: Fault) -> None:
        self.faults.pop(fault, None)
        points = PointsId(fault.target)
        if fault.kind is FaultKind.OBSTRUCTED and points in self.obstructed_from:
            del self.obstructed_from[points]
            if self.blades[points] is None:
                self._run(points)

    # Points

    def lie(self, points: PointsId) -> Position | None:
        """Where the blades would lead a wheel; None if they are not closed."""
        if points in self.clamps:
            return self.clamps[points]
        return None if self.has(points, *OPEN_BLADES) else self.blades[points]

    def detection(self, points: PointsId) -> Position | None:
        return None if self.has(points, *NO_DETECTION) else self.lie(points)

    def step_from(self, edge: Edge) -> Step | None:
        """The way on from an edge as the points lie, or as they are driven if they are open."""
        steps = self._plan.onward[edge]
        if len(steps) == 2 and isinstance(points := steps[0].over, Points):
            return steps[(self.lie(points.id) or self.driven_to[points.id]) is Position.REVERSE]
        return steps[0] if steps else None

    def throw_by_hand(self, points: PointsId, position: Position) -> bool:
        if self.obstructed_from.get(points) is position:
            return False
        self.blades[points] = self.driven_to[points] = position
        return True

    def unclamp(self, points: PointsId) -> None:
        """Points that were cranked over by hand go back to where their machine is commanded."""
        if self.clamps.pop(points, None) not in (None, self.driven_to[points]):
            self._run(points)

    def obey(self, plant: Interlocking) -> list[PointsId]:
        """Start whatever the plant has just commanded, and say which points begin to move."""
        started = []
        for lever, position in plant.points.commanded.items():
            for end in self._plan.levers[lever]:
                if end.operation is Operation.ELECTRIC and self.driven_to[end.id] is not position:
                    self.driven_to[end.id] = position
                    if end.id not in self.clamps:
                        self._run(end.id)
                        started.append(end.id)
        for name in plant.crossings.called - self._barriers_down_ms.keys():
            self._barriers_down_ms[name] = self._clock.now_ms + round(self._plan.crossings[name].closing_s * 1000)
        for name in self._barriers_down_ms.keys() - plant.crossings.called:
            del self._barriers_down_ms[name]
        return started

    def _run(self, points: PointsId) -> None:
        self.blades[points] = None
        self.running_until_ms[points] = due_ms = self._clock.now_ms + round(self._plan.settings.points_run_s * 1000)
        self._clock.at(due_ms, partial(self._finish, points, due_ms))

    def _finish(self, points: PointsId, due_ms: int) -> None:
        if self.running_until_ms.get(points) == due_ms:
            del self.running_until_ms[points]
            position = self.driven_to[points]
            self.blades[points] = None if self.obstructed_from.get(points) is position else position

    # Level crossings

    def barriers_due(self) -> list[CrossingId]:
        """The crossings that have had the time to shut."""
        return [name for name, down_ms in self._barriers_down_ms.items() if down_ms <= self._clock.now_ms]

    def barriers_down(self) -> list[CrossingId]:
        return [name for name in self.barriers_due() if not self.has(name, FaultKind.BARRIER)]

    def road_closed(self, crossing: CrossingId) -> bool:
        return crossing in self.guarded or crossing in self.barriers_down()

    def next_due_ms(self) -> int | None:
        return min((due for due in self._barriers_down_ms.values() if due > self._clock.now_ms), default=None)
