"""What the emergency keys do. The plant checks only what its wires can; the rest is the operator's duty (TU 3.3.4)."""

from collections.abc import Callable

from signalbox.interlocking.causes import (
    ButtonNotPulled,
    CrossingNotCalled,
    KeyHasNoSeal,
    KeyNotFitted,
    KeySealed,
    NoFlankToWaive,
    NoRouteLies,
    NoRouteLocked,
    NothingLeftLocked,
    PointsLieAgainst,
    SignalAlreadyClear,
    TrainOnRoute,
)
from signalbox.interlocking.commands import Refusal
from signalbox.interlocking.hindrances import Lack
from signalbox.interlocking.keys import KEYS, Key
from signalbox.interlocking.phases import Phase, Trigger
from signalbox.interlocking.plant import Interlocking
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.setting import NO_POWER, command_route, locked_by, locked_by_the_block, move_by_lever
from signalbox.layout.model.track import CrossingId, LeverId, LineId, SignalId
from signalbox.layout.table.route import Role, Route


def unseal(plant: Interlocking, key: Key, target: str) -> Refusal | None:
    if refusal := _not_fitted(plant, key, target):
        return refusal
    if KEYS[key].sealed:
        plant.broken_seals.add((key, target))
    elif key is not Key.TZ:  # Tz is guarded by a removable key; putting that in breaks nothing.
        return Refusal(KeyHasNoSeal(key))
    return None


def use_key(plant: Interlocking, key: Key, target: str) -> Refusal | None:
    if refusal := _not_fitted(plant, key, target):
        return refusal
    if KEYS[key].sealed and (key, target) not in plant.broken_seals:
        return Refusal(KeySealed(key, target))
    return _EFFECTS[key](plant, target) if plant.wires.powered else NO_POWER


def awaiting_train(plant: Interlocking, signal: str) -> RouteState | None:
    """The signal's route that no train has entered yet."""
    return next((state for state in plant.locking.from_signal(signal) if state.phase is not Phase.ENTERED), None)


def left_locked(plant: Interlocking, origin: str) -> RouteState | None:
    """The oldest route that a train has entered from a signal, or from a track that has none."""
    entered = (state for state in plant.routes.values() if state.phase is Phase.ENTERED)
    return next((state for state in entered if (state.route.signal or state.route.origin) == origin), None)


def _not_fitted(plant: Interlocking, key: Key, target: str) -> Refusal | None:
    if target in plant.fitted(key):
        return None
    return Refusal(KeyNotFitted(key, target))


def _free_origin(plant: Interlocking, signal: str) -> Refusal | None:
    state = next(iter(plant.locking.from_signal(signal)), None)
    if state is None:
        return Refusal(NoRouteLocked(signal))
    if state.passage:
        last = len(state.route.sections) - 1
        berthing = last > 0 and state.route.line is None
        at_the_end = last in (state.passage.reached if berthing else state.passage.moving_on)
        if not (at_the_end or plant.wires.standing.intersection(state.circuits)):
            return Refusal(TrainOnRoute(state.route.id))
    elif state.phase is not Phase.HELD:
        return Refusal(ButtonNotPulled(state.route.id))
    if state.free_at_ms is None:
        state.free_at_ms = plant.now_ms + round(plant.layout.plan.settings.release_s * 1000)
    return None


def _free_behind_train(plant: Interlocking, origin: str) -> Refusal | None:
    state = left_locked(plant, origin)
    if state is None:
        return Refusal(NothingLeftLocked(origin))
    # The exit zone is ahead of the train, not behind it.
    state.released = len(state.route.sections)
    berth = state.route.sections[-1].circuit
    if berth not in plant.wires.occupied or not (
        state.passage and len(state.route.sections) - 1 in state.passage.reached
    ):
        state.zone_held = False
    return None


def route_as_it_lies(plant: Interlocking, signal: str) -> Route | None:
    """The route commanded from a signal, or else the one for which its points already lie."""
    if state := awaiting_train(plant, signal):
        return state.route
    for route in plant.layout.table.of_signal.get(SignalId(signal), ()):
        lies = all(plant.points.commanded_position(p) is needed for p, needed in route.with_role(Role.RUN_OVER).items())
        if lies and route.id not in plant.routes and not route.prosecuzione:
            return route
    return None


def _commanded(plant: Interlocking, signal: str) -> RouteState | Refusal:
    route = route_as_it_lies(plant, signal)
    if route is None:
        return Refusal(NoRouteLies(signal))
    return plant.routes.get(route.id) or command_route(plant, route) or plant.routes[route.id]


