"""What the commanded routes hold between them, and what each still lacks."""

from collections.abc import Iterator

from signalbox.interlocking.block import Block
from signalbox.interlocking.crossings import CrossingControl
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.holding import Holding, Needs, holding_of
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.wires import Wires
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import BlockSection, Direction
from signalbox.layout.model.track import CircuitId, LeverId, LineId, PointsId, Position, RouteId, SignalId
from signalbox.layout.table.conflicts import Conflict, conflict_between
from signalbox.layout.table.route import Role, Route, RouteKind, Setting


class Locking:
    """Locks are worked out from the routes each time, so cancelling one can never free what another holds."""

    def __init__(
        self, layout: Layout, wires: Wires, points: PointsControl, block: Block, crossings: CrossingControl
    ) -> None:
        self._layout = layout
        self._wires = wires
        self._points = points
        self._block = block
        self._crossings = crossings
        self.routes: dict[RouteId, RouteState] = {}
        self._holdings: dict[tuple[RouteId, int, bool], Holding] = {}
        self._conflicts: dict[tuple[Holding, RouteId], Conflict | None] = {}
        self._continues: dict[tuple[RouteId, RouteId], bool] = {}

    def holding(self, state: RouteState) -> Holding:
        stage = state.route.id, state.released, state.zone_held
        if (holding := self._holdings.get(stage)) is None:
            holding = self._holdings[stage] = holding_of(self._layout.plan, state)
        return holding

    def from_signal(self, signal: str) -> list[RouteState]:
        """The signal's routes, the newest first: older ones may still be releasing behind their trains."""
        return [state for state in reversed(self.routes.values()) if state.route.signal == signal]

    def conflict(self, route: Route) -> tuple[RouteState, Conflict] | None:
        for state in self.routes.values():
            held = self.holding(state)
            if (held, route.id) not in self._conflicts:
                wanted = self._layout.table.claims[route.id]
                self._conflicts[held, route.id] = conflict_between(self._layout.plan, held.claim, wanted)
            if found := self._conflicts[held, route.id]:
                return state, found
        return None

    def needs(self, state: RouteState) -> Needs:
        """Each setting that a route holds, with its position: the departure that continues it decides its exit zone."""
        held = self.holding(state)
        needs = held.needs
        for onward in self._onward(state) if held.has_zone_points else ():
            taken_over = self.holding(onward).levers
            needs = tuple((s, taken_over.get(s.lever, lie) if s.index is None else lie) for s, lie in needs)
        return needs

    def needed(self, state: RouteState, lever: LeverId) -> Position | None:
        for setting, position in self.needs(state):
            if setting.lever == lever:
                return position
        return None

    def _onward(self, state: RouteState) -> list[RouteState]:
        """The commanded routes that continue this one."""
        found = []
        for name, other in self.routes.items():
            if other is not state:
                if (pair := (name, state.route.id)) not in self._continues:
                    self._continues[pair] = other.route.continues(state.route)
                if self._continues[pair]:
                    found.append(other)
        return found

    def holder(self, lever: LeverId) -> RouteState | None:
        """A route that has locked these points."""
        for state in self.routes.values():
            if state.locked and lever in self.holding(state).levers:
                return state
        return None

    def claimant(self, lever: LeverId) -> RouteState | None:
        """A route that has locked these points, or is about to. One that is stalled gives way to the lever."""
        if holder := self.holder(lever):
            return holder
        forming = (state for state in self.routes.values() if lever in self.holding(state).levers)
        return next((state for state in forming if not any(self.before_path_locks(state))), None)

    def points_locked(self, points: PointsId) -> bool:
        item = self._layout.plan.switchables[points]
        return item.movable and self.holder(item.lever) is not None

    def locked_circuits(self) -> set[CircuitId]:
        locked: set[CircuitId] = set()
        for state in self.routes.values():
            if state.locked:
                locked |= self.holding(state).circuits
        return locked

    def locked_for_others(self, state: RouteState) -> frozenset[CircuitId]:
        """The circuits of every locked route that this one's train is not going on by."""
        onward = self._onward(state)
        others = (
            other for other in self.routes.values() if other is not state and other.locked and other not in onward
        )
        return frozenset().union(*(self.holding(other).circuits for other in others))

    def train_approaching(self, state: RouteState) -> bool:
        route, wires = state.route, self._wires
        if route.kind is RouteKind.SHUNT:
            return bool((route.approach & wires.occupied) - wires.standing)
        leaving = {
            circuit
            for line, direction in wires.trains_on_line.items()
            if direction is Direction.OUT and self._layout.table.lines[line].home == route.signal
            for section in self._layout.table.lines[line].sections[Direction.OUT]
            for circuit in section.circuits
        }
        if (route.approach & wires.occupied) - leaving:
            return True
        # A train that is signalled up to this route's origin is approaching it too.
        return any(
            (other.phase is Phase.ENTERED and self._still_coming(other))
            or (other.phase in (Phase.ORIGIN_LOCKED, Phase.SIGNAL_CLEAR, Phase.HELD) and self._fed(other, state))
            for other in self.routes.values()
            if route.continues(other.route) or self._announces(other.route, route)
        )

    def _announces(self, departure: Route, route: Route) -> bool:
        return route.signal is not None and self._layout.table.announces.get(departure.id) == route.signal

    def _still_coming(self, entered: RouteState) -> bool:
        if entered.route.line:
            return not self._wires.occupied.isdisjoint(entered.circuits)
        return entered.zone_held

    def _fed(self, feeder: RouteState, state: RouteState) -> bool:
        seen = {state}
        while feeder not in seen:
            seen.add(feeder)
            if feeder.phase is Phase.ENTERED or feeder.route.approach & self._wires.occupied:
                return True
            feeder = next((s for s in self.routes.values() if s.locked and feeder.route.continues(s.route)), feeder)
        return False

    # The conditions, in the order in which the plant asks for them.

    def before_path_locks(self, state: RouteState) -> Iterator[Hindrance]:
        if not state.bypassed:
            yield from self.occupied(state)
        for setting, position in self.needs(state):
            not_called = self._points.commanded_position(setting.points) is not position
            if (not_called or setting.lever in self._points.keys_out) and not self._waived(state, setting):
                yield from filter(None, [self._points.lacks(setting.points, position)])

    def before_origin_locks(self, state: RouteState) -> Iterator[Hindrance]:
        yield from self.unproved_points(state)
        if crossings := self.holding(state).crossings:
            yield from self._crossings.lacks(crossings)

    def before_signal_clears(self, state: RouteState, first_section: int = 0) -> Iterator[Hindrance]:
        route = state.route
        if not self._wires.powered:
            yield Hindrance(Lack.POWER, Item(ItemKind.PLANT, ""))
            return
        yield from self.occupied(state, first_section)
        yield from self.before_origin_locks(state)
        if route.line:
            section = self._layout.table.lines[route.line].sections[Direction.OUT][0]
            yield from self.on_the_line(route.line, Direction.OUT, section)
        for name in (route.signal, route.prosecuzione):
            if name:
                yield from self.at_the_signal(name)
        if state.bypassed or state.closed or not (state.pressed or state.entered_on_clear):
            lack = Lack.BYPASSED if state.bypassed else Lack.CLOSED if state.closed else Lack.NOT_PRESSED
            yield Hindrance(lack, Item(ItemKind.SIGNAL, route.signal or ""))

    def occupied(self, state: RouteState, first_section: int = 0) -> Iterator[Hindrance]:
        route, occupied = state.route, self._wires.occupied
        path = self.holding(state).to_prove_clear[first_section:]
        for circuit in path + route.zone.circuits + self._zone_taken_over(state) if route.zone else path:
            if circuit in occupied and (circuit in path or not self._crossed_elsewhere(route, circuit)):
                yield Hindrance(Lack.OCCUPIED, Item(ItemKind.CIRCUIT, circuit))

    def unproved_points(self, state: RouteState) -> Iterator[Hindrance]:
        for setting, position in self.needs(state):
            hindrance = self._points.lacks(setting.points, position)
            if hindrance is None or self._waived(state, setting) or self._unlinked(hindrance):
                continue
            # The exit zone changes hands without dropping the signal in the driver's face.
            changing_hands = setting.index is None and hindrance.lack is Lack.RUNNING
            # Nor does a departure that cannot take it over spoil a zone that is still whole.
            still_whole = position is not setting.position and not self._points.lacks(setting.points, setting.position)
            if not (still_whole or (changing_hands and (state.phase is Phase.SIGNAL_CLEAR or state.entered_on_clear))):
                yield hindrance

    def on_the_line(self, line: LineId, direction: Direction, section: BlockSection) -> Iterator[Hindrance]:
        yield from self._block.lacks(line, direction, section)
        yield from self._crossings.lacks(section.crossings)
        for points, position in section.points:
            if self._layout.plan.points[points].interlocked:
                hindrance = self._points.lacks(points, position)
                if hindrance and not self._unlinked(hindrance):
                    yield hindrance

    def at_the_signal(self, signal: SignalId) -> Iterator[Hindrance]:
        if signal in self._wires.unlit:
            yield Hindrance(Lack.LAMP, Item(ItemKind.SIGNAL, signal))
        elif signal in self._wires.not_clearing:
            yield Hindrance(Lack.SIGNAL_FAILED, Item(ItemKind.SIGNAL, signal))

    def _zone_taken_over(self, state: RouteState) -> tuple[CircuitId, ...]:
        """The circuits that an overrun would reach where a departure has turned the exit zone its own way."""
        route, plan = state.route, self._layout.plan
        if route.zone is None or self.needs(state) == self.holding(state).needs:
            return ()
        circuits = []
        for onward in self._onward(state):
            left_m = route.length_m - plan.length_m(route.path) + route.zone.length_m
            for edge in onward.route.path:
                if left_m > 0:
                    circuits.append(plan.circuit(edge))
                left_m -= plan.length_m([edge])
        return tuple(circuits)

    def _unlinked(self, hindrance: Hindrance) -> bool:
        return hindrance.lack is Lack.DETECTION and hindrance.item.id in self._wires.unlinked

    def _waived(self, state: RouteState, setting: Setting) -> bool:
        return setting.role in (Role.FLANK, Role.ZONE_FLANK) and setting.lever in state.waived_flanks

    def _crossed_elsewhere(self, route: Route, circuit: CircuitId) -> bool:
        """Whether a lawful converging move is what occupies a circuit that reaches into the exit zone."""
        zone_tracks = {edge.track for edge in route.zone.edges} if route.zone else set()
        return any(
            other.passage is not None
            and other.route is not route
            and zone_tracks.isdisjoint(edge.track for edge in other.route.path)
            and any(other.route.sections[i].circuit == circuit for i in other.passage.reached - other.passage.passed)
            for other in self.routes.values()
        )
