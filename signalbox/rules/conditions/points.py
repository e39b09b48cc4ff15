"""The path exists, and cannot change: its points lie right, are known to, and are held."""

from collections.abc import Iterator

from signalbox.i18n import Text, joined, text
from signalbox.interlocking.keys import Key
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Derailer, Operation, Points, PointsId, Position
from signalbox.layout.stretches import steps_along
from signalbox.layout.table.route import Role, Setting
from signalbox.railway.commands import Errand
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.people.staff import spoken
from signalbox.railway.shunting.rolling import Rolling
from signalbox.rules.authority import Authority, RouteAuthority, ShuntAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId

_ROLES = {
    Role.RUN_OVER: text("run over"),
    Role.FLANK: text("flank"),
    Role.ZONE: text("zona di uscita"),
    Role.ZONE_FLANK: text("flank of the zona di uscita"),
}


def path_exists(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """A signal proves this by itself, but not for points whose collegamento di sicurezza is off."""
    desk, values = standpoint.desk, {"train": authority.name, "place": authority.place}
    if authority.off_route and authority.by_hand:
        message = text("Train {train} was authorised at {place} with the points lying for no train route.", **values)
        yield Lapse(RuleId.ROUTE_PREPARED, None, message)
        return
    if not (authority.by_hand or desk.faults or desk.clamps):
        return
    wrong: dict[PointsId, Text] = {}
    for setting in _ahead(authority):
        points = setting.points
        if not authority.by_hand and not (setting.role is Role.RUN_OVER and _slips_the_plant(desk, authority, points)):
            continue
        if _key_is_out(desk, setting):
            message = text(
                "Train {train} was authorised at {place} with the key of points {points} still released.",
                points=points,
                **values,
            )
            rule = RuleId.SHUNT_PAST_SIGNAL if authority.for_a_shunt else RuleId.KEYS_WITHDRAWN
            yield Lapse(rule, points, message, if_undone=_freed(authority, points))
        elif why := _why_not(standpoint, authority, setting):
            wrong[points] = why
        elif _unsecured(desk, setting):
            item = Item(ItemKind.POINTS, points)
            yield Lapse(RuleId.POINTS_SECURED, points, _not_clamped(authority, points), item=item)
    for points in wrong:
        rule, message = _not_prepared(authority, points, joined(wrong.values(), "; "))
        undone = _freed(authority, points) if authority.by_hand else None
        yield Lapse(rule, points, message, item=Item(ItemKind.POINTS, points), if_undone=undone)


def path_is_unchangeable(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """Until the holder has run over it, or is sure to stop before it (RCT 5.17)."""
    desk, route, rake = standpoint.desk, authority.route, authority.rake
    if (authority.off_route and authority.by_hand) or not (
        authority.by_hand or authority.entered or authority.withdrawn
    ):
        return
    state, running = authority.state, rake is not None and not rake.at_rest and authority.head < len(route.path)
    if state and state.free_at_ms is not None and running and (authority.entered or authority.withdrawn):
        message = text(
            "Tl was used on route {route} while {name} was running, and not sure to stop before it.",
            route=route.id,
            name=authority.name,
        )
        yield Lapse(RuleId.ROUTE_CHANGE, Key.TL, message, Due.NOW)
    loose = [
        setting
        for setting in _ahead(authority)
        if not (_held(standpoint, authority, setting) or _key_is_out(desk, setting))
    ]
    faults = (text("nothing held points {points} ({role})", points=s.points, role=_ROLES[s.role]) for s in loose)
    reasons = joined(faults, "; ")
    for setting in loose:
        rule, message = _not_prepared(authority, setting.points, reasons)
        yield Lapse(rule, (setting.points, "held"), message, Due.NOW, if_undone=_freed(authority, setting.points))
    for setting in route.settings if desk.plant.points.running_until_ms else ():
        under = setting.role is Role.RUN_OVER and authority.tail < (setting.index or 0) <= authority.head
        if under and setting.lever in desk.plant.points.running_until_ms and setting.points not in desk.clamps:
            yield Lapse(RuleId.ROUTE_CHANGE, setting.points, _thrown(authority, setting.points), Due.NOW)


def still_in_front_of_a_shunt(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    """Where no signal governs him the shunter watches the points, but he too needs room to stop."""
    desk, rake = standpoint.desk, authority.shunt.rake
    running, driving = desk.plant.points.running_until_ms, authority.shunt.driving
    if driving is None or (rake.at_rest and not running):
        return
    stops_m = rake.head_m(desk.now_ms) + rake.speed(desk.now_ms) ** 2 / (2 * desk.timings.emergency_braking)
    loose = isinstance(driving, Rolling) and not rake.at_rest
    edges, at_m = [span.edge for span in rake.body], rake.head.end_m
    for edge in driving.ahead():
        edges += [edge] if loose or at_m < stops_m else []
        at_m += desk.plan.tracks[edge.track].length_m
    # Nothing stops loose wagons, however far off. A shunt under a signal has that signal's authority to be judged by.
    unsignalled = loose or not driving.signalled
    for step in steps_along(desk.plan, edges):
        if isinstance(item := step.over, Points | Derailer) and item.movable:
            met_on_this_run = unsignalled and not rake.at_rest and step.edge not in driving.run.start.edges
            wrong = met_on_this_run and desk.set_to(item.id) is not step.position
            if wrong or (item.lever in running and desk.lie(item.id) is None):
                yield Lapse(RuleId.ROUTE_CHANGE, item.id, _thrown(authority, item.id), Due.NOW)


def _ahead(authority: RouteAuthority) -> list[Setting]:
    head = authority.head
    zone_matters = not authority.has_stood and head < len(authority.route.path)
    return [s for s in authority.route.settings if (zone_matters if s.index is None else s.index > head)]


def _slips_the_plant(desk: Knowledge, authority: RouteAuthority, points: PointsId) -> bool:
    """Whether a signal may be, or may have been, clear over them although they are not proved."""
    lost = desk.plant.points.has_lost_detection(points)
    return lost and (points in desk.plant.wires.unlinked or authority.entered or authority.withdrawn)


def _positions(standpoint: Standpoint, authority: RouteAuthority, setting: Setting) -> set[Position]:
    """The departure that continues an arrival may turn its zona di uscita its own way."""
    if setting.index is not None:
        return {setting.position}
    onward = (other.route for other in standpoint.standing.routes if _goes_on_by(authority, other))
    return {setting.position, *(s.position for route in onward for s in route.settings if s.lever == setting.lever)}


def _goes_on_by(authority: RouteAuthority, other: RouteAuthority) -> bool:
    return other.route.continues(authority.route) and (other.holder is authority.holder or not other.entered)


def _changing_hands(standpoint: Standpoint, authority: RouteAuthority, setting: Setting) -> bool:
    """The plant is throwing a zona di uscita between the arrival and its departure, as it does under signals."""
    plant = standpoint.desk.plant
    if setting.index is not None or setting.lever not in plant.points.running_until_ms:
        return False
    own = plant.routes.get(authority.route.id)
    onward = any(other.state and _goes_on_by(authority, other) for other in standpoint.standing.routes)
    return (onward or (own is not None and own.locked)) and authority.given_ms < standpoint.desk.now_ms


def _why_not(standpoint: Standpoint, authority: RouteAuthority, setting: Setting) -> Text | None:
    desk, points = standpoint.desk, setting.points
    lie = desk.lie(points)
    if (lie or desk.set_to(points)) not in _positions(standpoint, authority, setting):
        position = spoken(setting.position)
        return text(
            "points {points} ({role}) did not lie {position}",
            points=points,
            role=_ROLES[setting.role],
            position=position,
        )
    if lie is None and not (_unsecured(desk, setting) or _changing_hands(standpoint, authority, setting)):
        return text(
            "points {points} ({role}) were neither detected nor seen {position}",
            points=points,
            role=_ROLES[setting.role],
            position=spoken(setting.position),
        )
    return None


def _unsecured(desk: Knowledge, setting: Setting) -> bool:
    facing = setting.role is Role.RUN_OVER and setting.facing
    return facing and desk.plant.points.has_lost_detection(setting.points) and not desk.secured(setting.points)


def _key_is_out(desk: Knowledge, setting: Setting) -> bool:
    """The points lie right, and nobody has been sent to throw them, but their key is not in its lock."""
    points = desk.plant.points
    if setting.lever not in points.keys_out or setting.points in desk.clamps:
        return False
    ends = {end.id for end in desk.plan.levers[setting.lever]}
    untouched = not any(job.errand is Errand.THROW and job.target in ends for job in desk.errands)
    return untouched and points.commanded_position(setting.points) is setting.position


def _held(standpoint: Standpoint, authority: RouteAuthority, setting: Setting) -> bool:
    """By its own route, a clamp, a key or the lever. Another route's lock is no hold: it may release at any moment."""
    desk, route = standpoint.desk, authority.route
    plant, item = desk.plant, desk.plan.switchables[setting.points]
    for state in plant.routes.values():
        if state.locked and setting.lever in plant.locking.holding(state).levers:
            same_way = state.route.kind is route.kind and route.path[0] in state.route.path
            if state.route is route or state.route.continues(route) or (authority.extent.made_up and same_way):
                return True
    if desk.set_to(item.id) not in _positions(standpoint, authority, setting):
        return False
    if item.id in desk.clamps or _changing_hands(standpoint, authority, setting):
        return True
    if item.operation is Operation.ELECTRIC:
        return plant.points.held_by_lever(item.lever) is not None
    return item.lever not in plant.points.keys_out


def _not_prepared(authority: RouteAuthority, points: PointsId, faults: object) -> tuple[RuleId, Text]:
    if authority.for_a_shunt:
        return RuleId.SHUNT_PAST_SIGNAL, text(
            "Manovra {shunt} was let past signal {signal} with points {points} not set and held for it.",
            shunt=authority.name,
            signal=authority.place,
            points=points,
        )
    if authority.extent.made_up:
        return RuleId.ROUTE_PREPARED, text(
            "Train {train} was started over points {points}, which were not set and held for it.",
            train=authority.name,
            points=points,
        )
    return RuleId.ROUTE_PREPARED, text(
        "Train {train} was authorised over route {route} before it was prepared: {faults}.",
        train=authority.name,
        route=authority.route.id,
        faults=faults,
    )


def _not_clamped(authority: RouteAuthority, points: PointsId) -> Text:
    if not authority.by_hand:
        return text(
            "Route {route} was signalled over facing points {points}, which had no detection and were not clamped.",
            route=authority.route.id,
            points=points,
        )
    if authority.for_a_shunt:
        return text(
            "Manovra {shunt} was sent over facing points {points}, which had no detection and were not clamped.",
            shunt=authority.name,
            points=points,
        )
    return text(
        "Train {train} was sent over facing points {points}, which had no detection and were not clamped.",
        train=authority.name,
        points=points,
    )


def _freed(authority: RouteAuthority, points: PointsId) -> tuple[RuleId, Text]:
    if authority.for_a_shunt:
        rule = RuleId.SHUNT_PAST_SIGNAL if authority.by_hand else RuleId.ROUTE_CHANGE
        return rule, text(
            "Points {points} were freed in front of manovra {shunt}.", points=points, shunt=authority.name
        )
    return RuleId.ROUTE_CHANGE, text(
        "Points {points} were freed in front of train {train}, which held an authority over route {route}.",
        points=points,
        train=authority.name,
        route=authority.route.id,
    )


def _thrown(authority: Authority, points: PointsId) -> Text:
    return text(
        "Points {points} were thrown under {name}, or too near for it to stop.", points=points, name=authority.name
    )
