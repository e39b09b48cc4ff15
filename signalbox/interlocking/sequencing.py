"""Steps each route through its phases, and releases it behind its train."""

from signalbox.interlocking.aspects import Aspect
from signalbox.interlocking.locking import Locking
from signalbox.interlocking.passage import CircuitHistory, Passage, is_entering
from signalbox.interlocking.phases import Phase, Trigger
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.signals import Signals
from signalbox.interlocking.wires import Wires
from signalbox.layout.model.schema import Settings
from signalbox.layout.table.route import Route, Section


class Sequencer:
    def __init__(
        self, settings: Settings, wires: Wires, points: PointsControl, locking: Locking, signals: Signals
    ) -> None:
        self._settings = settings
        self._wires = wires
        self._points = points
        self._locking = locking
        self._signals = signals

    def follow_train(self, state: RouteState, change: CircuitHistory, now_ms: int) -> None:
        # A stored command is not used up by the move ahead of it, which is only now clearing its first circuit.
        ours = state.locked or state.route.sections[0].circuit not in change.before or change.fell(state.route.behind)
        if state.passage is None and ours and is_entering(state.route, change):
            self.enter(state, now_ms)
        if state.passage is None:
            return
        reached = len(state.passage.reached)
        self._note_if_left_clear(state, change)
        state.passage.observe(change, self._wires.not_releasing, self._locking.locked_for_others(state))
        if len(state.passage.reached) > reached:
            state.free_at_ms = None
        # What has been given up may be another route's by now, so this one can no longer be had back.
        whole = state.released == 0 and (state.zone_held or state.route.zone is None)
        if state.passage.was_false and whole:
            state.fire(Trigger.ENTRY_WAS_FALSE, now_ms)
            state.passage, state.entered_on_clear, state.stood_ms, state.zone_held = None, False, None, True
        elif state.entered_on_clear and self._signals.all_passed(state.route, state.passage):
            state.entered_on_clear = False

    def _note_if_left_clear(self, state: RouteState, change: CircuitHistory) -> None:
        route = state.route
        if route.signal_index and route.signal in self._wires.not_returning and route.signal and state.entered_on_clear:
            circuit = next(section.circuit for section in route.sections if section.last >= route.signal_index)
            if change.rose(frozenset({circuit})) and not state.closed:
                self._signals.left_clear[route.signal] = Aspect.R_V if route.speed_kmh else Aspect.V

    def enter(self, state: RouteState, now_ms: int) -> None:
        was_clear, signal = state.phase is Phase.SIGNAL_CLEAR, state.route.signal
        # A common starter is still ahead of the train, and rightly clear; it is `follow_train` that sees it stick.
        if was_clear and signal and signal in self._wires.not_returning and not state.route.signal_index:
            self._signals.left_clear[signal] = self._signals.aspect(signal)
        if state.fire(Trigger.TRAIN_ENTERED, now_ms):
            state.passage, state.entered_on_clear = Passage(state.route), was_clear
            state.pressed = state.calling_on = state.closed = False
            state.free_at_ms = None

    def call_points(self, state: RouteState) -> None:
        points = self._points
        for setting, position in self._locking.needs(state):
            if points.commanded.get(setting.lever, position) is not position and not points.held_by_lever(
                setting.lever
            ):
                points.throw(setting.lever, position)

    def step(self, state: RouteState, now_ms: int) -> bool:
        """Say whether the route has moved on, or given anything up."""
        before = state.phase, state.released, state.zone_held
        if state.free_at_ms is not None and now_ms >= state.free_at_ms:
            state.fire(Trigger.FREED, now_ms)
        elif state.passage:
            self._release(state, state.passage, now_ms)
        elif state.phase is Phase.SIGNAL_CLEAR:
            if any(self._locking.before_signal_clears(state)):
                state.fire(Trigger.CONDITION_LOST, now_ms)
        elif now_ms >= state.next_step_ms:
            self._form(state, now_ms)
        return before != (state.phase, state.released, state.zone_held)

    def _form(self, state: RouteState, now_ms: int) -> None:
        locking = self._locking
        if state.phase is Phase.COMMANDED:
            state.fire(Trigger.RELAYS_PICKED, now_ms)
        elif state.phase is Phase.REGISTERED and not any(locking.before_path_locks(state)):
            state.fire(Trigger.TRACK_CLEAR, now_ms)
        elif state.phase is Phase.PATH_LOCKED and not any(locking.before_origin_locks(state)):
            state.fire(Trigger.PROVED, now_ms)
        elif state.phase is Phase.ORIGIN_LOCKED and not any(locking.before_signal_clears(state)):
            state.fire(Trigger.ALL_CONDITIONS, now_ms)
            state.calling_on = False

    def _release(self, state: RouteState, passage: Passage, now_ms: int) -> None:
        route = state.route
        last = len(route.sections) - 1
        if last not in passage.reached or route.sections[last].circuit not in self._wires.standing:
            state.stood_ms = None
        elif state.stood_ms is None:
            state.stood_ms = now_ms + round(self._settings.zone_release_s * 1000)
        stood = state.stood_ms is not None and now_ms >= state.stood_ms

        free = 0
        while free in passage.passed:
            free += 1
        # A train stays on the last section of an arrival, so that one is done with once it is wholly inside.
        berthed = last in passage.tail_in and route.line is None and (stood or _is_plain(route, route.sections[last]))
        if free == last and berthed and route.sections[last].circuit not in self._wires.not_releasing:
            free += 1
        if self._settings.release == "elastic" or free > last:
            state.released = max(state.released, free)
        gone = last in passage.tail_in and route.sections[last].circuit not in self._wires.occupied
        if stood or gone or route.zone is None:
            state.zone_held = False
        if state.released > last and not state.zone_held:
            state.fire(Trigger.FREED, now_ms)


def _is_plain(route: Route, last: Section) -> bool:
    """Whether a train that is wholly on the last section has no points or level crossing still to pass."""
    return not (last.has_points or any(index >= last.first for _, index in route.crossings))