def _lock_by_hand(plant: Interlocking, signal: str) -> Refusal | None:
    state = _commanded(plant, signal)
    if isinstance(state, Refusal):
        return state
    for setting, position in plant.locking.needs(state):
        if setting.role is Role.RUN_OVER and plant.points.commanded_position(setting.points) is not position:
            return Refusal(PointsLieAgainst(setting.points, state.route.id))
    state.fire(Trigger.LOCKED_BY_KEY, plant.now_ms)
    return None


def _lock_despite_circuit(plant: Interlocking, signal: str) -> Refusal | None:
    state = _commanded(plant, signal)
    if isinstance(state, Refusal):
        return state
    state.bypassed = True
    if not any(plant.locking.before_path_locks(state)):
        state.fire(Trigger.LOCKED_BY_KEY, plant.now_ms)
    return None


def _close(plant: Interlocking, signal: str) -> None:
    plant.signals.left_clear.pop(SignalId(signal), None)
    for state in plant.locking.from_signal(signal):
        state.close()


def _close_all(plant: Interlocking, _: str) -> None:
    plant.signals.left_clear.clear()
    for state in plant.routes.values():
        state.close()


def _call_on(plant: Interlocking, signal: str) -> Refusal | None:
    state = awaiting_train(plant, signal)
    if state is None or not state.locked or state.phase is Phase.HELD:
        return Refusal(NoRouteLocked(signal))
    if state.phase is Phase.SIGNAL_CLEAR:
        return Refusal(SignalAlreadyClear(signal))
    state.fire(Trigger.CALLED_ON, plant.now_ms)
    state.calling_on = True
    return None


def _arming(key: Key) -> Callable[[Interlocking, str], Refusal | None]:
    def arm(plant: Interlocking, target: str) -> Refusal | None:
        lever = LeverId(target)
        holder = plant.locking.holder(lever)
        # An exit zone that is changing hands is itself waiting for the throw.
        if holder and plant.locking.needed(holder, lever) is plant.points.commanded[lever]:
            return locked_by(holder, lever)
        plant.points.arm(key, lever)
        # The lever may have been turned already. If the points need the other key too, this one stays armed.
        move_by_lever(plant, lever)
        return None

    return arm


def _waive_flank(plant: Interlocking, lever: str) -> Refusal | None:
    flanked = [
        state
        for state in plant.routes.values()
        if any(s.lever == lever and s.role in (Role.FLANK, Role.ZONE_FLANK) for s in state.settings())
    ]
    for state in flanked:
        state.waived_flanks |= {LeverId(lever)}
    return None if flanked else Refusal(NoFlankToWaive(lever))


def _release_key(plant: Interlocking, target: str) -> Refusal | None:
    lever = LeverId(target)
    if lever in plant.points.keys_out:
        plant.points.keys_out.remove(lever)
        return None
    if holder := plant.locking.claimant(lever):
        return locked_by(holder, lever)
    if refusal := locked_by_the_block(plant, lever):
        return refusal
    plant.points.keys_out.add(lever)
    return None


def _reset_counter(plant: Interlocking, line: str) -> Refusal | None:
    if plant.block.failed(LineId(line)):
        return Refusal(plant.block.hindrance(Lack.BLOCK_FAILED, LineId(line)))
    plant.counter_resets.add(LineId(line))
    return None


def _waive_crossing(plant: Interlocking, crossing: str) -> Refusal | None:
    if crossing not in plant.crossings.called:
        return Refusal(CrossingNotCalled(crossing))
    plant.crossings.waived.add(CrossingId(crossing))
    return None


def _silence_points(plant: Interlocking, _: str) -> None:
    plant.silenced_points = set(plant.layout.plan.switchables)


def _silence_signals(plant: Interlocking, _: str) -> None:
    plant.silenced_signals = set(plant.wires.unlit)


_EFFECTS: dict[Key, Callable[[Interlocking, str], Refusal | None]] = {
    Key.TL: _free_origin,
    Key.TM: _lock_by_hand,
    Key.TB: _lock_despite_circuit,
    Key.S: _close,
    Key.TZ: _call_on,
    Key.TLD: _free_behind_train,
    Key.TBD: _arming(Key.TBD),
    Key.TCD: _arming(Key.TCD),
    Key.TCL: _waive_flank,
    Key.FD: _release_key,
    Key.TLBCA: _reset_counter,
    Key.TCPL: _waive_crossing,
    Key.CU: _close_all,
    Key.TTD: _silence_points,
    Key.TTS: _silence_signals,
}
