"""The banco as a widget. It sends commands, and never changes the railway itself."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from signalbox.gui.desk.banco.buttons import RouteButton
from signalbox.gui.desk.banco.control import Click, Control
from signalbox.gui.desk.banco.keypad import KeypadKey
from signalbox.gui.desk.banco.plates import fit_out
from signalbox.gui.desk.banco.pointer import Ring
from signalbox.gui.desk.banco.surface import HEIGHT, SMALLEST_SCALE, Surface
from signalbox.gui.desk.quadro.reading import Wired
from signalbox.gui.kit.artwork import FLASH_MS
from signalbox.interlocking.commands import DeskCommand

SCROLL_BAR_PX = 12
_SCROLL_BAR_STYLE = f"""
QScrollBar {{ background: #2f3833; height: {SCROLL_BAR_PX}px; border: none }}
QScrollBar::handle {{ background: #c3cfc4; border-radius: 4px; margin: 2px; min-width: 40px }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0 }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none }}
"""


class Banco(QScrollArea):
    commanded = Signal(object)
    """Carries a DeskCommand."""

    def __init__(self, railway: Wired, only_watched: bool = False) -> None:
        """One that is only watched does not say how to work it."""
        super().__init__()
        plates = [replace(plate, hint=None) if only_watched else plate for plate in fit_out(railway)]
        self.controls = [control for plate in plates for control, _ in plate.controls]
        self._surface = Surface(plates)
        self.ring = Ring(self._surface)
        self._wanted: DeskCommand | None = None
        self._beat = self._fresh = True
        for control in self.controls:
            control.commanded.connect(self._send)
            control.adjusted.connect(self.refresh)
        self._flasher = QTimer(self, interval=FLASH_MS)
        self._flasher.timeout.connect(self._flash)
        self._flasher.start()
        self.setWidget(self._surface)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalScrollBar().setStyleSheet(_SCROLL_BAR_STYLE)
        self.setMinimumHeight(round(HEIGHT * SMALLEST_SCALE) + SCROLL_BAR_PX)
        self._arrange()
        self.setAccessibleName("Banco")
        self.refresh()

    @property
    def first_control(self) -> Control:
        """Where the keyboard starts: on the routes, and not on a sealed key that one Space would break."""
        reachable = [control for control in self.controls if control.focusPolicy() != Qt.FocusPolicy.NoFocus]
        return next((control for control in reachable if isinstance(control, RouteButton | KeypadKey)), reachable[0])

    def sizeHint(self) -> QSize:
        return QSize(1000, HEIGHT + SCROLL_BAR_PX)

    def refresh(self) -> None:
        self._fresh = True
        for control in self.controls:
            control.refresh(self._beat)
        self._point_the_way()

    def retranslate(self) -> None:
        self.setAccessibleName("Banco")
        for control in self.controls:
            control.retranslate()
        self._surface.update()

    def locate(self, command: DeskCommand) -> tuple[QWidget, QPoint, Qt.MouseButton]:
        """The next click that leads towards sending a command; ask again after each until it has been sent.

        Raises LookupError if no click does: the desk lacks the control, or the seal to be broken is broken already.
        """
        click = self._next_click(command)
        if click is None:
            raise LookupError(command)
        self._reveal(click)
        return click

    def highlight(self, command: DeskCommand | None) -> None:
        """Ring each control in turn on the way to a command, until the command is sent."""
        self._wanted = command
        self._point_the_way()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
        super().resizeEvent(event)
        self.ring.mark(None)
        self._point_the_way()

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar = self.horizontalScrollBar()
        bar.setValue(bar.value() - event.angleDelta().x() - event.angleDelta().y())

    def _arrange(self) -> None:
        fits = self._surface.fits(self.size())
        policy = Qt.ScrollBarPolicy.ScrollBarAlwaysOff if fits else Qt.ScrollBarPolicy.ScrollBarAlwaysOn
        self.setHorizontalScrollBarPolicy(policy)
        self._surface.arrange(self.size() - QSize(0, 0 if fits else SCROLL_BAR_PX))

    def _next_click(self, command: DeskCommand) -> Click | None:
        return next(filter(None, (control.next_click(command) for control in self.controls)), None)

    def _reveal(self, click: Click) -> None:
        if click.widget.parentWidget() is self._surface:
            self.ensureWidgetVisible(click.widget, 60, 0)

    def _point_the_way(self) -> None:
        click = self._next_click(self._wanted) if self._wanted else None
        if click != self.ring.click:
            self.ring.mark(click)
            if click:
                self._reveal(click)

    def _send(self, command: DeskCommand) -> None:
        if command == self._wanted:
            self._wanted = None
        self._fresh = False
        self.commanded.emit(command)
        # Whoever carried the command out has usually refreshed the banco already.
        if not self._fresh:
            self.refresh()

    def _flash(self) -> None:
        self._beat = not self._beat
        if self.isVisible():
            self.refresh()
