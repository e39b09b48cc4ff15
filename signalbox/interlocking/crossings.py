"""Which level crossings the plant calls to shut."""

from collections.abc import Iterable, Iterator
from typing import Any

from signalbox.interlocking.block import Block
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.wires import Wires
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.track import CrossingId


class CrossingControl:
    def __init__(self, layout: Layout, wires: Wires, block: Block) -> None:
        self._plan = layout.plan
        self._wires = wires
        self._block = block
        crossed = {track for crossing in layout.plan.crossings.values() for track in crossing.tracks}
        self._lines = [line for line in layout.table.lines.values() if line.tracks & crossed]
        self.levers_shut: set[CrossingId] = set()
        self.called: set[CrossingId] = set()
        self.waived: set[CrossingId] = set()
        """Bypassed with TcPL, for as long as a route, the block or the lever calls them."""

    def update(self, held_by_routes: Iterable[CrossingId]) -> None:
        if not self._plan.crossings:
            return
        on_lines = (crossing for line in self._lines for crossing in self._called_on(line))
        wanted = {*self.levers_shut, *held_by_routes, *on_lines}
        self.called = wanted | set(filter(self.occupied, self.called - wanted))
        self.waived &= wanted

    def occupied(self, crossing: CrossingId) -> bool:
        """Vehicles may be across the road, so barriers that are down stay down."""
        return not self._plan.circuits_under(crossing).isdisjoint(self._wires.occupied)

    def snapshot(self) -> tuple[Any, ...]:
        return frozenset(self.levers_shut), frozenset(self.called), frozenset(self.waived)

    def restore(self, snapshot: tuple[Any, ...]) -> None:
        self.levers_shut, self.called, self.waived = map(set, snapshot)

    def lacks(self, crossings: Iterable[CrossingId]) -> Iterator[Hindrance]:
        for crossing in crossings:
            if crossing not in self.waived and not (crossing in self._wires.shut and crossing in self.called):
                yield Hindrance(Lack.CROSSING, Item(ItemKind.CROSSING, crossing))

    def _called_on(self, line: Line) -> Iterator[CrossingId]:
        """A line crossing shuts for a train in its own block section or the one before, until the train is past."""
        direction = self._block.direction(line.id)
        if direction is None:
            return
        starting = line.id in (self._block.taken if direction is Direction.OUT else self._wires.offered)
        running = line.id in self._wires.trains_on_line
        sections = line.sections[direction]
        if not sections[0].edges:
            # A train on the wrong line has no signals to time the barriers by.
            yield from (c for section in line.sections[Direction.OUT] for c in section.crossings if starting or running)
        for index, section in enumerate(sections):
            before = sections[index - 1].circuits if index else frozenset()
            coming = (starting and index <= 1) or (running and bool(before & self._wires.occupied))
            for edge in section.edges:
                coming = coming or (running and self._plan.circuit(edge) in self._wires.occupied)
                yield from (crossing.id for crossing, _ in self._plan.crossings_on(edge) if coming)
