"""`lock-missing`, `link-missing`, `dead-end-link` and `line-points`: points that lack a safeguard."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.track import Points, Position, Step
from signalbox.railway.events import Event, FaultShowed, PostPassed
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.trains.train import Train
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge


class MissingEquipment(Check):
    def __init__(self, desk: Knowledge) -> None:
        super().__init__(desk)
        self._known_ms: dict[str, int] = {}

    def happened(self, event: Event) -> Iterator[Breach]:
        if isinstance(event, FaultShowed) and event.item.kind is ItemKind.POINTS:
            self._known_ms[event.item.id] = self.railway.now_ms
        if not (isinstance(event, PostPassed) and event.allowed and self.railway.trains[event.train].present):
            return
        train, steps = self.railway.trains[event.train], self.desk.stretch_after(event)
        for index, step in enumerate(steps):
            if isinstance(step.over, Points):
                yield from self._over(train, step.over, steps[index:])

    def _over(self, train: Train, points: Points, steps: list[Step]) -> Iterator[Breach]:
        field, driver, step = self.railway.field, train.driver, steps[0]
        on_the_line = step.edge.track in self.railway.world.line_of
        watched = points.id in self.railway.staff.reports.attended or points.id in field.clamps
        on_sight = points.id in driver.sight_over or (train.permission.on_sight and not on_the_line)
        reversed_kmh = (
            s.over.reverse_kmh for s in steps if isinstance(s.over, Points) and s.position is Position.REVERSE
        )
        slow = (
            on_sight
            or min(train.top_kmh, driver.limit_over(points.id) or train.top_kmh, *reversed_kmh)
            <= self.figures.reduced_kmh
        )
        about, values = (
            (train, points.id),
            {"train": train.number, "points": points.id, "kmh": self.figures.reduced_kmh},
        )

        if (
            on_the_line
            and self.plant.points.detected(points.id) is None
            and not watched
            and points.id not in driver.to_check
        ):
            message = text(
                "Train {train} was sent toward line points {points}, neither attended nor detected, with no order "
                "to stop and check them.",
                **values,
            )
            yield Breach("line-points", about, message)
        elif on_the_line and self.desk.lie(points.id) is step.position.other and points.movable:
            yield Breach(
                "line-points",
                about,
                text("Train {train} was sent toward line points {points}, which lay against it.", **values),
            )
        if not step.facing:
            return
        if (
            self._lacks(points, FaultKind.NO_LOCK, points.fermascambio)
            and points.id not in field.clamps
            and not (watched and slow)
        ):
            message = text(
                "Train {train} was sent over facing points {points}, which had no fermascambio, without both an "
                "attendant and {kmh} km/h.",
                **values,
            )
            yield Breach("lock-missing", about, message)
        if self._lacks(points, FaultKind.NO_LINK, points.interlocked):
            other_leg = self.plan.tracks[points.leg(step.position.other)].leaving(points.node)
            if (on_the_line or self.plan.is_dead_end(other_leg)) and not on_sight:
                message = text(
                    "Train {train} was sent over unlinked points {points}, which lead to a siding, without marcia "
                    "a vista.",
                    **values,
                )
                yield Breach("dead-end-link", about, message)
            elif not slow:
                message = text(
                    "Train {train} was sent over unlinked facing points {points} with no order to keep to {kmh} km/h.",
                    **values,
                )
                yield Breach("link-missing", about, message)

    def _lacks(self, points: Points, fault: FaultKind, fitted: bool) -> bool:
        known_ms = self._known_ms.get(points.id, 0)
        in_time = known_ms == 0 or self.railway.now_ms - known_ms >= self.railway.timings.time_to_act_ms
        return not fitted or (self.railway.field.has(points.id, fault) and in_time)
