"""Signal symbols and scudetti. A symbol lies beside its track, on the signal's side, and points the way trains run."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from signalbox.layout.geometry.masts import HALF_WIDTH, SCUDETTO_LENGTH, Mast
from signalbox.layout.geometry.room import Room
from signalbox.layout.geometry.scale import Drawing
from signalbox.layout.geometry.shapes import Footprint, Frame, distance_to, frame_along, pieces
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import BOARD_KINDS, Edge, RouteId, Side, Signal, SignalId
from signalbox.layout.table.control_table import ControlTable
from signalbox.layout.table.route import Route

OFFSET = 15.5
SLIDE = 6


@dataclass(frozen=True, slots=True)
class SignalSymbol:
    signal: Signal
    foot: Frame
    """Where the mast starts, heading the way that trains run."""
    track_across: float
    """From the foot to the centre of its track."""
    mast: Mast
    footprint: Footprint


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
    def __init__(self, drawing: Drawing, table: ControlTable, masts: dict[SignalId, Mast], room: Room) -> None:
        self._drawing, self._masts, self._plan, self._room = drawing, masts, drawing.plan, room
        self.symbols: list[SignalSymbol] = []
        self.scudetti: list[Scudetto] = []
        self.misfits: list[Item] = []
        origins: dict[Signal | tuple[str, str], list[Route]] = defaultdict(list)
        for route in table.routes.values():
            first = self._plan.signals[route.signal] if route.signal and route.signal_index == 0 else None
            origins[first or (route.origin, route.path[0].start)].append(route)
        for signal in sorted(self._plan.signals.values(), key=lambda s: (not s.main, s.kind in BOARD_KINDS)):
            self._site_signal(signal, origins.pop(signal, []))
        for routes in origins.values():
            foot, _ = self._site(
                Item(ItemKind.CIRCUIT, self._plan.circuit(routes[0].path[0])),
                routes[0].path[0],
                Side.LEFT,
                0,
                SCUDETTO_LENGTH,
            )
            self._add_scudetto(routes, None, foot.moved(SCUDETTO_LENGTH / 2))

    def _site_signal(self, signal: Signal, routes: list[Route]) -> None:
        mast = self._masts[signal.id]
        foot, across = self._site(Item(ItemKind.SIGNAL, signal.id), signal.edge, signal.side, mast.behind, mast.length)
        footprint = foot.patch(-1, mast.length, HALF_WIDTH)
        joint = self._drawing.line(signal.edge)[0]
        # Only the second signal at a joint may stand off from it: any other would seem to guard the wrong place.
        alone = not any(other.signal.edge == signal.edge for other in self.symbols)
        if alone and distance_to(footprint.ring, joint) > OFFSET:
            self.misfits.append(Item(ItemKind.SIGNAL, signal.id))
        self._room.take(footprint)
        self.symbols.append(SignalSymbol(signal, foot, -across, mast, footprint))
        if routes:
            self._add_scudetto(routes, signal, foot.moved(SCUDETTO_LENGTH / 2 - mast.behind))

    def _add_scudetto(self, routes: list[Route], signal: Signal | None, centre: Frame) -> None:
        footprint = centre.patch(-SCUDETTO_LENGTH / 2, SCUDETTO_LENGTH / 2, HALF_WIDTH - 1)
        self._room.take(footprint)
        self.scudetti.append(Scudetto(tuple(route.id for route in routes), routes[0].origin, signal, centre, footprint))

    def _site(self, item: Item, edge: Edge, side: Side, behind: float, length: float) -> tuple[Frame, float]:
        """A free place for a foot, and how far across from the track it is."""
        across = -OFFSET if side is Side.LEFT else OFFSET
        for offset in (across, -across):
            for foot in self._feet(edge, length):
                if self._room.is_free(foot.moved(0, offset).patch(-behind - 1, length + 1, HALF_WIDTH + 0.5)):
                    return foot.moved(0, offset), offset
            self.misfits.append(item)
        return next(self._feet(edge, length)).moved(0, across), across

    def _feet(self, edge: Edge, length: float) -> Iterator[Frame]:
        """Places on the track, best first: with the head level with the joint, or else the foot."""
        approaches = [before for before, _ in self._plan.behind(edge)][:1]
        frames = [frame_along(self._drawing.line(before.reversed), 0).turned for before in approaches]
        frames.append(frame_along(self._drawing.line(edge), 0))
        rails = [
            self._drawing.line(run)
            for first in (edge, *(before.reversed for before in approaches))
            for run, _ in zip(self._plan.plain_run(first), range(6), strict=False)
        ]
        slides = [-length, 3, *range(SLIDE - int(length), 3, SLIDE)]
        slides += [far for step in range(SLIDE, 80, SLIDE) for far in (-length - step, 3 + step)]
        for frame in sorted(dict.fromkeys(frames), key=lambda frame: not frame.level):
            for slide in slides:
                if any(distance_to(rail, frame.at(slide)) < 0.5 for rail in rails):
                    yield frame.moved(slide)
        # Round a bend, when the track beside the joint is a short slope.
        for before in approaches:
            for frame, _ in pieces(self._drawing.line(before.reversed))[1:2]:
                yield frame.turned.moved(-length)
        yield frames[-1]
