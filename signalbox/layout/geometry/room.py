"""Which parts of the board are already taken."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from signalbox.layout.geometry.shapes import Box, Footprint
from signalbox.layout.model.track import Point

CELL = 64
CLEARANCE = 1.5


class Room:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Footprint]] = defaultdict(list)
        self._taken: list[Box] = []

    @property
    def extent(self) -> Box:
        lefts, tops, rights, bottoms = zip(*self._taken, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def take(self, footprint: Footprint) -> None:
        self._taken.append(footprint.box)
        for cell in _cells_under(footprint.box):
            self._cells[cell].append(footprint)

    def is_free(self, footprint: Footprint) -> bool:
        left, top, right, bottom = footprint.box
        for cell in _cells_under(footprint.box):
            for other in self._cells.get(cell, ()):
                # Nearly all miss, and a large board asks this tens of thousands of times.
                box = other.box
                if left < box[2] and box[0] < right and top < box[3] and box[1] < bottom and footprint.overlaps(other):
                    return False
        return True

    def take_first(self, boxes: Iterable[Box]) -> Box | None:
        """Take the first of these boxes that stands clear of everything."""
        for box in boxes:
            if self.is_free(Footprint(box.grown(CLEARANCE))):
                self.take(Footprint(box))
                return box
        return None


def boxes_near(wanted: Point, width: float, height: float, reach: int) -> Iterator[Box]:
    """Boxes ever farther from a wanted centre."""
    return (Box.centred((wanted[0] + dx, wanted[1] + dy), width, height) for dx, dy in _offsets(reach))


@cache
def _offsets(reach: int) -> list[Point]:
    steps = range(-(reach // 3) * 3, reach + 1, 3)

    def cost(offset: Point) -> float:
        # Sliding along a track keeps a label with it; moving across soon hands it to the next track.
        return float(offset[0] ** 2 + (1.6 * offset[1]) ** 2)

    return sorted(((dx, dy) for dx in steps for dy in steps if cost((dx, dy)) <= reach**2), key=cost)


def _cells_under(box: Box) -> list[tuple[int, int]]:
    rows = range(int(box.top // CELL), int(box.bottom // CELL) + 1)
    return [(column, row) for column in range(int(box.left // CELL), int(box.right // CELL) + 1) for row in rows]
