"""A stretch that no movement may enter, and the places on it where something really is."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId, Edge, LineId, TrackId
from signalbox.railway.works_schema import ObstacleKind


@dataclass(frozen=True, slots=True, eq=False)
class Blockage:
    item: Item
    """A circuit, or a whole line."""
    place: Text
    tracks: frozenset[TrackId]
    spots: frozenset[TrackId]
    """Something stands half-way along each of these."""
    since_ms: int
    kind: ObstacleKind | None = None
    gang: str | None = None
    """It has either a kind or a gang."""

    @property
    def what(self) -> Text:
        return self.kind.label if self.kind else text("gang {gang}", gang=self.gang)

    def spot_m(self, plan: Plan, edge: Edge) -> float | None:
        return plan.tracks[edge.track].length_m / 2 if edge.track in self.spots else None

    def touches(self, edges: Iterable[Edge]) -> bool:
        return any(edge.track in self.tracks for edge in edges)

    def lines(self, layout: Layout) -> Iterator[LineId]:
        """Those on which the next station could send a train into it."""
        for line in layout.table.lines.values():
            if line.end and not self.tracks.isdisjoint(line.tracks):
                yield line.id


def place_of(layout: Layout, item: Item) -> Text:
    if item.kind is ItemKind.LINE:
        return text(
            "the line to {station} ({line})", station=layout.table.lines[LineId(item.id)].neighbour, line=item.id
        )
    return text("circuit {name}", name=item.id)


def tracks_of(layout: Layout, item: Item) -> frozenset[TrackId]:
    if item.kind is ItemKind.LINE:
        return layout.table.lines[LineId(item.id)].tracks
    return frozenset(layout.plan.circuits[CircuitId(item.id)])


def obstacle_on(layout: Layout, kind: ObstacleKind, circuit: CircuitId, now_ms: int) -> Blockage:
    item = Item(ItemKind.CIRCUIT, circuit)
    tracks = tracks_of(layout, item)
    longest = max(sorted(tracks), key=lambda name: layout.plan.tracks[name].length_m)
    return Blockage(item, place_of(layout, item), tracks, frozenset([longest]), now_ms, kind=kind)


def possession_of(layout: Layout, gang: str, item: Item, now_ms: int) -> Blockage:
    tracks = tracks_of(layout, item)
    return Blockage(item, place_of(layout, item), tracks, tracks, now_ms, gang=gang)


def lines_to_work_on(layout: Layout) -> list[LineId]:
    """Between two places of one layout there is no next station, and a gang asks for a circuit."""
    return [line.id for line in layout.table.lines.values() if line.end and line.tracks]
