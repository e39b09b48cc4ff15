"""Where the parts of the desk were left: its dividers, and the quadro if that has a window of its own."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QBoxLayout, QMenu, QSplitter, QWidget

from signalbox.gui.desk.quadro.apart import QuadroWindow
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.zoom import zoom_buttons
from signalbox.gui.kit.settings import Switch, UserSettings
from signalbox.gui.kit.widgets import add_switch, column, framed
from signalbox.i18n import text

_WINDOW = "quadro-geometry"


class Arrangement(QObject):
    def __init__(self, desk: QWidget, quadro: Quadro, settings: UserSettings) -> None:
        super().__init__(desk)
        self._desk, self._quadro, self._settings = desk, quadro, settings
        self._home: QBoxLayout = column(quadro)
        self.holder = framed(self._home)
        """The quadro's place on the desk."""
        self.apart: QuadroWindow | None = None
        self._dividers: dict[str, QSplitter] = {}
        desk.installEventFilter(self)

    def remember(self, **dividers: QSplitter) -> None:
        self._dividers = dividers
        for name, splitter in dividers.items():
            splitter.splitterMoved.connect(partial(self._keep_divider, name))
        self._restore_dividers()

    def add_entry(self, menu: QMenu) -> None:
        apart = self.apart is not None
        add_switch(menu, text("Quadro in its own window"), apart, partial(self.choose, not apart))

    def choose(self, apart: bool) -> None:
        self._settings.turn(Switch.QUADRO_APART, apart)
        self._place(apart)

    def favour_the_quadro(self) -> None:
        if not self.apart:
            self._dividers["instrument"].setSizes([self._desk.height(), 1, 1])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # The second window comes and goes with the desk, but stays when the desk is only minimised.
        if event.type() == QEvent.Type.Show and not event.spontaneous():
            QTimer.singleShot(0, self, self._take_up)
        elif event.type() == QEvent.Type.Hide and not event.spontaneous() and self.apart:
            self._settings.keep_arrangement(_WINDOW, self.apart.saveGeometry())
            self.apart.hide()
        return False

    def _take_up(self) -> None:
        if self._desk.isVisible():
            self._place(self._settings.is_on(Switch.QUADRO_APART))

    def _place(self, apart: bool) -> None:
        if apart and not self.apart:
            self.apart = QuadroWindow(self._desk, self._quadro, zoom_buttons(self._quadro))
            self.apart.restoreGeometry(self._settings.arrangement(_WINDOW))
            self.apart.return_wanted.connect(partial(self.choose, False))
            self.apart.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            self._share_the_room()
        elif self.apart and not apart:
            self._settings.keep_arrangement(_WINDOW, self.apart.saveGeometry())
            self._home.addWidget(self._quadro)
            self.apart.hide()
            self.apart.deleteLater()
            self.apart = None
            self._share_the_room()
        if self.apart:
            self.apart.show()

    def _share_the_room(self) -> None:
        """Without the quadro, the banco has its height."""
        self.holder.setHidden(self.apart is not None)
        height = self._dividers["instrument"].height()
        self._dividers["instrument"].setSizes([1, height * 3 // 5, height // 3] if self.apart else [height, 250, 90])
        self._restore_dividers()

    def _key(self, name: str) -> str:
        return f"divider-{name}-apart" if self.apart else f"divider-{name}"

    def _keep_divider(self, name: str, *_: int) -> None:
        self._settings.keep_arrangement(self._key(name), self._dividers[name].saveState())

    def _restore_dividers(self) -> None:
        for name, splitter in self._dividers.items():
            splitter.restoreState(self._settings.arrangement(self._key(name)))
