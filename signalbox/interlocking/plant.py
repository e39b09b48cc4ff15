"""The interlocking as one apparatus: wires in, commands to the field out."""

from signalbox.interlocking.block import Block
from signalbox.interlocking.crossings import CrossingControl
from signalbox.interlocking.hindrances import Hindrance
from signalbox.interlocking.keys import Key
from signalbox.interlocking.locking import Locking
from signalbox.interlocking.passage import Occupation
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.sequencing import Sequencer
from signalbox.interlocking.signals import Signals
from signalbox.interlocking.wires import Wires
from signalbox.layout.loading import Layout
from signalbox.layout.model import CircuitId, LineId, PointsId, Position, RouteId, SignalId


class Interlocking:
    """Change `wires`, or work the desk with `desk.operate`, and then call `update`."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.now_ms = 0
        self.wires = wires = Wires(detected=dict.fromkeys(layout.plan.switchables, Position.NORMAL))
        self.points = PointsControl(layout.plan, wires)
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

    @property
    def routes(self) -> dict[RouteId, RouteState]:
        """The routes that are not at rest."""
        return self.locking.routes

    def update(self, now_ms: int) -> None:
        self.now_ms = now_ms
        self.points.tick(now_ms)
        if self.wires.powered:
            self._follow_trains()
            self._step_routes()
        else:
            for state in self.routes.values():
                state.closed, state.calling_on, state.free_at_ms = True, False, None
                if state.phase is Phase.SIGNAL_CLEAR:
                    self._sequencer.step(state, now_ms)
        self._was_powered = self.wires.powered
        self.silenced_points = {points for points in self.silenced_points if self.points.has_lost_detection(points)}
        self.silenced_signals &= self.wires.unlit
        self.signals.left_clear = {s: a for s, a in self.signals.left_clear.items() if s in self.wires.not_returning}

    def next_deadline_ms(self) -> int | None:
        """When something will next happen with no change on the wires."""
        timers = (t for s in self.routes.values() for t in (s.next_step_ms, s.stood_ms, s.free_at_ms))
        times = (*timers, *self.points.running_until_ms.values())
        return min((time for time in times if time is not None and time > self.now_ms), default=None)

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
        change = Occupation.between(self._occupied_before, occupied)
        self._occupied_before = occupied
        if not self._was_powered:
            # Trains have moved unseen, so whatever stands in a route now may be its train.
            for state in self.routes.values():
                if state.passage is None and state.locked and change.rose.intersection(state.circuits):
                    self._sequencer.enter(state, self.now_ms)
                if state.passage:
                    inside = [i for i, section in enumerate(state.route.sections) if section.circuit in occupied]
                    state.passage.reached.update(range(max(inside, default=0) + 1))
        elif change.rose or change.fell:
            for state in self.routes.values():
                self._sequencer.follow_train(state, change, self.now_ms)

    def _step_routes(self) -> None:
        """Until nothing changes: what one route gives up, another may be waiting for."""
        before = None
        while (after := [(state.phase, state.released, state.zone_held) for state in self.routes.values()]) != before:
            before = after
            self.locking.routes = {
                name: state for name, state in self.routes.items() if state.phase is not Phase.AT_REST
            }
            states = list(self.routes.values())
            origin_locked = (s for s in states if s.locked and s.phase is not Phase.PATH_LOCKED)
            self.block.update(state.route.line for state in origin_locked if state.route.line)
            self.crossings.update(crossing for state in states if state.locked for crossing in state.crossings())
            for state in states:
                self._sequencer.call_points(state)
            for state in states:
                self._sequencer.step(state, self.now_ms)
