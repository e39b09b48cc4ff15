"""The vehicles that stand about the station, and coupling them to a shunt or leaving them behind."""

from collections.abc import Sequence

from signalbox.railway.field.motion import TINY, Motion
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunt_schema import VEHICLE_M, Vehicle
from signalbox.railway.shunting.runs import Lie
from signalbox.railway.world import World

# Uncoupled vehicles are eased apart by this much.
SLACK_M = 0.5


class Yard:
    def __init__(self, world: World) -> None:
        self._world = world
        self.vehicles: dict[Rake, list[Vehicle]] = {}
        """Of each rake that is no train, from tail to head."""

    def lie(self, rake: Rake) -> Lie:
        head_m = rake.head_m(self._world.clock.now_ms) - rake.body[0].start_m
        return Lie(tuple(span.edge for span in rake.body), head_m, rake.length_m)

    def standing_on(self, track: str) -> list[Vehicle]:
        rakes = (rake for rake in self.vehicles if rake.crew is None and any(s.edge.track == track for s in rake.body))
        return [vehicle for rake in rakes for vehicle in self.vehicles[rake]]

    def turn_round(self, rake: Rake) -> None:
        rake.turn_round(self._world.clock.now_ms)
        self.vehicles[rake].reverse()

    def couple(self, rake: Rake, other: Rake) -> None:
        """Join the vehicles that stand just ahead of a rake to it."""
        traffic, now_ms = self._world.traffic, self._world.clock.now_ms
        head_m, road = rake.head_m(now_ms) + other.length_m, traffic.road(rake)
        spans = list(rake.body)
        while spans[-1].end_m < head_m and (following := next(road, None)):
            spans.append(following[1])
        same_way = any(span.edge == theirs.edge for span in spans for theirs in other.body)
        taken = self.vehicles.pop(other)
        self.vehicles[rake] += taken if same_way else reversed(taken)
        rake.body, rake.length_m, rake.motion = spans, rake.length_m + other.length_m, Motion(now_ms, head_m)
        traffic.remove(other)

    def detach(self, rake: Rake, count: int) -> Rake | None:
        """Leave vehicles from the end away from the engine: the head, if there are any on that side."""
        vehicles = self.vehicles[rake]
        count, from_head = detachable(vehicles, count)
        if count == 0:
            return None
        head_m, part_m = rake.head_m(self._world.clock.now_ms), count * VEHICLE_M
        tail_m = head_m - rake.length_m
        if from_head:
            left = self._part(rake, head_m - part_m + SLACK_M, head_m)
            kept = self._part(rake, tail_m, head_m - part_m)
            self.vehicles[left], self.vehicles[rake] = vehicles[-count:], vehicles[:-count]
        else:
            left = self._part(rake, tail_m, tail_m + part_m - SLACK_M)
            kept = self._part(rake, tail_m + part_m, head_m)
            self.vehicles[left], self.vehicles[rake] = vehicles[:count], vehicles[count:]
        rake.body, rake.length_m, rake.motion = kept.body, kept.length_m, kept.motion
        self._world.traffic.add(left)
        return left

    def _part(self, rake: Rake, tail_m: float, head_m: float) -> Rake:
        spans = [span for span in rake.body if span.end_m > tail_m + TINY and span.start_m < head_m]
        return Rake(rake.name, head_m - tail_m, spans, Motion(self._world.clock.now_ms, head_m))


def detachable(vehicles: Sequence[Vehicle], wanted: int) -> tuple[int, bool]:
    """How many of the wanted vehicles can be left, and whether from the head."""
    engines = [index for index, vehicle in enumerate(vehicles) if vehicle is Vehicle.ENGINE]
    ahead = len(vehicles) - 1 - engines[-1]
    return min(wanted, ahead or engines[0]), ahead > 0
