"""Bringing one set of points to a position and holding it there, whatever is wrong with it."""

from dataclasses import replace

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import TurnLever, UseKey
from signalbox.interlocking.hindrances import Lack
from signalbox.interlocking.keys import Key
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.track import Derailer, Operation, Points, PointsId, Position
from signalbox.layout.table.route import Role, Route, Setting
from signalbox.railway.commands import Errand
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.people.staff import spoken
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.view import View


def throw_on_the_ground(view: View, item: Points | Derailer, position: Position) -> Procedure:
    """Hand-worked points: release the key, have them thrown, and get the key back."""
    points = view.plant.points
    if item.operation is not Operation.HAND:
        return
    why = text(
        "Points {points} are worked by hand, and must lie {position}.", points=item.id, position=spoken(position)
    )
    ends = view.plan.levers[item.lever]
    if any(job.errand is Errand.THROW and job.target in {end.id for end in ends} for job in view.desk.errands):
        yield Advice(text("{why} Wait for the staff to ring back.", why=why), RuleId.KEYS_WITHDRAWN)
    elif points.commanded[item.lever] is not position and view.plant.wires.powered:
        for end in ends:
            if end.id in view.desk.clamps:
                yield from view.send(Errand.UNCLAMP, end.id, why, RuleId.KEYS_WITHDRAWN)
        if item.interlocked and item.lever not in points.keys_out:
            yield Advice(why, RuleId.KEYS_WITHDRAWN, UseKey(Key.FD, item.lever))
        yield from view.send(Errand.THROW, item.id, why, RuleId.KEYS_WITHDRAWN, position)
    elif item.lever in points.keys_out and view.plant.wires.powered:
        yield Advice(
            text("The key of points {points} is still released.", points=item.id),
            RuleId.KEYS_WITHDRAWN,
            UseKey(Key.FD, item.lever),
        )


def set_and_hold(view: View, item: Points | Derailer, position: Position, lock: RouteState | None = None) -> Procedure:
    """`lock` is the train's own route, if that is locked."""
    plant, clamps = view.plant, view.desk.clamps
    view.levers_wanted.add(item.lever)
    values = {"points": item.id, "position": spoken(position)}
    yield from throw_on_the_ground(view, item, position)
    if item.operation is Operation.ELECTRIC and plant.wires.powered:
        if plant.points.commanded[item.lever] is not position:
            yield from _throw(view, item, position)
        # A trainee who has chosen Tb has chosen it instead of the levers.
        if plant.points.levers[item.lever] is not position and not (lock and lock.bypassed):
            why = text("With the signal at danger, points {points} must be held {position}.", **values)
            if lock:
                why = text("The route locks points {points}. Their lever is a second hold, and optional.", **values)
            yield Advice(why, RuleId.ROUTE_PREPARED, TurnLever(item.lever, position))
    if clamps.get(item.id) is position or plant.points.detected(item.id) is position:
        return
    if item.lever in plant.points.running_until_ms:
        yield Advice(text("Points {points} are still moving.", points=item.id), RuleId.ROUTE_PREPARED)
    report = view.reports.inspected.get(item.id)
    if item.lock_indicator and item.id not in clamps:
        if report is None:
            why = text(
                "Points {points} have no detection, but their machine can show on site that they are locked.",
                points=item.id,
            )
            yield from view.send(Errand.INSPECT, item.id, why, RuleId.POINTS_SECURED)
        elif report.lie is position and view.desk.secured(item.id):
            return
    why = text("Points {points} have no detection, so they must be secured {position} on the ground.", **values)
    yield from view.send(Errand.CLAMP, item.id, why, RuleId.POINTS_SECURED, position)


