"""Buttons and levers: what the plant does, or refuses to do, when they are worked."""

from signalbox.interlocking.causes import NoLever, RouteInUse
from signalbox.interlocking.commands import (
    DeskCommand,
    PressRoute,
    PullRoute,
    Refusal,
    TurnCrossingLever,
    TurnLever,
    Unseal,
    UseKey,
    WorkInstrument,
)
from signalbox.interlocking.emergency import unseal, use_key
from signalbox.interlocking.phases import Phase, Trigger
from signalbox.interlocking.plant import Interlocking
from signalbox.interlocking.setting import command_route, move_by_lever
from signalbox.layout.model.track import Operation, RouteId


def operate(plant: Interlocking, command: DeskCommand) -> Refusal | None:
    match command:
        case PressRoute(route):
            return _press(plant, route)
        case PullRoute(route):
            return _pull(plant, route)
        case TurnLever(lever, position):
            if plant.layout.plan.levers[lever][0].operation is Operation.HAND:
                return Refusal(NoLever(lever))
            plant.points.levers[lever] = position
            return move_by_lever(plant, lever)
        case TurnCrossingLever(crossing, shut):
            (plant.crossings.levers_shut.add if shut else plant.crossings.levers_shut.discard)(crossing)
            return None
        case WorkInstrument(line, handle):
            return plant.block.work(line, handle)
        case Unseal(key, target):
            return unseal(plant, key, target)
        case UseKey(key, target):
            return use_key(plant, key, target)


def _press(plant: Interlocking, name: RouteId) -> Refusal | None:
    if name not in plant.routes and (refusal := command_route(plant, plant.layout.table.routes[name])):
        return refusal
    state = plant.routes[name]
    if state.phase is Phase.ENTERED:
        return Refusal(RouteInUse(name))
    state.fire(Trigger.PRESSED, plant.now_ms)
    state.pressed, state.closed, state.free_at_ms = True, False, None
    return None


def _pull(plant: Interlocking, name: RouteId) -> Refusal | None:
    state = plant.routes.get(name)
    if state is None:
        # The button of a route that its train has used is out already, and pulling it again does no harm.
        return None
    unseen = not plant.wires.powered
    state.fire(
        Trigger.PULLED_ON_APPROACH if unseen or plant.locking.train_approaching(state) else Trigger.PULLED, plant.now_ms
    )
    state.pressed = state.calling_on = state.entered_on_clear = False
    if state.phase is Phase.AT_REST:
        del plant.routes[name]
    return None
