"""What the commanded routes hold between them, and what each still lacks."""

from collections.abc import Iterator

from signalbox.interlocking.block import Block
from signalbox.interlocking.crossings import CrossingControl
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.wires import Wires
from signalbox.layout.conflicts import Conflict, claim_of, conflict_between
from signalbox.layout.items import Item, ItemKind
from signalbox.layout.lines import BlockSection, Direction
from signalbox.layout.loading import Layout
from signalbox.layout.model import CircuitId, LeverId, LineId, PointsId, Position, RouteId, SignalId
from signalbox.layout.route import Role, Route, RouteKind, Setting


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

    def from_signal(self, signal: str) -> list[RouteState]:
        """The signal's routes, the newest first: older ones may still be releasing behind their trains."""
        return [state for state in reversed(self.routes.values()) if state.route.signal == signal]

    def conflict(self, route: Route) -> tuple[RouteState, Conflict] | None:
        plan, wanted = self._layout.plan, self._layout.table.claims[route.id]
        for state in self.routes.values():
            if found := conflict_between(plan, claim_of(plan, state.route, state.first_edge, state.zone_held), wanted):
                return state, found
        return None

    def needs(self, state: RouteState) -> Iterator[tuple[Setting, Position]]:
        """Each setting that a route holds, with its position: the departure that continues it decides its exit zone."""
        onward = (other for other in self.routes.values() if other.route.continues(state.route))
        taken_over = {s.lever: s.position for other in onward for s in other.settings()}
        for setting in state.settings():
            if self._layout.plan.switchables[setting.points].interlocked:
                in_zone = setting.index is None
                yield setting, taken_over.get(setting.lever, setting.position) if in_zone else setting.position

    def holder(self, lever: LeverId) -> RouteState | None:
        """A route that has locked these points."""
        locked = (state for state in self.routes.values() if state.locked)
        return next((state for state in locked if any(s.lever == lever for s, _ in self.needs(state))), None)

    def claimant(self, lever: LeverId) -> RouteState | None:
        """A route that has locked these points, or is about to. One that is stalled gives way to the lever."""
        forming = (
            state for state in self.routes.values() if not state.locked and not any(self.before_path_locks(state))
        )
        return self.holder(lever) or next((s for s in forming if any(n.lever == lever for n, _ in self.needs(s))), None)

    def points_locked(self, points: PointsId) -> bool:
        item = self._layout.plan.switchables[points]
        return item.movable and self.holder(item.lever) is not None

    def locked_circuits(self) -> set[CircuitId]:
        return {circuit for state in self.routes.values() if state.locked for circuit in state.circuits}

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
            (other.phase is Phase.ENTERED and other.zone_held)
            or (other.phase in (Phase.ORIGIN_LOCKED, Phase.SIGNAL_CLEAR, Phase.HELD) and self._fed(other, state))
            for other in self.routes.values()
            if route.continues(other.route)
        )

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
        yield from self._crossings.lacks(state.crossings())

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
        signal = Item(ItemKind.SIGNAL, route.signal or "")
        for name in filter(None, (route.signal, route.prosecuzione)):
            yield from self.at_the_signal(name)
        if state.bypassed:
            yield Hindrance(Lack.BYPASSED, signal)
        elif state.closed:
            yield Hindrance(Lack.CLOSED, signal)
        elif not (state.pressed or state.entered_on_clear):
            yield Hindrance(Lack.NOT_PRESSED, signal)

    def occupied(self, state: RouteState, first_section: int = 0) -> Iterator[Hindrance]:
        route = state.route
        sections = route.sections[first_section:]
        # A shunt may be sent onto vehicles, to couple with them.
        if route.kind is RouteKind.SHUNT and not sections[-1].has_points:
            sections = sections[:-1]
        circuits = [section.circuit for section in sections]
        circuits += [c for c in (route.zone.circuits if route.zone else ()) if not self._crossed_elsewhere(route, c)]
        for circuit in dict.fromkeys(circuits):
            if circuit in self._wires.occupied:
                yield Hindrance(Lack.OCCUPIED, Item(ItemKind.CIRCUIT, circuit))

    def unproved_points(self, state: RouteState) -> Iterator[Hindrance]:
        for setting, position in self.needs(state):
            hindrance = self._points.lacks(setting.points, position)
            if hindrance is None or self._waived(state, setting) or self._unlinked(hindrance):
                continue
            # The exit zone changes hands without dropping the signal in the driver's face.
            changing_hands = setting.index is None and hindrance.lack is Lack.RUNNING
            if not (changing_hands and (state.phase is Phase.SIGNAL_CLEAR or state.entered_on_clear)):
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
