"""Noting hazards from the physical truth alone. Nothing here knows a rule, or what the desk has been told."""

from collections.abc import Iterator

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CrossingId, Edge, Points, PointsId, Position, SignalId, SignalKind, Step
from signalbox.railway.clock import Clock
from signalbox.railway.events import Hazard, HazardKind, Journal, PostPassed
from signalbox.railway.field.equipment import Field
from signalbox.railway.field.motion import KMH
from signalbox.railway.field.occupation import Occupation
from signalbox.railway.field.rake import Rake, Span

SIGHT_KMH = 30
"""Up to this speed a driver can stop for what he sees."""
WALKING_KMH = 10
SPEEDOMETER_KMH = 1
"""A speed is over a limit only if it is over by more than this."""


class HazardWatch:
    def __init__(
        self,
        plan: Plan,
        clock: Clock,
        field: Field,
        journal: Journal,
        ground: Occupation,
        plant: Interlocking,
        braking: float,
    ) -> None:
        self._plan = plan
        self._clock = clock
        self._field = field
        self._journal = journal
        self._ground = ground
        self._plant = plant
        self._braking = braking
        """The hardest that a driver can brake."""
        self._trains: set[str] = set()
        """What has passed a main signal as a train, and so expects a road that is meant for one."""
        self._met: set[frozenset[Rake]] = set()
        """Pairs whose meeting has been noted. It is one hazard until both are at rest."""
        self._blades = dict(field.blades)
        self._shut: set[CrossingId] = set()

    def note(self, kind: HazardKind, rake: Rake, *items: Item, others: tuple[str, ...] = ()) -> None:
        self._journal.add(Hazard(kind, rake.name, others, items))

    def meeting(self, rake: Rake, other: Rake, at: Step | None = None) -> None:
        """`at` is the step at which their tracks join or cross, if they are not on the same one."""
        if (pair := frozenset((rake, other))) in self._met:
            return
        self._met.add(pair)
        circuits = dict.fromkeys(Item(ItemKind.CIRCUIT, self._plan.circuit(span.edge)) for span in other.body)
        points = [Item(ItemKind.POINTS, at.over.id)] if at and isinstance(at.over, Points) else []
        kind = HazardKind.VEHICLES if other.at_rest else HazardKind.MOVEMENT
        self.note(kind, rake, *points, *circuits, others=(other.name,) if other.name else ())

    def entering_open_road(self, rake: Rake, crossing: CrossingId) -> None:
        if self._faster(rake, WALKING_KMH) or not (rake.crew and rake.crew.careful_at(crossing)):
            self.note(HazardKind.OPEN_ROAD, rake, Item(ItemKind.CROSSING, crossing))

    def passing(self, rake: Rake, step: Step) -> None:
        """The head is passing onto a new edge, and its crew has seen to that."""
        _, last = self._journal.entries[-1] if self._journal.entries else (0, None)
        if isinstance(last, PostPassed) and last.train == rake.name and last.edge == step.edge:
            self._trains.add(rake.name)
            if last.signal and self._faster(rake, SIGHT_KMH) and self._at_danger(last.signal, last.allowed):
                self.note(HazardKind.SIGNAL_AT_DANGER, rake, Item(ItemKind.SIGNAL, last.signal))
        if isinstance(points := step.over, Points):
            if step.position is Position.REVERSE and self._faster(rake, points.reverse_kmh):
                self.note(HazardKind.POINTS_TOO_FAST, rake, Item(ItemKind.POINTS, points.id))
            elif step.facing and rake.name in self._trains and self._into_a_siding(rake.head.edge, step.edge):
                self.note(HazardKind.WRONG_POINTS, rake, Item(ItemKind.POINTS, points.id))
        if (
            step.over
            and self._faster(rake, SIGHT_KMH)
            and (other := self._ground.fouling(rake, rake.head.edge, step, 1))
        ):
            self.meeting(rake, other, step)

    def look_round(self) -> None:
        """Find what has come within the distance that a movement needs to stop."""
        field, rakes = self._field, self._ground.rakes
        moved = self._points_moved() if field.clamps or field.blades != self._blades else ()
        opened = self._roads_opened() if self._plan.crossings else ()
        if self._met:
            self._met = {pair for pair in self._met if not all(rake.at_rest for rake in pair)}
        if not (moved or opened or len(rakes) > 1):
            return
        for rake in rakes:
            if (speed := rake.speed(self._clock.now_ms)) > 0:
                self._look_ahead(rake, speed, moved)
                for crossing in opened:
                    if self._is_across(rake, crossing) and not (rake.crew and rake.crew.careful_at(crossing)):
                        self.note(HazardKind.OPEN_ROAD, rake, Item(ItemKind.CROSSING, crossing))

    def _look_ahead(self, rake: Rake, speed: float, moved: tuple[PointsId, ...]) -> None:
        now_ms = self._clock.now_ms
        head_m = rake.head_m(now_ms)
        stops_m = head_m + self._stopping_m(speed)
        before = rake.head.edge
        for step, span in self._within(rake, stops_m):
            if step and step.over:
                if step.over.id in moved:
                    self.note(HazardKind.POINTS_MOVED, rake, Item(ItemKind.POINTS, step.over.id))
                if other := self._ground.fouling(rake, before, step):
                    return self.meeting(rake, other, step)
            before = span.edge
            if found := self._ground.obstacle(rake, span.edge, max(0, head_m - span.start_m)):
                # What is moving needs its own distance to stop, toward us or away.
                rests_m = span.start_m + found.near_m - found.closing * self._stopping_m(found.rake.speed(now_ms))
                return self.meeting(rake, found.rake) if rests_m < stops_m else None
        return None

    def _within(self, rake: Rake, until_m: float) -> Iterator[tuple[Step | None, Span]]:
        yield None, rake.head
        if rake.head.end_m < until_m:
            for step, span in self._ground.road(rake):
                yield step, span
                if span.end_m >= until_m:
                    return

    def _points_moved(self) -> tuple[PointsId, ...]:
        """Those whose blades have left the place where they lay."""
        before, self._blades = self._blades, {**self._field.blades, **self._field.clamps}
        return tuple(points for points, lie in self._blades.items() if before[points] not in (lie, None))

    def _roads_opened(self) -> tuple[CrossingId, ...]:
        before, self._shut = self._shut, {*self._field.guarded, *self._field.barriers_down()}
        return tuple(sorted(before - self._shut))

    def _is_across(self, rake: Rake, name: CrossingId) -> bool:
        return any(
            crossing.id == name and low_m < at_m < high_m
            for span, low_m, high_m in rake.covers(self._clock.now_ms)
            for crossing, at_m in self._plan.crossings_on(span.edge)
        )

    def _into_a_siding(self, before: Edge, edge: Edge) -> bool:
        return self._plan.is_dead_end(edge) and not all(
            self._plan.is_dead_end(s.edge) for s in self._plan.onward[before]
        )

    def _at_danger(self, name: SignalId, allowed: bool) -> bool:
        signals = self._plant.signals
        if signals.aspect(name).proceed or signals.prosecuzione_lit(name):
            return False
        if self._plan.signals[name].kind is SignalKind.BLOCK:
            # It guards a section and no points, and via libera by dispatch or by form stands in for it.
            return not allowed
        # A train puts a common starter back before it gets there, by entering the route that was signalled for it.
        return not (allowed and any(state.entered_on_clear for state in self._plant.locking.from_signal(name)))

    def _faster(self, rake: Rake, kmh: float) -> bool:
        return rake.speed(self._clock.now_ms) > (kmh + SPEEDOMETER_KMH) * KMH

    def _stopping_m(self, speed: float) -> float:
        return speed**2 / (2 * self._braking)
