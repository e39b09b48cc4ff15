"""The two moves that buttons, levers and keys share: commanding a route, and throwing points by their lever."""

from signalbox.interlocking.causes import PointsLocked, PointsLockedByBlock, RouteConflicts
from signalbox.interlocking.commands import Refusal
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.phases import Trigger
from signalbox.interlocking.plant import Interlocking
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import LeverId
from signalbox.layout.table.route import Route

NO_POWER = Refusal(Hindrance(Lack.POWER, Item(ItemKind.PLANT, "")))


def command_route(plant: Interlocking, route: Route) -> Refusal | None:
    if not plant.wires.powered:
        return NO_POWER
    if found := plant.locking.conflict(route):
        other, conflict = found
        return Refusal(RouteConflicts(route.id, other.route.id, conflict))
    state = RouteState(route, plant.timings.relay_step_ms)
    for setting, position in plant.locking.needs(state):
        if plant.points.held_by_lever(setting.lever) is position.other:
            return Refusal(Hindrance(Lack.LEVER_AGAINST, Item(ItemKind.POINTS, setting.points)))
    state.fire(Trigger.PRESSED, plant.now_ms)
    plant.routes[route.id] = state
    return None


def move_by_lever(plant: Interlocking, lever: LeverId) -> Refusal | None:
    position = plant.points.levers[lever]
    if position is None or plant.points.commanded[lever] is position:
        return None
    claimant = plant.locking.claimant(lever)
    if claimant and plant.locking.needed(claimant, lever) is not position:
        return locked_by(claimant, lever)
    if refusal := locked_by_the_block(plant, lever):
        return refusal
    hindrance = plant.points.throw(lever, position)
    return Refusal(hindrance) if hindrance else None


def locked_by(holder: RouteState, lever: LeverId) -> Refusal:
    return Refusal(PointsLocked(lever, holder.route.id))


def locked_by_the_block(plant: Interlocking, lever: LeverId) -> Refusal | None:
    """Points on the open line cannot move while the line is set for a train (practice)."""
    ends = {end.id for end in plant.layout.plan.levers[lever]}
    for line in plant.layout.table.lines.values():
        on_line = any(points in ends for section in line.sections[Direction.OUT] for points, _ in section.points)
        if on_line and plant.block.direction(line.id):
            return Refusal(PointsLockedByBlock(lever, plant.block.caption(line.id)))
    return None
