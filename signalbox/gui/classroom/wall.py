"""Every desk at once, each as large as the window allows."""

import math

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from signalbox.classroom.pupil import Pupil
from signalbox.gui.classroom.tile import Tile
from signalbox.gui.kit.widgets import set_role

GAP_PX = 5
SMALLEST = 150, 104
LARGEST = 520, 300
SHAPE = 1.5
# Painting forty at once would keep a click, or an order, waiting.
PAINTED_AT_ONCE, PAINT_EVERY_MS = 4, 25


def grid_for(count: int, width: int, height: int) -> tuple[int, int, int]:
    """How many across, and the width and height of each. They scroll only when they can be no smaller."""

    def cell(across: int) -> tuple[int, int]:
        down = math.ceil(count / across)
        return (width - GAP_PX) // across - GAP_PX, (height - GAP_PX) // down - GAP_PX

    most = max(min((width - GAP_PX) // (SMALLEST[0] + GAP_PX), count), 1)
    across = max(range(1, most + 1), key=lambda across: min(cell(across)[0], cell(across)[1] * SHAPE))
    wide, high = cell(across)
    if high < SMALLEST[1]:
        across = most
        wide, high = cell(most)
    wide = min(wide, LARGEST[0])
    return across, wide, max(min(high, LARGEST[1], round(wide / 1.2)), SMALLEST[1])


class Wall(QScrollArea):
    opened = Signal(object)
    """Carries the Pupil."""
    menu_wanted = Signal(object, QPoint)
    toggled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.tiles: dict[Pupil, Tile] = {}
        self._stale: dict[Pupil, None] = {}
        self._painter = QTimer(self, interval=PAINT_EVERY_MS)
        self._painter.timeout.connect(self._paint_some)
        self._ground = QWidget()
        self._ground.setObjectName("scrolled")
        set_role(self, "plain")
        self.setWidget(self._ground)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @property
    def ticked(self) -> list[Pupil]:
        return [pupil for pupil, tile in self.tiles.items() if tile.ticked]

    def tick_only(self, pupils: list[Pupil]) -> None:
        for pupil, tile in self.tiles.items():
            tile.tick(pupil in pupils)

    def refresh(self, pupils: list[Pupil], names_hidden: bool) -> None:
        """A desk keeps its place whatever happens on it, so that it is not moved from under the pointer."""
        if pupils != list(self.tiles):
            for gone in self.tiles.keys() - pupils:
                self.tiles.pop(gone).deleteLater()
            self.tiles = {pupil: self.tiles.get(pupil) or self._tile(pupil) for pupil in pupils}
            self._arrange()
        if self.isVisible():
            self._stale |= {pupil: None for pupil, tile in self.tiles.items() if tile.refresh(names_hidden)}
            if self._stale and not self._painter.isActive():
                self._painter.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _paint_some(self) -> None:
        for pupil in list(self._stale)[:PAINTED_AT_ONCE]:
            del self._stale[pupil]
            if pupil in self.tiles:
                self.tiles[pupil].update()
        if not self._stale:
            self._painter.stop()

    def _tile(self, pupil: Pupil) -> Tile:
        tile = Tile(pupil, self._ground)
        tile.opened.connect(self.opened)
        tile.menu_wanted.connect(self.menu_wanted)
        tile.toggled.connect(self.toggled)
        tile.show()
        return tile

    def _arrange(self) -> None:
        room, count = self.viewport().size(), max(len(self.tiles), 1)
        across, wide, high = grid_for(count, room.width(), room.height())
        for index, tile in enumerate(self.tiles.values()):
            down, along = divmod(index, across)
            tile.setGeometry(GAP_PX + along * (wide + GAP_PX), GAP_PX + down * (high + GAP_PX), wide, high)
        self._ground.resize(room.width(), GAP_PX + math.ceil(count / across) * (high + GAP_PX))
