"""An authority is compatible with every other: train with train, shunt with train, and shunt with shunt."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from signalbox.i18n import Text, text
from signalbox.layout.model.track import Edge, Signal
from signalbox.layout.table.conflicts import Conflict, ConflictCause, claim_of, conflict_between
from signalbox.layout.table.route import Route
from signalbox.railway.field.motion import CLOSE_ENOUGH_M, KMH
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunting.exposure import exposure
from signalbox.railway.shunting.shunt import Permit, Shunt
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.independence import always_endangers, danger, home_ahead, likely_routes
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId


def with_other_trains(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """The plant keeps signalled moves apart, so one of the two is always by hand (RCT 4.14-15)."""
    if authority.proved or authority.for_a_shunt or authority.off_route or len(authority.extent.steps) == 1:
        return
    for other in standpoint.standing.routes:
        same_train = other is authority or (other.holder is not None and other.holder is authority.holder)
        same_signal = other.origin == authority.origin and not (other.entered or authority.entered)
        if same_train or same_signal or other.for_a_shunt or not other.live:
            continue
        if why := _clash(standpoint.desk, authority, other):
            message = text(
                "Train {train} held an authority over route {route} while a move was allowed over route {other}: "
                "{why}.",
                train=authority.name,
                route=authority.route.id,
                other=other.route.id,
                why=why,
            )
            about = frozenset({(authority.holder, authority.route.id), (other.holder, other.route.id)})
            yield Lapse(RuleId.SIMULTANEOUS, other, message, Due.NOW, about=about, other=other)


def shunt_with_trains(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    """From when the train's route is first prepared, until the shunter has confirmed that he is standing."""
    desk, name = standpoint.desk, authority.name
    resuming = authority.go_ahead.permit is Permit.RESUMED
    for other in standpoint.standing.routes if authority.stages else ():
        if not other.for_a_shunt and (found := danger_to(standpoint, authority, other)):
            rule, values = found[0], {"shunt": name, "route": other.route.id, "why": found[1]}
            if other in standpoint.standing.given:
                message = text("Route {route} was set before manovra {shunt} was confirmed suspended: {why}.", **values)
            else:
                message = text("Manovra {shunt} was let go with route {route} set for a train: {why}.", **values)
            resumed = resuming and other.given_ms <= authority.given_ms
            yield Lapse(
                RuleId.SHUNT_RESUMED if resumed else rule,
                other,
                message,
                Due.NOW,
                other=other,
                if_undone=(rule, message),
            )
    for train in desk.present if resuming and authority.stages and not authority.withdrawn else ():
        home = home_ahead(train) if train.moving else None
        if (
            home
            and _was_minutes_away(standpoint, train, home, authority.given_ms)
            and always_endangers(
                desk, standpoint.figures, authority, authority.stages, likely_routes(desk, train, home)
            )
        ):
            message = text(
                "Manovra {shunt} was resumed while train {train} was still running toward the station.",
                shunt=name,
                train=train.number,
            )
            yield Lapse(RuleId.SHUNT_RESUMED, train, message, Due.NOW)


