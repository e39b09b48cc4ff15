"""Which part of the grid the canvas shows."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QSize

from signalbox.layout.model.track import Point

FIRST_SCALE, LARGEST_FITTED_SCALE = 17.0, 24.0
SMALLEST_SCALE, LARGEST_SCALE = 0.004, 160.0
MARGIN_PX = 56


@dataclass(frozen=True, slots=True)
class CanvasView:
    centre: Point = (25, 3)
    scale: float = FIRST_SCALE
    """Pixels to a square of the grid."""
    width: int = 1
    height: int = 1

    def pixel(self, place: Point) -> QPointF:
        x, y = ((part - middle) * self.scale for part, middle in zip(place, self.centre, strict=True))
        return QPointF(x + self.width / 2, y + self.height / 2)

    def place(self, pixel: QPointF) -> Point:
        x, y = self.centre
        return x + (pixel.x() - self.width / 2) / self.scale, y + (pixel.y() - self.height / 2) / self.scale

    def bounds(self, margin_px: float = 0) -> tuple[float, float, float, float]:
        corners = QPointF(-margin_px, -margin_px), QPointF(self.width + margin_px, self.height + margin_px)
        return *self.place(corners[0]), *self.place(corners[1])

    def shows(self, place: Point, margin_px: float = 0) -> bool:
        left, top, right, bottom = self.bounds(margin_px)
        return left <= place[0] <= right and top <= place[1] <= bottom

    def resized(self, size: QSize) -> "CanvasView":
        return replace(self, width=size.width(), height=size.height())

    def panned(self, by: QPointF) -> "CanvasView":
        return replace(self, centre=(self.centre[0] - by.x() / self.scale, self.centre[1] - by.y() / self.scale))

    def zoomed(self, factor: float, about: QPointF) -> "CanvasView":
        closer = replace(self, scale=min(max(self.scale * factor, SMALLEST_SCALE), LARGEST_SCALE))
        return closer.panned(about - closer.pixel(self.place(about)))

    def fitted(self, bounds: tuple[float, float, float, float] | None) -> "CanvasView":
        if bounds is None:
            return CanvasView(width=self.width, height=self.height)
        left, top, right, bottom = bounds
        across, down = (max(side - 2 * MARGIN_PX, 20) for side in (self.width, self.height))
        scale = min(across / max(right - left, 1), down / max(bottom - top, 1), LARGEST_FITTED_SCALE)
        return replace(self, centre=((left + right) / 2, (top + bottom) / 2), scale=max(scale, SMALLEST_SCALE))
