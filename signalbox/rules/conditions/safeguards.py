"""Points that lack a safeguard take an order, an attendant or a clamp in its place (RCT 4.8-12)."""

import math
from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Points, Position, Step
from signalbox.layout.stretches import stretches_of
from signalbox.layout.table.route import RouteKind
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId


def points_have_safeguards(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    desk, train, steps = standpoint.desk, authority.train, authority.extent.steps
    if train is None or authority.withdrawn:
        return
    line_points = stretches_of(desk.layout).line_points
    for index in range(authority.head + 1 - _just_inside(standpoint, authority), len(steps)):
        points = steps[index].over
        if isinstance(points, Points) and (
            desk.faults or points.id in line_points or not (points.fermascambio and points.interlocked)
        ):
            for rule, message in _lacking(standpoint, authority, train, points, steps[index:]):
                item = Item(ItemKind.POINTS, points.id)
                yield Lapse(rule, points.id, message, Due.AT_THE_SIGNAL, about=(train, points.id), item=item)


def _just_inside(standpoint: Standpoint, authority: RouteAuthority) -> bool:
    """Points may stand at the very signal that a train has just passed."""
    return authority.head == 0 and authority.given_ms == standpoint.desk.now_ms


def _lacking(
    standpoint: Standpoint, authority: RouteAuthority, train: Train, points: Points, steps: tuple[Step, ...]
) -> Iterator[tuple[RuleId, Text]]:
    desk, orders, step, kmh = standpoint.desk, train.driver.orders, steps[0], standpoint.figures.reduced_kmh
    on_the_line = points.id in stretches_of(desk.layout).line_points
    clamped, report = points.id in desk.clamps, desk.reports.inspected.get(points.id)
    watched = clamped or points.id in desk.reports.attended
    values = {"train": train.number, "points": points.id, "kmh": kmh}
    if on_the_line:
        yield from _on_the_line(desk, train, points, step, watched)
    if not step.facing:
        return
    on_sight = points.id in orders.sight_over or not (on_the_line or authority.proved)
    limits = [s.over.reverse_kmh for s in steps if isinstance(s.over, Points) and s.position is Position.REVERSE]
    slow = on_sight or min(train.top_kmh, orders.limit_over(points.id) or math.inf, *limits) <= kmh
    seen_unlocked = on_the_line and report is not None and not report.locks and points.id not in orders.to_check
    no_lock = not points.fermascambio or Fault(FaultKind.NO_LOCK, points.id) in desk.faults or seen_unlocked
    if no_lock and not (clamped or (watched and slow)):
        yield (
            RuleId.LOCK_MISSING,
            text(
                "Train {train} was sent over facing points {points}, which had no fermascambio, without both an "
                "attendant and {kmh} km/h.",
                **values,
            ),
        )
    if points.interlocked and Fault(FaultKind.NO_LINK, points.id) not in desk.faults:
        return
    if not on_sight and (on_the_line or _leads_off_a_running_line(desk, authority, train, points, step)):
        yield (
            RuleId.DEAD_END_LINK,
            text(
                "Train {train} was sent over unlinked points {points}, which lead to a siding, without marcia a vista.",
                **values,
            ),
        )
    elif not slow:
        yield (
            RuleId.LINK_MISSING,
            text(
                "Train {train} was sent over unlinked facing points {points} with no order to keep to {kmh} km/h.",
                **values,
            ),
        )


def _on_the_line(
    desk: Knowledge, train: Train, points: Points, step: Step, watched: bool
) -> Iterator[tuple[RuleId, Text]]:
    values, lie = {"train": train.number, "points": points.id}, desk.lie(points.id)
    if (lie or desk.set_to(points.id)) is step.position.other and points.movable:
        yield (
            RuleId.LINE_POINTS,
            text("Train {train} was sent toward line points {points}, which lay against it.", **values),
        )
    elif desk.plant.points.detected(points.id) or points.id in train.driver.orders.to_check:
        return
    elif not watched:
        yield (
            RuleId.LINE_POINTS,
            text(
                "Train {train} was sent toward line points {points}, neither attended nor detected, with no order "
                "to stop and check them.",
                **values,
            ),
        )
    elif lie is None:
        yield (
            RuleId.LINE_POINTS,
            text(
                "Train {train} was sent toward line points {points}, which were neither seen closed nor clamped.",
                **values,
            ),
        )


def _leads_off_a_running_line(
    desk: Knowledge, authority: RouteAuthority, train: Train, points: Points, step: Step
) -> bool:
    """RCT 4.11 is for a dead end off a binario di corsa, and for trains that arrive or run through."""
    other_leg = desk.plan.tracks[points.leg(step.position.other)].leaving(points.node)
    stops_here = train.service.origin is None or train.stop_booked or bool(train.called_at)
    from_a_stand = authority.route.kind is RouteKind.DEPARTURE and stops_here
    running = step.edge.track in stretches_of(desk.layout).running_tracks
    return running and not from_a_stand and desk.plan.is_dead_end(other_leg)
