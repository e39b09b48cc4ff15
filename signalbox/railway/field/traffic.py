"""Moves every rake along the track as the points really lie, with the real consequences."""

import math

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import Derailer, Edge, LineId, Operation, Points, PointsId, Step
from signalbox.railway.clock import Clock
from signalbox.railway.events import Accident, HazardKind, Journal, Mishap, TrainLeft
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.field.hazards import HazardWatch
from signalbox.railway.field.motion import KMH, TINY, Motion, drive, seconds_to_cover
from signalbox.railway.field.occupation import Obstacle, Occupation
from signalbox.railway.field.rake import Rake, Span

CONTACT_M = 0.01
# Unlocked blades stay closed under a slow train (RCT 4.8 allows 60 km/h).
UNLOCKED_BLADES_KMH = 60


class RollingStock(Occupation):
    def __init__(
        self, plan: Plan, clock: Clock, field: Field, journal: Journal, plant: Interlocking, braking: float
    ) -> None:
        super().__init__(plan, clock, field)
        self._journal = journal
        self._hazards = HazardWatch(plan, clock, field, journal, self, plant, braking)
        self._moved_ms = 0

    def lay(self, name: str, head: Edge, head_m: float, length_m: float) -> Rake | None:
        """A rake at rest, reaching back from a place on an edge; None if it does not fit there."""
        body = [Span(head, 0, self._plan.length_m([head]))]
        while body[0].start_m > head_m - length_m + TINY:
            back = self._field.step_from(body[0].edge.reversed)
            if back is None or self._lies_wrong(back) or any(span.edge.track == back.edge.track for span in body):
                return None
            body.insert(
                0, Span(back.edge.reversed, body[0].start_m - self._plan.length_m([back.edge]), body[0].start_m)
            )
        rake = Rake(name, length_m, body, Motion(self._clock.now_ms, head_m))
        for span, low_m, high_m in rake.covers(self._clock.now_ms):
            if (found := self.obstacle(rake, span.edge, low_m)) and found.near_m < high_m:
                return None
        return rake

    def points_moved(self, points: PointsId) -> None:
        for rake in self.astride(self._plan.switchables[points].node):
            trailed = self._field.has(points, FaultKind.TRAILED)
            self._derail(rake, HazardKind.OPEN_POINTS if trailed else HazardKind.POINTS_MOVED, points)

    def move(self) -> None:
        """Bring every rake up to the present."""
        now_ms, before_ms = self._clock.now_ms, self._moved_ms
        self._moved_ms = now_ms
        for rake in [rake for rake in self.rakes if not rake.at_rest]:
            head_m = rake.head_m(now_ms)
            self._cross_roads(rake, rake.head_m(max(before_ms, rake.motion.start_ms)), head_m)
            while head_m >= rake.head.end_m - TINY and not rake.wrecked and self._pass_node(rake):
                pass
            while rake.body and head_m - rake.length_m >= rake.body[0].end_m - TINY:
                last = rake.body.pop(0)
            if not rake.body:
                self.rakes.remove(rake)
                self._journal.add(TrainLeft(TrainId(rake.name), LineId(last.edge.end)))
            self.index()
        for rake in [rake for rake in self.rakes if not rake.at_rest]:
            if (gap := self._gap(rake)) and gap[0] <= CONTACT_M:
                self._collide(rake, gap[1].rake)
            elif (side := self.closing_in(rake)) and rake.head_m(now_ms) >= side[0] - TINY:
                self._collide(rake, *side[1:])

    def plan(self) -> None:
        """Let every driver choose what to do next, and work out when each rake next needs attention."""
        now_ms = self._clock.now_ms
        for rake in list(self.rakes):
            rake.due_ms = None
            if rake.crew is None or rake.wrecked:
                continue
            outlook = rake.crew.outlook()
            if rake.wrecked:  # Setting off can itself derail it.
                continue
            head_m, speed = rake.motion.at(now_ms)
            rake.motion, lasts_s = drive(now_ms, head_m, speed, outlook)
            roads = (rake.head.start_m + max(at_m, 1) for _, at_m in self._plan.crossings_on(rake.head.edge))
            side = None if rake.at_rest else self.closing_in(rake)
            marks = (
                *outlook.marks_m,
                *roads,
                *(side[:1] if side else ()),
                rake.head.end_m,
                rake.body[0].end_m + rake.length_m,
            )
            next_m = min((mark for mark in marks if mark > head_m + TINY), default=head_m)
            rake.due_ms = outlook.wake_ms
            self._due_in(rake, min(lasts_s, seconds_to_cover(next_m - head_m, speed, rake.motion.acceleration)))
        for rake in self.rakes:
            if not rake.at_rest and (gap := self._gap(rake)):
                gap_m, (other, _, closing) = gap
                speed = rake.motion.speed + closing * other.speed(now_ms)
                self._due_in(
                    rake, seconds_to_cover(gap_m, speed, rake.motion.acceleration + closing * other.motion.acceleration)
                )
        self._hazards.look_round()

    def next_due_ms(self) -> int | None:
        return min((rake.due_ms for rake in self.rakes if rake.due_ms is not None), default=None)

    def _due_in(self, rake: Rake, seconds: float) -> None:
        if seconds < math.inf:
            due_ms = self._clock.now_ms + max(1, math.ceil(seconds * 1000))
            rake.due_ms = due_ms if rake.due_ms is None else min(due_ms, rake.due_ms)

    def _gap(self, rake: Rake) -> tuple[float, Obstacle] | None:
        into_m = rake.head_m(self._clock.now_ms) - rake.head.start_m
        found = self.obstacle(rake, rake.head.edge, into_m)
        return (found.near_m - into_m, found) if found else None

    def _cross_roads(self, rake: Rake, from_m: float, to_m: float) -> None:
        for crossing, at_m in self._plan.crossings_on(rake.head.edge):
            passing = from_m + TINY < rake.head.start_m + max(at_m, 1) <= to_m + TINY
            if passing and not self._field.road_closed(crossing.id):
                self._hazards.entering_open_road(rake, crossing.id)
                if not (rake.crew and rake.crew.careful_at(crossing.id)):
                    self._journal.add(Accident(Mishap.OPEN_CROSSING, rake.name, crossing.id))

    def _pass_node(self, rake: Rake) -> bool:
        head = rake.head
        step = self._field.step_from(head.edge)
        if step is None:
            if head.edge.end not in self._plan.line_ends:
                circuit = self._plan.circuit(head.edge)
                self._hazards.note(HazardKind.BUFFER, rake, Item(ItemKind.CIRCUIT, circuit))
                self.wreck(rake, Mishap.HIT_BUFFER, circuit)
            return False
        if rake.crew:
            rake.crew.enter(step, head.end_m)
        self._hazards.passing(rake, step)
        if other := self.fouling(rake, head.edge, step):
            self._collide(rake, other, step)
        elif self.meets_its_tail(rake, step):
            self._collide(rake, rake, step)
        elif isinstance(step.over, Points | Derailer):
            self._run_over(rake, step, step.over)
        rake.body.append(Span(step.edge, head.end_m, head.end_m + self._plan.tracks[step.edge.track].length_m))
        return True

    def _lies_wrong(self, step: Step) -> bool:
        item = step.over
        if not isinstance(item, Points | Derailer) or (item.operation is Operation.SPRING and not step.facing):
            return False
        if step.facing or item.id in self._field.clamps:
            return self._field.lie(item.id) is not step.position
        return self._field.blades[item.id] is not step.position

    def _run_over(self, rake: Rake, step: Step, item: Points | Derailer) -> None:
        field, clamped = self._field, item.id in self._field.clamps
        unlocked = field.has(item.id, FaultKind.LOCK, FaultKind.NO_LOCK) and not clamped
        too_fast = step.facing and unlocked and rake.speed(self._clock.now_ms) > UNLOCKED_BLADES_KMH * KMH + TINY
        came_by = (
            next(back for back in self._plan.onward[rake.body[-2].edge] if back.edge == rake.head.edge)
            if len(rake.body) > 1
            else None
        )
        if too_fast:
            self._derail(rake, HazardKind.POINTS_TOO_FAST, item.id)
        elif came_by and self._plan.barred_by_slip(came_by, step):
            self._derail(rake, HazardKind.WRONG_POINTS, item.id)
        elif self._lies_wrong(step):
            kind = HazardKind.WRONG_POINTS if field.lie(item.id) else HazardKind.OPEN_POINTS
            # A scarpa throws off what comes out of its siding, and is pushed aside by what goes in (TU 2.1.3).
            thrown_off = isinstance(item, Derailer) and not self._plan.is_dead_end(step.edge)
            if step.facing or clamped or thrown_off:
                self._derail(rake, kind, item.id)
            else:
                self._hazards.note(kind, rake, Item(ItemKind.POINTS, item.id))
                field.begin(Fault(FaultKind.TRAILED, item.id))
                self._journal.add(Accident(Mishap.TRAILED, rake.name, item.id))

    def _derail(self, rake: Rake, kind: HazardKind, points: PointsId) -> None:
        if not rake.wrecked:
            self._hazards.note(kind, rake, Item(ItemKind.POINTS, points))
        self.wreck(rake, Mishap.DERAILED, points)

    def _collide(self, rake: Rake, other: Rake, at: Step | None = None) -> None:
        self._hazards.meeting(rake, other, at)
        self.wreck(rake, Mishap.COLLIDED, self._plan.circuit(rake.head.edge))
        self._halt(other)

    def wreck(self, rake: Rake, mishap: Mishap, place: str) -> None:
        if not rake.wrecked:
            self._journal.add(Accident(mishap, rake.name or "?", place))
        self._halt(rake)

    def _halt(self, rake: Rake) -> None:
        rake.wrecked = True
        rake.motion = Motion(self._clock.now_ms, rake.head_m(self._clock.now_ms))
