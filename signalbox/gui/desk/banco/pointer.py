"""The pulsing ring that shows a trainee which control comes next."""

from PySide6.QtCore import QPointF, QRectF, Qt, QVariantAnimation
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.banco.control import Click
from signalbox.gui.desk.banco.levers import Lever
from signalbox.gui.kit.artwork import GUIDANCE, disc, faded, pen, rounded

PULSE_MS = 1100
REACH_PX = 8


class Ring(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.click: Click | None = None
        self._home = parent
        self._pulse = QVariantAnimation(self)
        # In whole steps, so that it is painted a dozen times a second and not sixty.
        self._pulse.setStartValue(0)
        self._pulse.setEndValue(12)
        self._pulse.setDuration(PULSE_MS)
        self._pulse.setLoopCount(-1)
        self._pulse.valueChanged.connect(self._pulsed)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def mark(self, click: Click | None) -> None:
        self.click = click
        # The control may be in a selector's list, which is a window of its own.
        self.setParent(click.widget.parentWidget() if click else self._home)
        self.setVisible(click is not None)
        if click:
            self.setGeometry(click.widget.geometry().adjusted(-REACH_PX, -REACH_PX, REACH_PX, REACH_PX))
            self.raise_()
            self._pulse.start()
        else:
            self._pulse.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.click:
            return
        share = self._pulse.currentTime() % PULSE_MS / PULSE_MS
        inner = QRectF(self.rect()).adjusted(REACH_PX - 1, REACH_PX - 1, 1 - REACH_PX, 1 - REACH_PX)
        spread = share * (REACH_PX - 3)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            wave = rounded(inner.adjusted(-spread, -spread, spread, spread), 8 + spread)
            painter.strokePath(wave, pen(faded(GUIDANCE, round(220 * (1 - share))), 4))
            painter.strokePath(rounded(inner, 8), pen(GUIDANCE, 2.6))
            if isinstance(self.click.widget, Lever):
                notch = QPointF(self.click.point) + QPointF(REACH_PX, REACH_PX)
                painter.strokePath(disc(notch, 0.17 * inner.width()), pen(GUIDANCE, 2))

    def _pulsed(self) -> None:
        self.update()
