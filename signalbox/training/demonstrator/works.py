"""Keeping every movement from obstacles and gangs, finding a gang its time, and telling trains of rallentamenti."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import PullRoute
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import Edge, LineId, SignalKind, TrackId
from signalbox.railway.commands import (
    Errand,
    Formula,
    GangWord,
    GiveOrders,
    SendDispatch,
    ShuntWord,
    TellDriver,
    TellGang,
    TellShunter,
    Word,
)
from signalbox.railway.orders import slow_order
from signalbox.railway.people.track_gang import GangStatus, TrackGang
from signalbox.railway.trains.train import Train
from signalbox.railway.works.blockage import Blockage
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.planning import chain_for
from signalbox.training.demonstrator.view import View

# A gang is let out only if it should be back this long before the next train that needs its track.
MARGIN_MS = 60_000


def procedures(view: View) -> Iterator[Procedure]:
    """Most urgent first."""
    desk = view.desk
    for train in view.trains:
        yield _stop(view, train)
    for blockage in desk.blockages:
        yield _halt_shunts(view, blockage)
    for train in view.trains if desk.slowdowns else ():
        yield _notify(view, train)
    for blockage in desk.blockages:
        yield _protect(view, blockage)
    for blockage in desk.blockages:
        if blockage.kind:
            yield view.send(Errand.CLEAR_AWAY, blockage.item.id, _situation(blockage), RuleId.TRACK_CLEAR)
    for train in view.trains:
        yield _let_go_on(view, train)
    ready = [gang for gang in desk.gangs.values() if gang.status is GangStatus.ASKING and _has_its_time(view, gang)]
    for gang in ready:
        yield _grant(view, gang)
    for neighbour in desk.neighbours.values():
        taken = [*(blockage.tracks for blockage in desk.blockages), *(gang.tracks for gang in ready)]
        if neighbour.line_blocked and all(neighbour.line.tracks.isdisjoint(tracks) for tracks in taken):
            why = text("The line to {station} is free, and it does not know.", station=neighbour.line.neighbour)
            yield iter([Advice(why, RuleId.ROUTE_TIMELY, SendDispatch(Formula.LINE_FREE, neighbour.line.id))])
    for gang in desk.gangs.values():
        if gang.status is GangStatus.ASKING and gang not in ready and not view.trains:
            why = text("Gang {gang} must wait until no movement needs {place}.", gang=gang.name, place=gang.place)
            yield iter([Advice(why, RuleId.WORKS_PROTECTED)])


def _situation(blockage: Blockage) -> Text:
    return text("There is {what} on {place}.", what=blockage.what, place=blockage.place)


def _rule(blockage: Blockage) -> RuleId:
    return RuleId.WORKS_PROTECTED if blockage.gang else RuleId.STOP_AT_ONCE


def _open_road(view: View, train: Train) -> tuple[list[Edge], list[Edge]]:
    """What its signals and orders leave open, or a route is set for; and the zone di uscita along that."""
    desk, head = view.desk, train.body.head
    road, zones = [head.edge], list[Edge]()
    for step in train.road():
        post = desk.post_between(road[-1], step.edge)
        states = [s for s in view.plant.routes.values() if step.edge in s.route.path and not s.closed and s.pressed]
        if post and not (post.signal and post.signal.kind is SignalKind.BLOCK):
            by_hand = train.driver.started or any(state.calling_on for state in view.plant.routes.values())
            if not (states or by_hand or train.driver.may_pass):
                break
        if post and not states and (by_form := desk.roads.routes_from.get(step.edge)):
            zones += (
                edge for route in by_form if route.zone for edge in route.zone.edges if route.path[-1] in _road(train)
            )
        zones += (edge for state in states if state.route.zone and not state.passage for edge in state.route.zone.edges)
        road.append(step.edge)
    return road, zones


def _in_its_way(view: View, train: Train) -> Blockage | None:
    desk, head = view.desk, train.body.head
    if not desk.blockages:
        return None
    road, zones = _open_road(view, train)
    into_m = train.body.head_m(desk.now_ms) - head.start_m
    for blockage in desk.blockages:
        spot_m = blockage.spot_m(view.plan, head.edge)
        here = head.edge.track in blockage.tracks if blockage.gang else spot_m is not None and spot_m > into_m
        if here or blockage.touches((*road[1:], *zones)):
            return blockage
    return None


def _road(train: Train) -> list[Edge]:
    return [step.edge for step in train.road()]


def _stop(view: View, train: Train) -> Procedure:
    if not train.held and (blockage := _in_its_way(view, train)):
        why = text("{why} Train {train} is free to run onto it.", why=_situation(blockage), train=train.number)
        yield Advice(why, _rule(blockage), TellDriver(train.number, Word.STOP))


def _notify(view: View, train: Train) -> Procedure:
    open_road = _open_road(view, train)[0]
    further = (edge for route in chain_for(view, train) for edge in view.reach_of(route))
    if not (untold := view.not_told_of(train, (*open_road, *further))):
        return
    why = text("{why} Train {train} has not been told.", why=untold[0].notice, train=train.number)
    if train.moving and not train.held and view.not_told_of(train, open_road):
        yield Advice(why, RuleId.SLOWDOWN_NOTIFIED, TellDriver(train.number, Word.STOP))
    if train.number not in view.desk.dictations.dictated:
        form = GiveOrders(train.number, (slow_order(untold[0].circuit, untold[0].kmh),))
        yield Advice(why, RuleId.SLOWDOWN_NOTIFIED, form)


def _halt_shunts(view: View, blockage: Blockage) -> Procedure:
    for shunt in view.desk.shunts.values():
        if shunt.active and not shunt.halted and view.in_a_shunt_s_way(shunt, [blockage]):
            why = text("{why} Manovra {shunt} is free to run onto it.", why=_situation(blockage), shunt=shunt.name)
            yield Advice(why, _rule(blockage), TellShunter(shunt.name, ShuntWord.STOP))


def _protect(view: View, blockage: Blockage) -> Procedure:
    for line in blockage.lines(view.desk.layout):
        yield from _close(view, line, _situation(blockage), _rule(blockage))
    for state in view.plant.routes.values():
        route = state.route
        unused = state.phase not in (Phase.ENTERED, Phase.HELD) and state.pressed
        coming = view.desk.trains_before(route.path[0])
        if unused and view.in_the_way_of(route, [blockage]) and all(train.body.at_rest for train in coming[:1]):
            why = text("{why} Route {route} leads onto it.", why=_situation(blockage), route=route.id)
            yield Advice(why, _rule(blockage), PullRoute(route.id))
    for train in view.trains:
        ordered = train.driver.may_pass or train.driver.started
        if ordered and train.body.at_rest and _in_its_way(view, train) is blockage:
            why = text("{why} Train {train} is free to run onto it.", why=_situation(blockage), train=train.number)
            yield Advice(why, _rule(blockage), TellDriver(train.number, Word.WITHDRAW))


def _close(view: View, line: LineId, why: Text, rule: RuleId) -> Procedure:
    neighbour = view.desk.neighbours[line]
    if not neighbour.line_blocked:
        why = text("{why} {station} must send no train.", why=why, station=neighbour.line.neighbour)
        yield Advice(why, rule, SendDispatch(Formula.LINE_BLOCKED, line))


def _let_go_on(view: View, train: Train) -> Procedure:
    if not train.held:
        return
    if blockage := _in_its_way(view, train):
        why = text("{why} Train {train} stays where it is.", why=_situation(blockage), train=train.number)
        yield Advice(why, _rule(blockage))
    if view.desk.slowdowns and view.not_told_of(train, _open_road(view, train)[0]):
        return
    why = text("Train {train} was told to stop, and can no longer run onto anything.", train=train.number)
    # One that is still braking would set off again toward a signal that it had read as clear.
    yield Advice(why, RuleId.ROUTE_TIMELY, TellDriver(train.number, Word.GO_ON) if train.body.at_rest else None)


def _has_its_time(view: View, gang: TrackGang) -> bool:
    desk, until_ms = view.desk, view.desk.now_ms + gang.asks_min * 60_000 + MARGIN_MS
    for state in view.plant.routes.values():
        if not gang.tracks.isdisjoint(edge.track for edge in view.reach_of(state.route)):
            return False
    for shunt in desk.shunts.values():
        if shunt.task and any(edge.track in gang.tracks for stage in shunt.stages_left() for edge in stage.run.edges):
            return False
    due = (train for train in desk.expected if train.due_ms <= until_ms)
    return not view.unsignalled and all(
        gang.tracks.isdisjoint(_tracks_needed(view, train)) for train in (*desk.present, *due)
    )


def _tracks_needed(view: View, train: Train) -> Iterator[TrackId]:
    if train.present:
        yield from (span.edge.track for span in train.body.body)
        ends_here = train.body.at_rest and train.called_at and train.service.to is None
        yield from () if ends_here else (edge.track for edge in _road(train))
    else:
        yield from view.table.lines[LineId(train.service.origin or "")].tracks
    for route in chain_for(view, train, mind_occupants=False):
        yield from (edge.track for edge in view.reach_of(route))


def _grant(view: View, gang: TrackGang) -> Procedure:
    why = text("Gang {gang} asks for {place}, which no movement needs for now.", gang=gang.name, place=gang.place)
    for line, neighbour in view.desk.neighbours.items():
        if not gang.tracks.isdisjoint(neighbour.line.tracks):
            yield from _close(view, line, why, RuleId.WORKS_PROTECTED)
    yield Advice(why, RuleId.WORKS_PROTECTED, TellGang(gang.name, GangWord.GRANT))
