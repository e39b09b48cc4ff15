"""The real interlocking on a test bench: put it in a state, change its wires or work its desk, and read it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from signalbox.interlocking.block import FromLine, Instrument
from signalbox.interlocking.commands import DeskCommand
from signalbox.interlocking.desk import operate
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.plant import Interlocking, Snapshot
from signalbox.interlocking.timers import Delay, Timer
from signalbox.interlocking.wires import Wires
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, CrossingId, LeverId, LineId, Position, RouteId
from signalbox.verification.protection import Lie
from signalbox.verification.roads import Road
from signalbox.verification.taps import Wire, tapped


class FarEnd(NamedTuple):
    """The next station works its block instrument."""

    line: LineId
    event: FromLine


class KeyBack(NamedTuple):
    lever: LeverId
    position: Position


class PointsArrive(NamedTuple):
    levers: frozenset[LeverId]


Stimulus = DeskCommand | PointsArrive | Timer | FarEnd | KeyBack


@dataclass(slots=True, eq=False)
class Panel:
    """What the plant shows and commands in one state."""

    snapshot: Snapshot
    wires: Wires
    lie: Lie
    instruments: dict[LineId, Instrument]
    keys_out: frozenset[LeverId]
    called: frozenset[CrossingId]
    locked: frozenset[CircuitId]
    routes: frozenset[RouteId]
    holding: tuple[tuple[RouteId, Phase, int, bool], ...]
    """Each route's phase, and how far it is released."""
    lit: frozenset[RouteId]
    """The buttons that are in, with nothing for a second press to undo."""
    clear: frozenset[Road]
    """The roads whose signal shows proceed for them. With no starter, the desk's indication stands in for one."""
    inviting: frozenset[Road]
    """Those of them that no train has entered."""
    stray: Road | None
    """One whose main signal shows proceed for no route at all."""
    ours: frozenset[LineId]
    """The lines on which the block lets the next station send nothing."""
    timers: tuple[Timer, ...]


def read_panel(
    plant: Interlocking,
    snapshot: Snapshot,
    wires: Wires,
    roads: list[Road],
    lie: Lie,
    keep: Callable[[Any, Any], Any] = lambda _, part: part,
) -> Panel:
    signals, block = plant.signals, plant.block
    clear, inviting, ours, stray = [], [], [], None
    for road in roads:
        if road.line and block.direction(road.line.id) is Direction.OUT:
            ours.append(road.line.id)
        if road.signal and not signals.aspect(road.signal).proceed:
            continue
        if road.route is None:
            if road.signal:
                clear.append(road)
                inviting.append(road)
            continue
        state = signals.cleared_route(road.signal) if road.signal else plant.routes.get(road.route.id)
        if state is None:
            # A ground signal also clears for the routes that run past it.
            stray = road if road.signal and not road.shunt else stray
        elif state.route is road.route:
            if state.phase is Phase.SIGNAL_CLEAR:
                inviting.append(road)
            if road.signal or state.phase is Phase.SIGNAL_CLEAR:
                clear.append(road)
    parts = (
        frozenset(plant.points.keys_out),
        frozenset(plant.crossings.called),
        frozenset(plant.locking.locked_circuits()),
        frozenset(plant.routes),
        tuple([(name, state.phase, state.released, state.zone_held) for name, state in plant.routes.items()]),
        frozenset([name for name, state in plant.routes.items() if state.pressed and not state.closed]),
        frozenset(clear),
        frozenset(inviting),
        stray,
        frozenset(ours),
        tuple(plant.timers()),
    )
    return Panel(snapshot, wires, lie, dict(block.instruments), *map(keep, parts, parts))


def lie_of(plant: Interlocking) -> Lie:
    return frozenset(lever for lever, position in plant.points.commanded.items() if position is Position.REVERSE)


