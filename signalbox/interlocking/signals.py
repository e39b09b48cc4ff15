"""Aspects, derived from the routes and the block whenever they are asked for. The default is danger."""

from dataclasses import dataclass

from signalbox.interlocking.aspects import ANNOUNCING_KMH, RAPPEL_BARS, Aspect, CallingOn, Indication
from signalbox.interlocking.block import Block
from signalbox.interlocking.hindrances import Hindrance
from signalbox.interlocking.locking import Locking
from signalbox.interlocking.passage import Passage
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.interlocking.wires import Wires
from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import BlockSection, Direction, Line, carries_distant
from signalbox.layout.model.track import (
    BOARD_KINDS,
    MAIN_KINDS,
    SHUNT_KINDS,
    BlockKind,
    Edge,
    RouteId,
    Signal,
    SignalId,
    SignalKind,
)
from signalbox.layout.table.route import Route, RouteKind


@dataclass(frozen=True, slots=True)
class Way:
    """What lies beyond a main signal that is clear."""

    speed_kmh: int | None
    length_m: float
    announces: SignalId | None
    """The next main signal, where this one carries its distant aspect."""
    ends_in_a_stop: bool


class Signals:
    def __init__(self, layout: Layout, wires: Wires, locking: Locking, block: Block) -> None:
        self._layout = layout
        self._wires = wires
        self._locking = locking
        self._block = block
        self.left_clear: dict[SignalId, Aspect] = {}
        """Signals that failed to return to danger, with what they go on showing."""
        self.block_sections: dict[SignalId, tuple[Line, Direction, BlockSection]] = {
            section.signal: (line, direction, section)
            for line in layout.table.lines.values()
            for direction, sections in line.sections.items()
            for section in sections
            if section.signal
        }
        self._ways: dict[tuple[SignalId, RouteId | None], Way] = {}
        self._last_signalled: dict[RouteId, int] = {}

    def aspects(self) -> dict[SignalId, Aspect]:
        """Of everything that has lights."""
        return {s.id: self.aspect(s.id) for s in self._layout.plan.signals.values() if s.kind not in BOARD_KINDS}

    def aspect(self, name: SignalId) -> Aspect:
        signal = self._layout.plan.signals[name]
        if name in self._wires.unlit or not self._wires.powered:
            return Aspect.DARK
        if name in self.left_clear:
            return self.left_clear[name]
        if signal.kind in SHUNT_KINDS:
            return Aspect.SHUNT_PROCEED if self._shunt_clear(signal) else Aspect.SHUNT_STOP
        if signal.kind is SignalKind.DISTANT:
            main = self._layout.table.announced_by.get(name)
            return Aspect.G if name in self._wires.not_clearing else self._warning(main) if main else Aspect.V
        way = self._way(name)
        if way is None:
            return Aspect.R
        warning = self._warning(way.announces) if way.announces else Aspect.G if way.ends_in_a_stop else Aspect.V
        if warning is Aspect.G and way.length_m < self._layout.plan.settings.short_distance_m:
            warning = Aspect.G_G
        return warning.under_red if way.speed_kmh else warning

    def indication(self, name: SignalId) -> Indication:
        signal, aspect = self._layout.plan.signals[name], self.aspect(name)
        way = self._way(name) if signal.rappel and aspect.proceed else None
        line = self.block_sections[name][0] if name in self.block_sections else None
        return Indication(
            aspect=aspect,
            calling_on=self.calling_on(name),
            rappel_bars=RAPPEL_BARS.get(way.speed_kmh or 0, 0) if way else 0,
            prosecuzione=self.prosecuzione_lit(name),
            permissive=line is not None and line.block is BlockKind.AUTOMATIC and not signal.imperative,
        )

    def calling_on(self, name: SignalId) -> CallingOn | None:
        state = next((state for state in self._locking.from_signal(name) if state.calling_on), None)
        if state is None or not self._wires.powered or state.phase is Phase.SIGNAL_CLEAR:
            return None
        return CallingOn.FLASHING if any(self._locking.unproved_points(state)) else CallingOn.STEADY

    def prosecuzione_lit(self, name: SignalId) -> bool:
        edge = self._layout.plan.signals[name].edge
        return any(s.route.prosecuzione == name and self._open_at(s, edge) for s in self._locking.routes.values())

    def announced_clear(self, name: SignalId) -> SignalId | None:
        """The main signal that this one tells the driver he will find clear."""
        if self.aspect(name) in (Aspect.DARK, Aspect.G):
            return None
        way = self._way(name)
        following = way.announces if way else self._layout.table.announced_by.get(name)
        return following if following and self._way(following) else None

    def cleared_route(self, name: SignalId) -> RouteState | None:
        for state in reversed(self._locking.routes.values()):
            if state.route.signal == name and self._open_at(state, self._layout.plan.signals[name].edge):
                return state
        return None

    def all_passed(self, route: Route, passage: Passage) -> bool:
        """Whether a train has reached the last signal that stands along its route."""
        if route.id not in self._last_signalled:
            kinds = (*MAIN_KINDS, *SHUNT_KINDS)
            signalled = (index for index, edge in enumerate(route.path) if self._layout.plan.signal_at(edge, *kinds))
            self._last_signalled[route.id] = _section_of(route, max(signalled, default=0))
        return self._last_signalled[route.id] in passage.reached

    def block_signal_lacks(self, name: SignalId) -> list[Hindrance]:
        line, direction, section = self.block_sections[name]
        return [*self._locking.on_the_line(line.id, direction, section), *self._locking.at_the_signal(name)]

    def _open_at(self, state: RouteState, edge: Edge) -> bool:
        """A signal that stands part-way along a route stays clear until the train reaches it."""
        if state.phase is Phase.SIGNAL_CLEAR:
            return True
        if not (state.entered_on_clear and state.passage):
            return False
        section = _section_of(state.route, state.route.path.index(edge))
        return section not in state.passage.reached and not any(self._locking.before_signal_clears(state, section))

    def _shunt_clear(self, signal: Signal) -> bool:
        """Ground signals along a signalled route clear with it (practice)."""
        if signal.id in self._wires.not_clearing:
            return False
        return any(
            (state.route.signal == signal.id or (signal.kind is SignalKind.SHUNT and signal.edge in state.route.path))
            and self._open_at(state, signal.edge)
            for state in self._locking.routes.values()
            if state.phase is Phase.SIGNAL_CLEAR or state.entered_on_clear
        )

    def _way(self, name: SignalId) -> Way | None:
        plan = self._layout.plan
        if name in self.block_sections:
            line, direction, section = self.block_sections[name]
            normally_clear = line.block is BlockKind.AUTOMATIC and not (
                section.crossings or plan.signals[name].imperative
            )
            if self.block_signal_lacks(name) or not (normally_clear or self._block.direction(line.id) is direction):
                return None
            if (name, None) not in self._ways:
                self._ways[name, None] = self._way_over(plan.signals[name], section.edges, section.next_signal, None)
            return self._ways[name, None]
        state = self.cleared_route(name)
        if state is None or state.route.kind is RouteKind.SHUNT:
            return None
        if (key := (name, state.route.id)) not in self._ways:
            self._ways[key] = self._way_of(state.route, plan.signals[name])
        return self._ways[key]

    def _way_of(self, route: Route, signal: Signal) -> Way:
        stretch = route.path[route.signal_index :]
        if route.line:
            section = self._layout.table.lines[route.line].sections[Direction.OUT][0]
            return self._way_over(signal, stretch + section.edges, section.next_signal, route.speed_kmh)
        if route.next_signal:
            return self._way_over(signal, stretch, route.next_signal, route.speed_kmh)
        return Way(route.speed_kmh, route.length_m, None, ends_in_a_stop=True)

    def _way_over(self, signal: Signal, stretch: tuple[Edge, ...], following: SignalId | None, kmh: int | None) -> Way:
        plan = self._layout.plan
        coupled = following is not None and carries_distant(plan, signal, stretch)
        return Way(kmh, plan.length_m(stretch), following if coupled else None, ends_in_a_stop=False)

    def _warning(self, name: SignalId) -> Aspect:
        """What announces this main signal."""
        way = self._way(name)
        if way is None:
            return Aspect.G
        if way.speed_kmh:
            return ANNOUNCING_KMH[way.speed_kmh]
        if way.length_m >= self._layout.plan.settings.reduced_distance_m:
            return Aspect.V
        beyond = self._way(way.announces) if way.announces else None
        restrictive = way.ends_in_a_stop or (way.announces is not None and (beyond is None or beyond.speed_kmh))
        return Aspect.GX if restrictive else Aspect.V


def _section_of(route: Route, edge_index: int) -> int:
    return next(index for index, section in enumerate(route.sections) if section.last >= edge_index)