def _throw(view: View, item: Points | Derailer, position: Position) -> Procedure:
    plant, lever = view.plant, item.lever
    values = {"points": item.id, "position": spoken(position)}
    holder = plant.locking.holder(lever)
    if holder and any(s.lever == lever and needed is not position for s, needed in plant.locking.needs(holder)):
        yield Advice(
            text("Points {points} are locked by route {route}.", points=item.id, route=holder.route.id),
            RuleId.ROUTE_PREPARED,
        )
    hindrance = plant.points.against_throw(lever)
    if hindrance is None:
        yield Advice(
            text("Points {points} must lie {position}.", **values), RuleId.ROUTE_PREPARED, TurnLever(lever, position)
        )
        return
    ends = view.plan.levers[lever]
    if hindrance.lack is Lack.IMMOBILISED:
        why = text("Points {points} must move, but their circuit shows occupied.", **values)
        for end in ends:
            doubtful = sorted((end.circuits & plant.wires.occupied) - view.reports.seen_clear)
            if any(view.desk.rakes_in(circuit) for circuit in doubtful):
                yield Advice(
                    text("Vehicles stand on the circuit of points {points}.", points=end.id), RuleId.EMERGENCY_CHECK
                )
            if doubtful and end.id not in view.reports.clear_points:
                yield from view.send(Errand.INSPECT, end.id, why, RuleId.EMERGENCY_CHECK)
        yield from view.sealed_key(Key.TBD, lever, why)
    why = text("Points {points} must move, but they have no detection.", **values)
    for end in ends:
        if plant.points.has_lost_detection(end.id) and end.id not in view.reports.inspected:
            yield from view.send(Errand.INSPECT, end.id, why, RuleId.EMERGENCY_CHECK)
    yield from view.sealed_key(Key.TCD, lever, why)


def waive_flanks(view: View, state: RouteState) -> Procedure:
    """Tcl, where the signal lacks only the detection of flank points that prove to be locked the right way."""
    plant, desk = view.plant, view.desk
    needs = list(plant.locking.needs(state))
    in_the_path = {setting.lever for setting, _ in needs if setting.role not in (Role.FLANK, Role.ZONE_FLANK)}
    flanks = {setting.points: (setting, position) for setting, position in needs if setting.lever not in in_the_path}
    hindrances = list(plant.hindrances(state))
    if not all(hindrance.lack is Lack.DETECTION and hindrance.item.id in flanks for hindrance in hindrances):
        return
    lacking = [flanks[PointsId(hindrance.item.id)] for hindrance in hindrances]
    if any(plant.points.commanded[setting.lever] is not position for setting, position in lacking):
        return
    for setting, position in lacking:
        points, report = setting.points, view.reports.inspected.get(setting.points)
        why = text(
            "Route {route} lacks only the detection of {points}, on its flank.", route=state.route.id, points=points
        )
        if desk.clamps.get(points) is position:
            continue
        if report is None:
            yield from view.send(Errand.INSPECT, points, why, RuleId.EMERGENCY_CHECK)
        elif not (report.locks and desk.lie(points) is position):
            return
    for setting, _ in lacking:
        why = text("Flank {points} is known to protect route {route}.", route=state.route.id, points=setting.points)
        yield from view.sealed_key(Key.TCL, setting.lever, why)


def close_over_unproved(view: View, route: Route) -> Procedure:
    state = view.plant.routes.get(route.id)
    if route.signal and state and state.phase is Phase.SIGNAL_CLEAR and (unproved := _unproved(view, route)):
        yield Advice(_signal_proves_nothing(unproved[0]), RuleId.POINTS_SECURED, UseKey(Key.S, route.signal))


def secure_unproved(view: View, route: Route) -> Procedure:
    for setting in _unproved(view, route):
        for step in set_and_hold(view, view.plan.switchables[setting.points], setting.position):
            yield replace(step, situation=_signal_proves_nothing(setting), rule_id=RuleId.POINTS_SECURED)


def _unproved(view: View, route: Route) -> list[Setting]:
    """The points that the route runs over with no detection, no clamp and no collegamento to hold its signal."""
    return [
        setting
        for setting in route.settings
        if setting.role is Role.RUN_OVER
        and Fault(FaultKind.NO_LINK, setting.points) in view.desk.faults
        and view.plant.points.has_lost_detection(setting.points)
        and view.desk.clamps.get(setting.points) is not setting.position
    ]


def _signal_proves_nothing(setting: Setting) -> Text:
    return text(
        "Points {points} have no detection, and no collegamento to keep the signal at danger: clamp them first.",
        points=setting.points,
    )
