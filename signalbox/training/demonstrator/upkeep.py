"""What a dirigente does between trains: putting the desk back in order, and the paperwork."""

from signalbox.i18n import text
from signalbox.interlocking.commands import PullRoute, TurnCrossingLever, TurnLever, UseKey
from signalbox.interlocking.emergency import left_locked
from signalbox.interlocking.keys import Key
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.table.route import RouteKind
from signalbox.railway.commands import CallMaintenance, Errand, RecordFault, RecordSeal
from signalbox.railway.events import FaultShowed, MaintenanceAttended
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.points import set_and_hold
from signalbox.training.demonstrator.view import View

DUE_SOON_MS = 180_000


def restore_signals(view: View) -> Procedure:
    for signal in view.plant.signals.left_clear:
        why = text("Signal {signal} has stayed clear behind its train.", signal=signal)
        yield Advice(why, RuleId.SIGNAL_RESTORED, UseKey(Key.S, signal) if view.plant.wires.powered else None)


def silence_alarms(view: View) -> Procedure:
    if view.plant.points_alarm:
        yield Advice(text("The points alarm is ringing."), None, UseKey(Key.TTD))
    if view.plant.signal_alarm:
        yield Advice(text("The signal alarm is ringing."), None, UseKey(Key.TTS))


def tidy_route(view: View, state: RouteState) -> Procedure:
    route = state.route
    if not view.plant.wires.powered or state.free_at_ms is not None:
        return
    if state.phase is Phase.ENTERED:
        yield from _free_what_is_left(view, state)
        return
    coming = [train for train in view.trains if any(post.edge == route.path[0] for post, _ in train.posts_ahead())]
    # A signal may be taken back from a train that has yet to reach the one that announces it; Tl waits for a stop.
    unseen = state.phase is not Phase.HELD and all(route.signal not in train.driver.seen_clear for train in coming)
    if (
        route.id in view.routes_wanted
        or view.unsignalled
        or not (unseen or all(train.body.at_rest for train in coming))
    ):
        return
    running = (shunt.driving for shunt in view.desk.shunts.values() if shunt.driving and not shunt.rake.at_rest)
    if route.kind is RouteKind.SHUNT and any(route.path[0] in driving.ahead() for driving in running):
        return
    why = text("Route {route} is set, and no train has a use for it.", route=route.id)
    if coming and route.kind is not RouteKind.SHUNT:
        why = text("Route {route} is not the one that train {train} needs now.", route=route.id, train=coming[0].number)
    if state.phase is Phase.HELD and view.plant.locking.train_approaching(state) and route.signal:
        why = text("Route {route} is cancelled but still locked, and no train is running toward it.", route=route.id)
        yield from view.sealed_key(Key.TL, route.signal, why, RuleId.ROUTE_CHANGE)
    elif route.kind is RouteKind.SHUNT or not _set_in_good_time(view, state, coming):
        yield Advice(why, RuleId.SIGNALS_AT_DANGER, PullRoute(route.id))


def _set_in_good_time(view: View, state: RouteState, coming: list[Train]) -> bool:
    if not view.trains:
        return any(_due_soon(view, train) for train in view.desk.trains.values())
    calling = (train for train in coming if train.stop_booked and train.called_at)
    return state.phase is Phase.SIGNAL_CLEAR and any(_leaves_by(view, train, state) for train in calling)


def _due_soon(view: View, train: Train) -> bool:
    at = train.service.at
    return train.rake is None and (at is None or view.desk.clock.ms_at(at) <= view.desk.now_ms + DUE_SOON_MS)


def _leaves_by(view: View, train: Train, state: RouteState) -> bool:
    """A departure that was set in good time is left alone, unless it keeps another train waiting."""
    others_wait = any(other is not train and not other.called_at for other in view.trains)
    return train.service.to == state.route.line and not others_wait


