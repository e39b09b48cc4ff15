"""The interlocking as one apparatus: wires in, commands to the field out."""

from typing import Any, NamedTuple

from signalbox.interlocking.block import Block
from signalbox.interlocking.crossings import CrossingControl
from signalbox.interlocking.hindrances import Hindrance
from signalbox.interlocking.keys import Key, targets
from signalbox.interlocking.locking import Locking
from signalbox.interlocking.passage import CircuitHistory
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.sequencing import Sequencer
from signalbox.interlocking.signals import Signals
from signalbox.interlocking.timers import Delay, PlantTimings, Timer
from signalbox.interlocking.wires import Wires
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import CircuitId, CrossingId, LeverId, LineId, PointsId, Position, RouteId, SignalId


class Snapshot(NamedTuple):
    """All that the plant remembers, as a hashable value. The wires and the time are not its own."""

    routes: tuple[Any, ...]
    points: tuple[Any, ...]
    block: tuple[Any, ...]
    crossings: tuple[Any, ...]
    occupied: frozenset[CircuitId]
    powered: bool
    desk: tuple[Any, ...]


class Interlocking:
    """Change `wires`, or work the desk with `desk.operate`, and then call `update`."""

    def __init__(self, layout: Layout, timings: PlantTimings) -> None:
        self.layout = layout
        self.timings = timings
        self.now_ms = 0
        self.wires = wires = Wires(detected=dict.fromkeys(layout.plan.switchables, Position.NORMAL))
        self.points = PointsControl(layout.plan, wires, timings)
        self.block = Block(layout.table.lines, wires)
        self.crossings = CrossingControl(layout, wires, self.block)
        self.locking = Locking(layout, wires, self.points, self.block, self.crossings)
        self.signals = Signals(layout, wires, self.locking, self.block)
        self.broken_seals: set[tuple[Key, str]] = set()
        self.counter_resets: set[LineId] = set()
        """Reset pulses that the axle counters have yet to take."""
        self.silenced_points: set[PointsId] = set()
        self.silenced_signals: set[SignalId] = set()
        self._sequencer = Sequencer(layout.plan.settings, wires, self.points, self.locking, self.signals)
        self._occupied_before: frozenset[CircuitId] = frozenset()
        self._was_powered = True
        self._fitted: dict[Key, frozenset[str]] = {}

    @property
    def routes(self) -> dict[RouteId, RouteState]:
        """The routes that are not at rest."""
        return self.locking.routes

    def fitted(self, key: Key) -> frozenset[str]:
        if key not in self._fitted:
            self._fitted[key] = frozenset(targets(self.layout, key))
        return self._fitted[key]

    def update(self, now_ms: int) -> None:
        self.now_ms = now_ms
        self.points.tick(now_ms)
        if self.wires.powered:
            self._follow_trains()
            self._step_routes()
        else:
            self.block.lose_consents()
            for state in self.routes.values():
                state.close()
                state.free_at_ms = None
                if state.phase is Phase.SIGNAL_CLEAR:
                    self._sequencer.step(state, now_ms)
        self._was_powered = self.wires.powered
        if self.silenced_points:
            self.silenced_points = set(filter(self.points.has_lost_detection, self.silenced_points))
        if self.silenced_signals:
            self.silenced_signals &= self.wires.unlit
        if left_clear := self.signals.left_clear:
            self.signals.left_clear = {s: aspect for s, aspect in left_clear.items() if s in self.wires.not_returning}

    def next_deadline_ms(self) -> int | None:
        """When something will next happen with no change on the wires."""
        timers = (t for s in self.routes.values() for t in (s.next_step_ms, s.stood_ms, s.free_at_ms))
        times = (*timers, *self.points.deadlines_ms())
        return min((time for time in times if time is not None and time > self.now_ms), default=None)

    def timers(self) -> list[Timer]:
        """The delays of routes and points that are still running."""
        running = [Timer(Delay.THROW, lever) for lever in self.points.running_until_ms]
        for name, state in self.routes.items():
            if state.next_step_ms > self.now_ms:
                running.append(Timer(Delay.RELAYS, name))
            if state.stood_ms and state.stood_ms > self.now_ms:
                running.append(Timer(Delay.ZONE, name))
            if state.free_at_ms and state.free_at_ms > self.now_ms:
                running.append(Timer(Delay.TL, name))
        return running

    def run_out(self, timer: Timer) -> None:
        """Make one delay end now, ahead of its time and of the others. Call `update` next."""
        if timer.delay is Delay.THROW:
            self.points.running_until_ms.pop(LeverId(timer.subject), None)
            return
        state = self.routes[RouteId(timer.subject)]
        if timer.delay is Delay.RELAYS:
            state.next_step_ms = self.now_ms
        elif timer.delay is Delay.ZONE:
            state.stood_ms = self.now_ms
        else:
            state.free_at_ms = self.now_ms

    def snapshot(self) -> Snapshot:
        return Snapshot(
            tuple([state.snapshot() for state in self.locking.routes.values()]),
            self.points.snapshot(),
            self.block.snapshot(),
            self.crossings.snapshot(),
            self._occupied_before,
            self._was_powered,
            (
                frozenset(self.broken_seals),
                frozenset(self.counter_resets),
                frozenset(self.silenced_points),
                frozenset(self.silenced_signals),
                frozenset(self.signals.left_clear.items()),
            ),
        )

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot of this plant, or of another on the same layout."""
        routes, points, block, crossings, self._occupied_before, self._was_powered, desk = snapshot
        table, step_ms = self.layout.table.routes, self.timings.relay_step_ms
        self.locking.routes = {state[0]: RouteState.restored(table[state[0]], step_ms, state) for state in routes}
        self.points.restore(points)
        self.block.restore(block)
        self.crossings.restore(crossings)
        seals, resets, silenced_points, silenced_signals, left_clear = desk
        self.broken_seals, self.counter_resets = set(seals), set(resets)
        self.silenced_points, self.silenced_signals = set(silenced_points), set(silenced_signals)
        self.signals.left_clear = dict(left_clear)

    def hindrances(self, state: RouteState) -> list[Hindrance]:
        """Why the route's signal is not clear."""

        if state.locked or not self.wires.powered:
            return list(dict.fromkeys(self.locking.before_signal_clears(state)))
        # The barriers are not even called until the path locks.
        return list(dict.fromkeys([*self.locking.before_path_locks(state), *self.locking.unproved_points(state)]))

    @property
    def points_alarm(self) -> bool:
        lost = (points for points in self.layout.plan.switchables if self.points.has_lost_detection(points))
        return self.wires.powered and any(points not in self.silenced_points for points in lost)

    @property
    def signal_alarm(self) -> bool:
        return self.wires.powered and bool(self.wires.unlit - self.silenced_signals)

    def _follow_trains(self) -> None:
        occupied = self.wires.occupied
        if self._was_powered and occupied == self._occupied_before:
            return
        change = CircuitHistory(self._occupied_before, occupied)
        self._occupied_before = occupied
        if not self._was_powered:
            # Trains have moved unseen, so whatever stands in a route now may be its train.
            for state in self.routes.values():
                if state.passage is None and state.locked and change.rose(frozenset(state.circuits)):
                    self._sequencer.enter(state, self.now_ms)
                if state.passage:
                    state.passage.find_again(occupied)
        else:
            for state in self.routes.values():
                self._sequencer.follow_train(state, change, self.now_ms)

    def _step_routes(self) -> None:
        """Until nothing changes: what one route gives up, another may be waiting for."""
        locking, changed = self.locking, True
        while changed:
            lines: list[LineId] = []
            crossings: list[CrossingId] = []
            for name, state in list(locking.routes.items()):
                if state.phase is Phase.AT_REST:
                    del locking.routes[name]
                elif state.locked:
                    crossings += locking.holding(state).crossings
                    if state.route.line and state.phase is not Phase.PATH_LOCKED:
                        lines.append(state.route.line)
            self.block.update(lines)
            self.crossings.update(crossings)
            for state in locking.routes.values():
                self._sequencer.call_points(state)
            changed = False
            for state in locking.routes.values():
                changed |= self._sequencer.step(state, self.now_ms)
