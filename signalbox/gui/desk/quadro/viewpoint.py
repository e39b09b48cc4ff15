"""Which part of the board is in view, and how large."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

LARGEST_FIT = 2.2
LARGEST_ZOOM = 5.0


class Viewpoint:
    def __init__(self, board: QRectF) -> None:
        self._board = board
        self._window = QRectF(board)
        self._centre = board.center()
        self._chosen_scale: float | None = None
        """None until the user zooms: the whole board is then kept in view."""

    @property
    def fitted(self) -> bool:
        return self._chosen_scale is None

    @property
    def scale(self) -> float:
        return max(self._chosen_scale or 0, self._fitting_scale)

    @property
    def to_window(self) -> QTransform:
        shift = self._window.center() - self._centre * self.scale
        return QTransform(self.scale, 0, 0, self.scale, round(shift.x()), round(shift.y()))

    @property
    def to_board(self) -> QTransform:
        return self.to_window.inverted()[0]

    def resize(self, window: QRectF) -> None:
        self._window = window
        self.look_at(self._centre)

    def fit(self) -> None:
        self._chosen_scale = None
        self.look_at(self._centre)

    def zoom(self, factor: float, about: QPointF) -> None:
        """What is under a point of the window stays under it."""
        offset = about - self._window.center()
        held = self._centre + offset / self.scale
        scale = min(self.scale * factor, LARGEST_ZOOM)
        self._chosen_scale = scale if scale > self._fitting_scale * 1.001 else None
        self.look_at(held - offset / self.scale)

    def pan(self, pixels: QPointF) -> None:
        self.look_at(self._centre - pixels / self.scale)

    def look_at(self, centre: QPointF) -> None:
        """As near as can be without dragging the board out of view."""
        middle = self._board.center()
        spare_x = max(self._board.width() - self._window.width() / self.scale, 0) / 2
        spare_y = max(self._board.height() - self._window.height() / self.scale, 0) / 2
        self._centre = QPointF(
            min(max(centre.x(), middle.x() - spare_x), middle.x() + spare_x),
            min(max(centre.y(), middle.y() - spare_y), middle.y() + spare_y),
        )

    @property
    def _fitting_scale(self) -> float:
        width, height = max(self._window.width(), 1), max(self._window.height(), 1)
        return min(width / self._board.width(), height / self._board.height(), LARGEST_FIT)
