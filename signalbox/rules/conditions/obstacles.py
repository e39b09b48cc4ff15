"""Nothing is free to run onto a reported obstacle or a gang (RCT 5.5-6), or over a rallentamento unawares."""

import math
from collections.abc import Iterator, Sequence

from signalbox.i18n import text
from signalbox.layout.model.lines import along_the_line
from signalbox.layout.model.track import Edge, SignalKind
from signalbox.railway.field.motion import KMH
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunting.rolling import Rolling
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.works.blockage import Blockage
from signalbox.rules.authority import Authority, RouteAuthority, ShuntAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId


def nothing_in_a_train_s_way(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    desk, train = standpoint.desk, authority.train
    if not (desk.blockages and train and authority.live) or authority.for_a_shunt or train.held or train.body.wrecked:
        return
    head = max(authority.head, 0)
    edges = _with_the_line_beyond(desk, [step.edge for step in authority.extent.steps])[head:]
    if authority.head >= len(authority.extent.steps):
        return
    from_m = authority.head_m(desk.now_ms) - authority.extent.starts_m[head] if authority.entered else None
    to_go_m = 0 if authority.entered else _distance_to(authority)
    zone = authority.route.zone if not authority.has_stood and head < len(authority.route.path) else None
    # Setting off toward a signal is no act of the desk's: what she gave is the signal.
    own_leave = not authority.inherited and (authority.state or authority.signal or not authority.entered)
    stopped_for_one = train.halt is not None and train.halt.why is Wait.BLOCKED and train.body.at_rest
    for blockage in desk.blockages:
        given_since = bool(own_leave) and authority.given_ms > blockage.since_ms
        away_m = _meets(desk, blockage, edges, from_m)
        if (
            away_m is None
            and zone
            and blockage.touches(zone.edges)
            and (blockage.gang or given_since or from_m is None)
        ):
            away_m = desk.plan.length_m(edges)
        if away_m is None or (blockage.kind and not given_since and (authority.withdrawn or stopped_for_one)):
            continue
        yield _lapse(desk, authority, blockage, given_since, to_go_m + away_m)


def nothing_in_a_shunt_s_way(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    desk, shunt = standpoint.desk, authority.shunt
    loose = isinstance(shunt.driving, Rolling) and not shunt.rake.at_rest
    if not desk.blockages or shunt.rake.wrecked or (shunt.halted and not loose):
        return
    # One that has been told to suspend still finishes the run that it is on.
    stages = authority.stages[: not shunt.rake.at_rest] if authority.withdrawn else authority.stages
    for blockage in desk.blockages:
        given_since = not authority.inherited and authority.given_ms > blockage.since_ms
        if blockage.kind and not given_since and shunt.stands_before is blockage:
            continue
        for stage in stages:
            run, behind = stage.run, len(stage.run.start.edges) - 1
            behind_m = desk.plan.length_m(run.edges[:behind])
            head_m = run.start.head_m - behind_m
            away_m = _meets(desk, blockage, run.edges[behind:], head_m)
            if away_m is not None and (blockage.gang or head_m + away_m < run.stop_m - behind_m):
                # No call stops vehicles that are running loose.
                room_m = math.inf if stage is not stages[0] else -math.inf if loose else away_m
                yield _lapse(desk, authority, blockage, given_since, room_m)
                break


def told_of_slowdowns(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """Until its signal the form can wait, provided that it leaves the driver room to slow down."""
    desk, train, extent = standpoint.desk, authority.train, authority.extent
    if not (desk.slowdowns and train and authority.live) or authority.head >= len(extent.steps) or train.body.wrecked:
        return
    head, speed = max(authority.head, 0), train.body.speed(desk.now_ms)
    away_m = extent.starts_m[head] - authority.head_m(desk.now_ms) if authority.entered else _distance_to(authority)
    met = set()
    for edge in _with_the_line_beyond(desk, [step.edge for step in extent.steps])[head:]:
        slowdown = desk.slowdowns.get(desk.plan.circuit(edge))
        if slowdown and slowdown not in met and train.top_kmh > slowdown.kmh:
            met.add(slowdown)
            room = 2 * desk.timings.emergency_braking * max(away_m, 0)
            too_late = speed**2 - ((slowdown.kmh + 1) * KMH) ** 2 > room
            untold = not (slowdown.is_among(train.driver.orders.slow_kmh) or train.held)
            if (too_late or (untold and authority.entered)) and not authority.withdrawn:
                message = text(
                    "Train {train} was let run toward the rallentamento on circuit {circuit}, with no M.3 in time for "
                    "{kmh} km/h.",
                    train=train.number,
                    circuit=slowdown.circuit,
                    kmh=slowdown.kmh,
                )
                yield Lapse(
                    RuleId.SLOWDOWN_NOTIFIED,
                    slowdown,
                    message,
                    Due.NOW,
                    about=(train, slowdown),
                    past_help=too_late,
                    known_ms=slowdown.since_ms,
                )
        away_m += desk.plan.tracks[edge.track].length_m


def _lapse(desk: Knowledge, authority: Authority, blockage: Blockage, given_since: bool, away_m: float) -> Lapse:
    values = {
        "name": authority.name,
        "place": blockage.place,
        "what": blockage.what,
        "time": desk.clock.time_of_day(blockage.since_ms, seconds=False),
    }
    if blockage.gang:
        message = text("{name} was free to run onto {place}, which {what} had held since {time}.", **values)
        due = Due.AS_GIVEN if given_since else Due.NOW
        return Lapse(RuleId.WORKS_PROTECTED, blockage, message, due, about=blockage.gang, own_doing=True)
    if given_since:
        message = text("{name} was sent toward {place}, where {what} had been reported at {time}.", **values)
        return Lapse(RuleId.TRACK_CLEAR, blockage, message, own_doing=True)
    speed = authority.rake.speed(desk.now_ms) if authority.rake else 0
    return Lapse(
        RuleId.STOP_AT_ONCE,
        blockage,
        text("{name} was left free to run onto {place}, where {what} had been reported at {time}.", **values),
        Due.NOW,
        about=(authority.holder, blockage),
        past_help=speed**2 / (2 * desk.timings.emergency_braking) > away_m,
        known_ms=blockage.since_ms,
    )


def _meets(desk: Knowledge, blockage: Blockage, edges: Sequence[Edge], from_m: float | None) -> float | None:
    """How far along these edges, from a place on the first, it is.

    A report names a circuit, so none of it may be entered. What is on it already need only keep from the spot itself.
    """
    inside = from_m is not None and blockage.kind is not None
    start_m, entry_m = -(from_m or 0), None
    for edge in edges:
        if edge.track in blockage.tracks:
            spot_m = blockage.spot_m(desk.plan, edge)
            if spot_m is not None and start_m + spot_m > 0:
                return start_m + spot_m
            if not inside and entry_m is None:
                entry_m = max(start_m, 0)
        else:
            inside = False
        start_m += desk.plan.tracks[edge.track].length_m
    return entry_m


def _with_the_line_beyond(desk: Knowledge, edges: list[Edge]) -> list[Edge]:
    """Block signals clear by themselves, so leave to enter the line runs to its far end."""
    before, beyond = edges[-1], []
    for edge in list(along_the_line(desk.plan, before))[1:] if before.track in desk.roads.line_of else ():
        post = desk.post_between(before, edge)
        if edge.track not in desk.roads.line_of or (
            post and not (post.signal and post.signal.kind is SignalKind.BLOCK)
        ):
            break
        beyond.append(before := edge)
    return [*edges, *beyond]


def _distance_to(authority: RouteAuthority) -> float:
    train = authority.train
    return next((metres for post, metres in (train.posts_ahead() if train else ()) if post.edge == authority.origin), 0)