def shunt_with_shunts(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    """One may follow another on sight. Two may not be free to run toward each other, or onto the same points."""
    desk = standpoint.desk
    others = standpoint.standing.shunts[: standpoint.standing.shunts.index(authority)]
    ours = _free_to_run(desk, authority.shunt) if others else {}
    for other in others if ours else ():
        theirs = _free_to_run(desk, other.shunt)
        if place := _meeting_place(desk, ours, theirs):
            message = text(
                "Manovre {shunt} and {other} were let run against each other, on circuit {circuit}.",
                shunt=other.name,
                other=authority.name,
                circuit=desk.plan.circuit(place),
            )
            about = frozenset({authority.about, other.about})
            yield Lapse(RuleId.SIMULTANEOUS, other, message, Due.NOW, about=about, other=other)


def danger_to(standpoint: Standpoint, authority: ShuntAuthority, train_s: RouteAuthority) -> tuple[RuleId, Text] | None:
    desk, extent, first = standpoint.desk, train_s.extent, max(train_s.tail, 0)
    line_ahead = {step.edge.track for step in extent.steps[max(extent.line_from, train_s.head + 1) :]}
    if (
        any(edge.track in line_ahead for stage in authority.stages for edge in stage.run.edges)
        and not train_s.inherited
    ):
        return RuleId.SHUNT_SUSPENDED, text("it runs over the route")
    if first >= min(extent.line_from, len(extent.route.path)) or (len(extent.steps) == 1 and extent.made_up):
        return None
    route = _what_is_left(extent.route, first, not train_s.has_stood)
    key = route.id, first, train_s.has_stood
    if key not in authority.exposures:
        authority.exposures[key] = [exposure(desk.layout, [stage.run], route) for stage in authority.stages]
    return danger(desk, standpoint.figures, authority, authority.stages, authority.exposures[key], route)


def _what_is_left(route: Route, first: int, with_zone: bool) -> Route:
    if first == 0 and with_zone:
        return route
    settings = tuple(s for s in route.settings if (with_zone if s.index is None else s.index >= first))
    left = replace(route, path=route.path[first:], settings=settings)
    return left if with_zone else replace(left, zone=None, convergence=frozenset())


def _was_minutes_away(standpoint: Standpoint, train: Train, home: Signal, then_ms: int) -> bool:
    """Whether it was then near enough to be here within the time by which a shunt must be suspended."""
    desk = standpoint.desk
    away_m = next(metres for post, metres in train.posts_ahead() if post.signal is home)
    away_s = away_m / (train.top_kmh * KMH) + (desk.now_ms - then_ms) / 1000
    return away_s < standpoint.figures.shunt_lead_s and train.due_ms <= then_ms


def _clash(desk: Knowledge, one: RouteAuthority, other: RouteAuthority) -> Text | None:
    # A departure's own block section comes under via libera.
    left = [
        {step.edge for step in a.extent.steps[max(a.tail, 0) : a.extent.line_from if a.route.line else None]}
        for a in (one, other)
    ]
    if head_on := sorted(edge for edge in left[0] if edge.reversed in left[1]):
        return Conflict(ConflictCause.TRACK, desk.plan.circuit(head_on[0])).reason
    if any(
        authority.tail >= authority.extent.line_from or not authority.extent.line_from for authority in (one, other)
    ):
        return None
    # Converging moves are let off only under the collegamenti di sicurezza (RCT 4.15).
    locked = all((state := desk.plant.routes.get(a.route.id)) and state.locked for a in (one, other))
    ours, theirs = (
        claim_of(
            desk.plan, a.route if locked else replace(a.route, let_off=frozenset()), max(a.tail, 0), not a.has_stood
        )
        for a in (one, other)
    )
    conflict = conflict_between(desk.plan, ours, theirs)
    return conflict.reason if conflict else None


def _free_to_run(desk: Knowledge, shunt: Shunt) -> dict[Edge, tuple[float, float]]:
    """Each edge ahead of it up to where something of the desk's holds it, with the stretch that it will cover."""
    driving = shunt.driving
    if driving is None or shunt.rake.wrecked or not shunt.active:
        return {}
    lie = shunt.lie
    run, start_m, free = driving.run.rest(desk.plan, lie, driving.held_at()), 0.0, {}
    for edge in run.edges:
        length_m = desk.plan.tracks[edge.track].length_m
        from_m, until_m = max(0, lie.head_m - start_m), min(length_m, run.stop_m - start_m)
        if until_m - from_m > CLOSE_ENOUGH_M:
            free[edge] = from_m, until_m
        start_m += length_m
    return free


def _meeting_place(
    desk: Knowledge, ours: dict[Edge, tuple[float, float]], theirs: dict[Edge, tuple[float, float]]
) -> Edge | None:
    entries = {after.start: before for before, after in pairwise(theirs)}
    for before, edge in pairwise(ours):
        if edge.start in desk.plan.item_at and entries.get(edge.start, before) != before:
            return edge
    for edge, (from_m, until_m) in ours.items():
        length_m = desk.plan.tracks[edge.track].length_m
        their_from_m, their_until_m = theirs.get(edge.reversed, (length_m, 0))
        if from_m < length_m - their_from_m and until_m > length_m - their_until_m:
            return edge
    return None
