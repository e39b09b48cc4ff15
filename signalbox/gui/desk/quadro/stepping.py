"""Going from item to item of the board with the keyboard."""

from functools import cached_property

from PySide6.QtCore import Qt

from signalbox.layout.geometry.board import Board
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Point

HEADINGS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
# The initials of segnale, deviatoio, cdb, passaggio a livello and linea.
_KINDS = {
    Qt.Key.Key_S: ItemKind.SIGNAL,
    Qt.Key.Key_D: ItemKind.POINTS,
    Qt.Key.Key_C: ItemKind.CIRCUIT,
    Qt.Key.Key_P: ItemKind.CROSSING,
    Qt.Key.Key_L: ItemKind.LINE,
}
STEPPING_KEYS = {*HEADINGS, *_KINDS, Qt.Key.Key_PageDown, Qt.Key.Key_PageUp}
# So that an arrow keeps to its track, rather than hop to a nearer item on the next.
SIDEWAYS_COST = 3


class Stepping:
    def __init__(self, board: Board) -> None:
        self._board = board

    @cached_property
    def _places(self) -> dict[Item, Point]:
        """From left to right."""
        places = {item: areas[0].box.centre for item, areas in self._board.areas.items() if areas}
        return dict(sorted(places.items(), key=lambda entry: entry[1]))

    def step(self, start: Item | None, key: Qt.Key, backward: bool) -> Item | None:
        """Where one of STEPPING_KEYS leads. With nowhere to go, it stays."""
        if key in HEADINGS and start in self._places:
            return self._toward(start, HEADINGS[key])
        backward = backward or key == Qt.Key.Key_PageUp
        items = list(self._places)[:: -1 if backward else 1]
        after = items.index(start) + 1 if start in self._places else 0
        wanted = (item for item in items[after:] + items[:after] if _KINDS.get(key, item.kind) is item.kind)
        return next(wanted, start)

    def _toward(self, start: Item, heading: tuple[int, int]) -> Item:
        (x, y), (dx, dy) = self._places[start], heading
        costs = {
            item: ahead + SIDEWAYS_COST * abs((other_x - x) * dy - (other_y - y) * dx)
            for item, (other_x, other_y) in self._places.items()
            if (ahead := (other_x - x) * dx + (other_y - y) * dy) > 1
        }
        return min(costs, key=costs.__getitem__, default=start)
