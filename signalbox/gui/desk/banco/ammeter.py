"""The ammeter, whose needle kicks while points run."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter

from signalbox.gui.desk.banco.control import Control
from signalbox.gui.desk.quadro.reading import Wired
from signalbox.gui.kit.artwork import INK, Art, draw_art, pen
from signalbox.i18n import tr

FRAME_MS = 33
PIVOT = QPointF(60, 78)
WINDOW = QRectF(9, 9, 101, 66)
NEEDLE_LENGTH = 59
SWING_DEGREES = 90
SPRING, DAMPING = 0.22, 0.72


class Ammeter(Control):
    def __init__(self, railway: Wired) -> None:
        super().__init__(railway, 120, 104)
        self.deflection = 0.0
        """From 0 at rest to 1 at full scale."""
        self._speed = 0.0
        self._mover = QTimer(self, interval=FRAME_MS)
        self._mover.timeout.connect(self._swing)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.unsetCursor()

    def name(self) -> str:
        return tr("Ammeter")

    def explanation(self) -> list[str]:
        return [tr("Points are running.") if self.look() else tr("No points are running.")]

    def look(self) -> float:
        wires = self.plant.wires
        # The scale closes up toward its top, so one machine shows well and a dozen stay on it.
        return 0.95 * (1 - 0.6**wires.motors_running) if wires.powered else 0

    def refresh(self, beat: bool) -> None:
        super().refresh(beat)
        if self.deflection != self.look() and not self._mover.isActive():
            self._mover.start()

    def paint_face(self, painter: QPainter) -> None:
        draw_art(painter, Art.AMMETER, self.face)
        angle = math.radians((self.deflection - 0.5) * SWING_DEGREES)
        painter.setClipRect(WINDOW)
        painter.setPen(pen(INK, 1.6))
        painter.drawLine(PIVOT, PIVOT + QPointF(math.sin(angle), -math.cos(angle)) * NEEDLE_LENGTH)

    def _swing(self) -> None:
        error = self.look() - self.deflection
        self._speed = (self._speed + SPRING * error) * DAMPING
        self.deflection = min(max(self.deflection + self._speed, -0.02), 1.02)
        if abs(error) < 0.004 and abs(self._speed) < 0.004:
            self.deflection, self._speed = self.look(), 0
            self._mover.stop()
        self.update()
