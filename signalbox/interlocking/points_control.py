"""Levers, and the commands that the plant sends to points machines and key locks."""

from typing import Any

from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.keys import Key
from signalbox.interlocking.timers import PlantTimings
from signalbox.interlocking.wires import Wires
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import LeverId, Operation, PointsId, Position


class PointsControl:
    def __init__(self, plan: Plan, wires: Wires, timings: PlantTimings) -> None:
        self._timings = timings
        self._plan = plan
        self._wires = wires
        self.now_ms = 0
        self.commanded: dict[LeverId, Position] = dict.fromkeys(plan.levers, Position.NORMAL)
        self.levers: dict[LeverId, Position | None] = dict.fromkeys(plan.levers)
        self.keys_out: set[LeverId] = set()
        self.running_until_ms: dict[LeverId, int] = {}
        self._armed_until_ms: dict[tuple[Key, LeverId], int] = {}

    def tick(self, now_ms: int) -> None:
        self.now_ms = now_ms
        if self.running_until_ms:
            self.running_until_ms = {lever: due for lever, due in self.running_until_ms.items() if due > now_ms}
        if self._armed_until_ms:
            self._armed_until_ms = {key: due for key, due in self._armed_until_ms.items() if due > now_ms}

    def deadlines_ms(self) -> list[int]:
        return [*self.running_until_ms.values(), *self._armed_until_ms.values()]

    def snapshot(self) -> tuple[Any, ...]:
        return (
            tuple(self.commanded.values()),
            tuple(self.levers.values()),
            frozenset(self.keys_out),
            frozenset(self.running_until_ms.items()),
            frozenset(self._armed_until_ms.items()),
        )

    def restore(self, snapshot: tuple[Any, ...]) -> None:
        commanded, levers, keys_out, running, armed = snapshot
        if commanded != tuple(self.commanded.values()):
            self.commanded = dict(zip(self.commanded, commanded, strict=True))
        if levers != tuple(self.levers.values()):
            self.levers = dict(zip(self.levers, levers, strict=True))
        self.keys_out, self.running_until_ms, self._armed_until_ms = set(keys_out), dict(running), dict(armed)

    def commanded_position(self, points: PointsId) -> Position:
        return self.commanded.get(self._plan.switchables[points].lever, Position.NORMAL)

    def detected(self, points: PointsId) -> Position | None:
        """The position that the panel shows: one that is both proved on the ground and the one commanded."""
        position = self._wires.detected[points]
        lever = self._plan.switchables[points].lever
        agrees = position is (self.commanded.get(lever) or Position.NORMAL)
        return position if agrees and lever not in self.keys_out else None

    def has_lost_detection(self, points: PointsId) -> bool:
        lever = self._plan.switchables[points].lever
        return self.detected(points) is None and lever not in self.running_until_ms and lever not in self.keys_out

    def held_by_lever(self, lever: LeverId) -> Position | None:
        """A lever that was turned against locked points holds nothing, and does not move them later."""
        position = self.levers.get(lever)
        return position if position is self.commanded.get(lever) else None

    def arm(self, key: Key, lever: LeverId) -> None:
        self._armed_until_ms[key, lever] = self.now_ms + self._timings.key_armed_ms

    def is_armed(self, key: Key, lever: LeverId) -> bool:
        """Whether TbD or TcD has been used on these points, and still waits for its one throw."""
        return self._armed_until_ms.get((key, lever), 0) > self.now_ms

    def against_throw(self, lever: LeverId) -> Hindrance | None:
        """What keeps the machine from running, apart from routes and the lever itself."""
        for end in self._plan.levers[lever]:
            item = Item(ItemKind.POINTS, end.id)
            if end.operation is Operation.HAND:
                return Hindrance(Lack.HAND_POINTS, item)
            if not self._wires.powered:
                return Hindrance(Lack.POWER, Item(ItemKind.PLANT, ""))
            if end.circuits & self._wires.occupied and not self.is_armed(Key.TBD, lever):
                return Hindrance(Lack.IMMOBILISED, item)
            if self.has_lost_detection(end.id) and not self.is_armed(Key.TCD, lever):
                return Hindrance(Lack.DETECTION, item)
        return None

    def throw(self, lever: LeverId, position: Position) -> Hindrance | None:
        if self.commanded[lever] is position:
            return None
        if hindrance := self.against_throw(lever):
            return hindrance
        self.commanded[lever] = position
        run_ms = round(self._plan.settings.points_run_s * 1000)
        self.running_until_ms[lever] = self.now_ms + run_ms + self._timings.detection_grace_ms
        for key in (Key.TBD, Key.TCD):
            self._armed_until_ms.pop((key, lever), None)
        return None

    def take_key_back(self, lever: LeverId, position: Position) -> None:
        """The key of hand-worked points is back in its lock, and its shape tells which way they lie."""
        self.keys_out.discard(lever)
        self.commanded[lever] = position

    def lacks(self, points: PointsId, position: Position) -> Hindrance | None:
        """Why these points are not proved in this position, if they are not."""
        if self.detected(points) is position:
            return Hindrance(Lack.LINK, Item(ItemKind.POINTS, points)) if points in self._wires.link_failed else None
        lever, item = self._plan.switchables[points].lever, Item(ItemKind.POINTS, points)
        if lever in self.keys_out:
            return Hindrance(Lack.KEY_OUT, item)
        if self.commanded_position(points) is not position:
            if self.held_by_lever(lever):
                return Hindrance(Lack.LEVER_AGAINST, item)
            return self.against_throw(lever) or Hindrance(Lack.RUNNING, item)
        return Hindrance(Lack.RUNNING if lever in self.running_until_ms else Lack.DETECTION, item)