class Rig:
    """The plant's clock never moves. Its delays end one at a time, when a `Timer` is given as the stimulus."""

    def __init__(self, plant: Interlocking, roads: list[Road], in_order: tuple[RouteId, ...] = ()) -> None:
        """Routes named `in_order` are kept so in the plant, whichever was pressed first."""
        self.plant = plant
        self._in_order = in_order
        self._roads = roads
        self._panels: dict[tuple[Snapshot, int], Panel] = {}
        self._successors: dict[tuple[Panel, int, Stimulus | None], Panel] = {}
        self._kept: dict[Any, Any] = {}
        self._lies: dict[object, Lie] = {}
        self._loaded: Panel | None = None
        self._wires: Wires | None = None
        self._heard: set[Wire] | None = None

    @contextmanager
    def listening(self) -> Iterator[set[Wire]]:
        """Gather the wires that the plant reads. Meanwhile nothing is taken from memory."""
        heard: set[Wire] = set()
        self._heard, self._wires, self._loaded = heard, None, None
        try:
            yield heard
        finally:
            self._heard = self._wires = self._loaded = None

    def start(self, wires: Wires) -> Panel:
        """From whatever state the plant has been left in."""
        self._connect(wires)
        self.plant.update(0)
        return self._read(wires)

    def step(self, panel: Panel, wires: Wires, stimulus: Stimulus | None = None) -> Panel:
        """Equal wires must be one object, which is kept alive."""
        key = panel, id(wires), stimulus
        remembering = self._heard is None
        if (after := self._successors.get(key) if remembering else None) is None:
            self.load(panel)
            refused = stimulus is not None and self._apply(stimulus)
            if refused and remembering and wires is panel.wires and self.plant.snapshot() == panel.snapshot:
                after = panel
            else:
                self._connect(wires)
                self.plant.update(0)
                after = self._read(wires)
            self._loaded = self._successors[key] = after
        return after

    def accepts(self, panel: Panel, command: DeskCommand) -> bool:
        refusal = operate(self.load(panel), command)
        if refusal and self.plant.snapshot() == panel.snapshot:
            self._loaded = panel
            return False
        return True

    def load(self, panel: Panel) -> Interlocking:
        """The plant in that state, for the caller to do as it likes with."""
        if self._loaded is not panel:
            self.plant.restore(panel.snapshot)
            self._connect(panel.wires)
        self._loaded = None
        return self.plant

    def _apply(self, stimulus: Stimulus) -> bool:
        """Say whether it was refused."""
        if isinstance(stimulus, Timer):
            self.plant.run_out(stimulus)
        elif isinstance(stimulus, FarEnd):
            self.plant.block.receive(*stimulus)
        elif isinstance(stimulus, KeyBack):
            self.plant.points.take_key_back(*stimulus)
        elif isinstance(stimulus, PointsArrive):
            for lever in stimulus.levers:
                self.plant.run_out(Timer(Delay.THROW, lever))
        else:
            return operate(self.plant, stimulus) is not None
        return False

    def _connect(self, wires: Wires) -> None:
        if wires is not self._wires:
            self._wires = wires
            vars(self.plant.wires).update(vars(wires if self._heard is None else tapped(wires, self._heard)))

    def _read(self, wires: Wires) -> Panel:
        routes = self.plant.routes
        if len(routes) == 2 and self._in_order:
            routes[self._in_order[1]] = routes.pop(self._in_order[1])
        snapshot = self.plant.snapshot()
        if (panel := self._panels.get((snapshot, id(wires)))) is None:
            if (lie := self._lies.get(snapshot.points)) is None:
                lie = self._lies[snapshot.points] = lie_of(self.plant)
            # States differ in few of their parts. Sharing the rest takes a fraction of the memory, and so of the time.
            keep = self._kept.setdefault
            snapshot = Snapshot._make(map(keep, snapshot, snapshot))
            panel = read_panel(self.plant, snapshot, wires, self._roads, lie, keep)
            self._panels[snapshot, id(wires)] = panel
        elif self._heard is not None:
            read_panel(self.plant, snapshot, wires, self._roads, panel.lie)
        return panel
