"""Which lamps the plant lights. It reads the interlocking and its wires, and nothing of the railway's truth."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

from signalbox.gui.desk.quadro.lamps import Lamp, Lamps
from signalbox.gui.desk.quadro.repeaters import Repeater, flashes
from signalbox.gui.kit.artwork import Colour, Flash, Light
from signalbox.interlocking.aspects import Indication
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.panel import ShownPlant
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.geometry.board import Board
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, CrossingId, LineId, Points, PointsId, Position, TrackId

WHITE, RED, AMBER = Light(Colour.WHITE), Light(Colour.RED), Light(Colour.AMBER)
FLASHING_WHITE = Light(Colour.WHITE, Flash.ON_BEAT)
FLASHING_RED = Light(Colour.RED, Flash.ON_BEAT)
FLASHING_YELLOW = Light(Colour.YELLOW, Flash.ON_BEAT)
_ASKING = {Direction.OUT: Instrument.ASKED, Direction.IN: Instrument.OFFERED}


class Wired(Protocol):
    """As much of a railway as the quadro and the banco may see."""

    @property
    def interlocking(self) -> ShownPlant: ...


@dataclass(slots=True)
class Reading:
    lights: dict[Lamp, Light] = field(default_factory=dict)
    """A lamp that is out has no entry."""
    signals: dict[Repeater, Indication] = field(default_factory=dict)

    def flashing(self) -> Iterator[Lamp | Repeater]:
        yield from (lamp for lamp, light in self.lights.items() if light.flash is not Flash.STEADY)
        yield from (repeater for repeater, shown in self.signals.items() if flashes(shown))

    def changed_since(self, before: "Reading") -> set[Lamp | Repeater]:
        lamps = (lamp for lamp, _ in self.lights.items() ^ before.lights.items())
        return {*lamps, *(repeater for repeater, _ in self.signals.items() ^ before.signals.items())}


def read_plant(plant: ShownPlant, board: Board, lamps: Lamps) -> Reading:
    if not plant.wires.powered:
        return Reading()
    tracks = {edge.track: WHITE for state in plant.routes.values() if state.locked for edge in state.edges}
    for circuit in plant.wires.occupied:
        tracks |= dict.fromkeys(_tracks_as_they_lie(plant, board, circuit), RED)
    lights: dict[Lamp, Light | None] = {lamps.strips[t]: light for t, light in tracks.items() if t in lamps.strips}
    for name, item in board.plan.switchables.items():
        if (name, Position.NORMAL) not in lamps.blades or item.lever in plant.points.keys_out:
            continue
        if lie := plant.points.detected(name):
            legs = [item.leg(lie)] if isinstance(item, Points) else [e.track for e in board.plan.leaving[item.node]]
            passable = isinstance(item, Points) or lie is Position.REVERSE
            lights[lamps.blades[name, lie]] = tracks.get(legs[0], AMBER) if passable else AMBER
        else:
            lights |= {lamps.blades[name, position]: FLASHING_YELLOW for position in Position}
    for routes, lamp in lamps.scudetti:
        lights[lamp] = _scudetto([state for name, state in plant.routes.items() if name in routes])
    for (line, direction), lamp in lamps.arrows.items():
        lights[lamp] = arrow_light(plant, line, direction, (line, _other(direction)) in lamps.arrows)
    for line, lamp in lamps.announcers.items():
        lights[lamp] = FLASHING_YELLOW if plant.block.announced(line) else None
    for (kind, label), lamp in lamps.beside_labels.items():
        if kind is ItemKind.CROSSING:
            lights[lamp] = crossing_light(plant, CrossingId(label))
        else:
            lights[lamp] = RED if board.plan.switchables[PointsId(label)].lever in plant.points.keys_out else WHITE
    return Reading(
        {lamp: light for lamp, light in lights.items() if light},
        {repeater: plant.signals.indication(name) for name, repeater in lamps.repeaters.items()},
    )


def crossing_light(plant: ShownPlant, crossing: CrossingId) -> Light | None:
    if crossing in plant.wires.shut:
        return WHITE
    return FLASHING_YELLOW if crossing in plant.crossings.called else None


def origin_locked(state: RouteState) -> bool:
    return state.phase in (Phase.ORIGIN_LOCKED, Phase.SIGNAL_CLEAR, Phase.HELD) or (
        state.phase is Phase.ENTERED and not state.released
    )


def _scudetto(states: list[RouteState]) -> Light:
    if any(state.free_at_ms is not None for state in states):
        return FLASHING_RED
    if any(map(origin_locked, states)):
        return RED
    return FLASHING_WHITE if any(state.phase is not Phase.ENTERED for state in states) else WHITE


def _other(direction: Direction) -> Direction:
    return Direction.IN if direction is Direction.OUT else Direction.OUT


def arrow_light(plant: ShownPlant, line: LineId, pointing: Direction, one_of_two: bool) -> Light | None:
    block = plant.block
    if block.failed(line):
        return FLASHING_RED
    direction = block.direction(line)
    # With one arrow only, a train on the wrong line must still show.
    if block.shows_occupied(line) and (direction in (None, pointing) or not one_of_two):
        return RED
    if block.instruments.get(line) is _ASKING[pointing]:
        return FLASHING_WHITE
    return WHITE if direction is pointing else None


def _tracks_as_they_lie(plant: ShownPlant, board: Board, circuit: CircuitId) -> set[TrackId]:
    """The tracks of a circuit, less those that detected points are set away from."""
    plan = board.plan
    tracks = set(plan.circuits[circuit])
    lit = set(tracks)
    for points in plan.points.values():
        lie = plant.points.detected(points.id) if tracks >= {points.toe, points.normal, points.reverse} else None
        pending = [plan.tracks[points.leg(lie.other)].leaving(points.node)] if lie else []
        while pending:
            edge = pending.pop()
            if edge.track in lit and not plan.receiving(edge):
                lit.remove(edge.track)
                pending += [s.edge for s in plan.onward[edge] if s.facing or not isinstance(s.over, Points)]
    # An occupied circuit must never look clear.
    return lit if any(board.strips[track].slits for track in lit) else tracks