def _free_what_is_left(view: View, state: RouteState) -> Procedure:
    route = state.route
    inside = [rake for rake in view.desk.rakes_on(route.path) if rake.crew]
    origin = route.signal or route.origin
    if any(not rake.at_rest for rake in inside) or any(train.body in inside for train in view.unsignalled):
        return
    # A circuit that flickers looks like an entry, while the train that the signal was for is still coming.
    expecting = (train for train in view.trains if train.moving and route.signal in train.driver.seen_clear)
    if any(expecting) or any(route.signal in train.driver.may_pass for train in view.trains):
        return
    why = text("Route {route} has stayed locked behind its move.", route=route.id)
    if state.released == len(route.sections):
        if not inside and state.stood_ms is None and view.plant.locking.from_signal(origin)[:1] == [state]:
            yield from view.sealed_key(Key.TL, origin, why)
        return
    if state.stood_ms is not None and state.stood_ms > view.desk.now_ms:
        return
    if route.kind is RouteKind.SHUNT:
        under_way = any(
            shunt.driving and shunt.rake in inside and route.path[-1] in shunt.driving.run.edges
            for shunt in view.desk.shunts.values()
        )
        stuck = not under_way
    else:
        berth = route.sections[-1].first if route.line is None else len(route.path)
        behind = [rake for rake in view.desk.rakes_on(route.path[:berth]) if rake.crew]
        stuck = not behind and not (inside and state.first_edge >= berth)
    if stuck and left_locked(view.plant, origin) is state:
        yield from view.sealed_key(Key.TLD, origin, why)


def tidy_the_desk(view: View) -> Procedure:
    plant = view.plant
    # While points run, it is not yet known whether their route will need its levers.
    if view.unsignalled or plant.points.running_until_ms or not plant.wires.powered:
        return
    for lever, position in plant.points.levers.items():
        if position and lever not in view.levers_wanted:
            yield Advice(text("Lever {lever} is no longer needed.", lever=lever), None, TurnLever(lever, None))
    for crossing in sorted(plant.crossings.levers_shut - view.barriers_wanted):
        yield Advice(
            text("The road can have level crossing {crossing} again.", crossing=crossing),
            None,
            TurnCrossingLever(crossing, False),
        )
    for points in view.desk.clamps:
        item = view.plan.switchables[points]
        in_use = (
            item.lever in view.levers_wanted or plant.locking.holder(item.lever) or item.circuits & plant.wires.occupied
        )
        if not (in_use or view.desk.faulty(ItemKind.POINTS, points)):
            yield from view.send(
                Errand.UNCLAMP,
                points,
                text("Points {points} are sound again, but still clamped.", points=points),
                RuleId.POINTS_SECURED,
            )


def keep_line_points(view: View, line: Line) -> Procedure:
    """Points on the open line must lie for it, and be proved or clamped, before any train can come."""
    neighbour = view.desk.neighbours.get(line.id)
    for points, position in (needed for section in line.sections[Direction.OUT] for needed in section.points):
        item = view.plan.points[points]
        if item.lever in view.levers_wanted or any(shunt.active for shunt in view.desk.shunts.values()):
            continue
        if view.plant.points.commanded_position(points) is not position and not view.plant.block.direction(line.id):
            yield from set_and_hold(view, item, position)
        if (
            neighbour
            and neighbour.waiting
            and view.plant.points.has_lost_detection(points)
            and points not in view.desk.clamps
        ):
            why = text("Points {points} on the open line are neither attended nor detected.", points=points)
            yield from view.send(Errand.CLAMP, points, why, RuleId.LINE_POINTS, position)


def paperwork(view: View) -> Procedure:
    desk = view.desk
    since_ms = max((time_ms for time_ms, _ in desk.times_of(MaintenanceAttended)), default=0)
    entered = {entry for time_ms, entry in desk.register if time_ms >= since_ms}
    showed = (event for time_ms, event in desk.times_of(FaultShowed) if time_ms >= since_ms)
    matters: list[RecordFault | RecordSeal] = [
        *(RecordFault(event.item) for event in showed),
        *(RecordSeal(key, target) for key, target in sorted(view.plant.broken_seals)),
    ]
    for matter in matters:
        if matter not in entered:
            yield Advice(text("A fault or a broken seal is not in the register."), RuleId.SEAL_RECORDED, matter)
    if matters and not desk.maintenance_called:
        yield Advice(text("Maintenance does not know of it yet."), RuleId.SEAL_RECORDED, CallMaintenance())
