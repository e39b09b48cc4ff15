"""What each signal carries, and so how long its symbol is."""

from dataclasses import dataclass
from enum import Enum, auto

from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import BOARD_KINDS, BlockKind, Signal, SignalKind
from signalbox.layout.table.control_table import ControlTable
from signalbox.layout.table.route import RouteKind

HALF_WIDTH = 7.5
LIGHT_PITCH = 11.5
SCUDETTO_LENGTH = 11


class Part(Enum):
    """From the foot upward."""

    MAST = auto()
    PLATE = auto()
    CALLING_ON = auto()
    PROSECUZIONE = auto()
    RAPPEL = auto()
    HEAD = auto()
    SHUNT_HEAD = auto()
    BOARD = auto()


@dataclass(frozen=True, slots=True)
class Mast:
    parts: dict[Part, tuple[float, float]]
    """Where along the mast each part starts and ends."""
    length: float
    lights: int
    behind: float
    """The room that it needs behind its foot, for a scudetto."""


def mast_of(table: ControlTable, signal: Signal) -> Mast:
    lights = _most_lights(table, signal)
    parts, length = {}, 0.0
    for part, size in _sizes(table, signal, lights).items():
        parts[part] = (length, length + size)
        length += size
    origin = any(route.signal_index == 0 for route in table.of_signal.get(signal.id, ()))
    return Mast(parts, length, lights, SCUDETTO_LENGTH + 3 if origin else 1)


def _sizes(table: ControlTable, signal: Signal, lights: int) -> dict[Part, float]:
    if signal.kind in BOARD_KINDS:
        return {Part.MAST: 4, Part.BOARD: 11}
    if signal.kind in (SignalKind.SHUNT, SignalKind.HIGH_SHUNT):
        return {Part.MAST: 3 if signal.kind is SignalKind.SHUNT else 11, Part.SHUNT_HEAD: 2 * HALF_WIDTH}
    fittings = (
        (Part.PLATE, 13, _is_permissive(table, signal)),
        (Part.CALLING_ON, 8.5, signal.calling_on),
        (Part.PROSECUZIONE, 13, signal.prosecuzione),
        (Part.RAPPEL, 9, signal.rappel),
    )
    fitted = {part: size for part, size, present in fittings if present}
    return {Part.MAST: 4, **fitted, Part.HEAD: 2 * HALF_WIDTH + (lights - 1) * LIGHT_PITCH}


def _is_permissive(table: ControlTable, signal: Signal) -> bool:
    """Whether it carries the P plate (practice): intermediate signals of automatic block are permissive (TU 3.2)."""
    if signal.kind is not SignalKind.BLOCK or signal.imperative:
        return False
    return any(line.block is BlockKind.AUTOMATIC and signal.edge.track in line.tracks for line in table.lines.values())


def _most_lights(table: ControlTable, signal: Signal) -> int:
    """A red over a diverging route, and two lights to announce one or a stop at a short distance."""
    routes = [route for route in table.of_signal.get(signal.id, ()) if route.kind is not RouteKind.SHUNT]
    sections = [table.lines[route.line].sections[Direction.OUT][0] for route in routes if route.line]
    on_lines = (section for line in table.lines.values() for run in line.sections.values() for section in run)
    sections += [section for section in on_lines if section.signal == signal.id]
    ahead = {table.announced_by.get(signal.id), *(r.next_signal for r in routes), *(s.next_signal for s in sections)}
    slow_ahead = any(
        route.speed_kmh and route.kind is not RouteKind.SHUNT
        for name in filter(None, ahead)
        for route in table.of_signal.get(name, ())
    )
    lengths_m = [table.plan.length_m(route.path[route.signal_index :]) for route in routes if not route.line]
    lengths_m += [table.plan.length_m(section.edges) for section in sections]
    short = any(length_m < table.plan.settings.short_distance_m for length_m in lengths_m)
    return 1 + (slow_ahead or short) + any(route.speed_kmh for route in routes)
