"""Signal symbols and scudetti. A symbol lies beside its track, on the signal's side, and points the way trains run."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import shapely

from signalbox.layout.geometry.room import Room
from signalbox.layout.geometry.scale import Drawing
from signalbox.layout.geometry.shapes import Footprint, Frame, frame_along, pieces
from signalbox.layout.lines import Direction
from signalbox.layout.model import BOARD_KINDS, BlockKind, Edge, RouteId, Side, Signal, SignalKind
from signalbox.layout.route import Route, RouteKind
from signalbox.layout.table import ControlTable

OFFSET = 15.5
HALF_WIDTH = 7.5
LIGHT_PITCH = 11.5
SCUDETTO_LENGTH = 11
SLIDE = 6


class Part(Enum):
    """What a mast carries, from the foot upward."""

    MAST = auto()
    PLATE = auto()
    CALLING_ON = auto()
    PROSECUZIONE = auto()
    RAPPEL = auto()
    HEAD = auto()
    SHUNT_HEAD = auto()
    BOARD = auto()


@dataclass(frozen=True, slots=True)
class SignalSymbol:
    signal: Signal
    foot: Frame
    """Where the mast starts, heading the way that trains run."""
    track_across: float
    """From the foot to the centre of its track."""
    parts: dict[Part, tuple[float, float]]
    """Where along the mast each part starts and ends."""
    lights: int
    footprint: Footprint

    @property
    def length(self) -> float:
        return max(end for _, end in self.parts.values())


@dataclass(frozen=True, slots=True)
class Scudetto:
    routes: tuple[RouteId, ...]
    """All those that start here."""
    origin: str
    signal: Signal | None
    """The signal at whose foot it stands, if one does."""
    centre: Frame
    footprint: Footprint


class SignalSiting:
    def __init__(self, drawing: Drawing, table: ControlTable, room: Room) -> None:
        self._drawing, self._table, self._plan, self._room = drawing, table, drawing.plan, room
        self.symbols: list[SignalSymbol] = []
        self.scudetti: list[Scudetto] = []
        self.misfits: list[str] = []
        origins: dict[Signal | tuple[str, str], list[Route]] = defaultdict(list)
        for route in table.routes.values():
            first = self._plan.signals[route.signal] if route.signal and route.signal_index == 0 else None
            origins[first or (route.origin, route.path[0].start)].append(route)
        for signal in sorted(self._plan.signals.values(), key=lambda s: (not s.main, s.kind in BOARD_KINDS)):
            self._site_signal(signal, origins.pop(signal, []))
        for routes in origins.values():
            foot, _ = self._site(routes[0].origin, routes[0].path[0], Side.LEFT, 0, SCUDETTO_LENGTH)
            self._add_scudetto(routes, None, foot.moved(SCUDETTO_LENGTH / 2))

    def _site_signal(self, signal: Signal, routes: list[Route]) -> None:
        lights = self._lights(signal)
        parts, length = {}, 0.0
        for part, size in self._parts(signal, lights):
            parts[part] = (length, length + size)
            length += size
        behind = SCUDETTO_LENGTH + 3 if routes else 1
        foot, across = self._site(signal.id, signal.edge, signal.side, behind, length)
        footprint = foot.patch(-1, length, HALF_WIDTH)
        self._room.take(footprint)
        self.symbols.append(SignalSymbol(signal, foot, -across, parts, lights, footprint))
        if routes:
            self._add_scudetto(routes, signal, foot.moved(SCUDETTO_LENGTH / 2 - behind))

    def _add_scudetto(self, routes: list[Route], signal: Signal | None, centre: Frame) -> None:
        footprint = centre.patch(-SCUDETTO_LENGTH / 2, SCUDETTO_LENGTH / 2, HALF_WIDTH - 1)
        self._room.take(footprint)
        self.scudetti.append(Scudetto(tuple(route.id for route in routes), routes[0].origin, signal, centre, footprint))

    def _site(self, name: str, edge: Edge, side: Side, behind: float, length: float) -> tuple[Frame, float]:
        """A free place for a foot, and how far across from the track it is."""
        across = -OFFSET if side is Side.LEFT else OFFSET
        for offset in (across, -across):
            for foot in self._feet(edge, length):
                if self._room.is_free(foot.moved(0, offset).patch(-behind - 1, length + 1, HALF_WIDTH + 0.5)):
                    return foot.moved(0, offset), offset
            self.misfits.append(name)
        return next(self._feet(edge, length)).moved(0, across), across

    def _feet(self, edge: Edge, length: float) -> Iterator[Frame]:
        """Places on the track, best first: with the head level with the joint, or else the foot."""
        approaches = [before for before, _ in self._plan.behind(edge)][:1]
        frames = [frame_along(self._drawing.line(before.reversed), 0).turned for before in approaches]
        frames.append(frame_along(self._drawing.line(edge), 0))
        rails = shapely.MultiLineString(
            [
                self._drawing.line(run)
                for first in (edge, *(before.reversed for before in approaches))
                for run, _ in zip(self._plan.plain_run(first), range(6), strict=False)
            ]
        )
        slides = [-length, 3, *range(SLIDE - int(length), 3, SLIDE)]
        slides += [far for step in range(SLIDE, 80, SLIDE) for far in (-length - step, 3 + step)]
        for frame in sorted(dict.fromkeys(frames), key=lambda frame: not frame.level):
            for slide in slides:
                if rails.distance(shapely.Point(frame.at(slide))) < 0.5:
                    yield frame.moved(slide)
        # Round a bend, when the track beside the joint is a short slope.
        for before in approaches:
            for frame, _ in pieces(self._drawing.line(before.reversed))[1:2]:
                yield frame.turned.moved(-length)
        yield frames[-1]

    def _parts(self, signal: Signal, lights: int) -> Iterator[tuple[Part, float]]:
        if signal.kind in BOARD_KINDS:
            yield from ((Part.MAST, 4), (Part.BOARD, 11))
        elif signal.kind is SignalKind.SHUNT:
            yield from ((Part.MAST, 3), (Part.SHUNT_HEAD, 2 * HALF_WIDTH))
        elif signal.kind is SignalKind.HIGH_SHUNT:
            yield from ((Part.MAST, 11), (Part.SHUNT_HEAD, 2 * HALF_WIDTH))
        else:
            yield Part.MAST, 5
            fitted = (
                (Part.PLATE, 13, is_permissive(self._table, signal)),
                (Part.CALLING_ON, 8.5, signal.calling_on),
                (Part.PROSECUZIONE, 13, signal.prosecuzione),
                (Part.RAPPEL, 9, signal.rappel),
            )
            yield from ((part, size) for part, size, present in fitted if present)
            yield Part.HEAD, 2 * HALF_WIDTH + (lights - 1) * LIGHT_PITCH

    def _lights(self, signal: Signal) -> int:
        """The most lights that it shows together: a red over a diverging route, and two to announce one."""
        table = self._table
        routes = [route for route in table.of_signal.get(signal.id, ()) if route.kind is not RouteKind.SHUNT]
        sections = [table.lines[route.line].sections[Direction.OUT][0] for route in routes if route.line]
        sections += [
            s for line in table.lines.values() for run in line.sections.values() for s in run if s.signal == signal.id
        ]
        ahead = {
            table.announced_by.get(signal.id),
            *(r.next_signal for r in routes),
            *(s.next_signal for s in sections),
        }
        slow_ahead = any(
            route.speed_kmh and route.kind is not RouteKind.SHUNT
            for name in filter(None, ahead)
            for route in table.of_signal.get(name, ())
        )
        lengths_m = [route.length_m for route in routes if not route.line]
        lengths_m += [self._plan.length_m(section.edges) for section in sections]
        short = any(length_m < self._plan.settings.short_distance_m for length_m in lengths_m)
        return 1 + (slow_ahead or short) + any(route.speed_kmh for route in routes)


def is_permissive(table: ControlTable, signal: Signal) -> bool:
    """Whether it carries the P plate of an intermediate signal in automatic block (TU 3.2)."""
    if signal.kind is not SignalKind.BLOCK or signal.imperative:
        return False
    return any(line.block is BlockKind.AUTOMATIC and signal.edge.track in line.tracks for line in table.lines.values())
