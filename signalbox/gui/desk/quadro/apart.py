"""The quadro in a window of its own, for a second monitor."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QFrame, QWidget

from signalbox.gui.kit.full_screen import add_full_screen_key, toggle_full_screen
from signalbox.gui.kit.widgets import STRETCH, Button, column, row
from signalbox.i18n import text


class QuadroWindow(QFrame):
    return_wanted = Signal()

    def __init__(self, desk: QWidget, quadro: QWidget, tools: list[Button]) -> None:
        super().__init__(desk, Qt.WindowType.Window)
        self.setWindowTitle("Quadro luminoso")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.full, self.back = Button(text("Full screen (F11)"), "flat"), Button(text("Back to the desk"), "flat")
        box = column(row(*tools, STRETCH, self.full, self.back, margin=3), quadro, spacing=0)
        box.setStretch(1, 1)
        self.setLayout(box)
        self.full.clicked.connect(lambda: toggle_full_screen(self))
        self.back.clicked.connect(self.return_wanted)
        add_full_screen_key(self)
        other = next((screen for screen in desk.screen().virtualSiblings() if screen is not desk.screen()), None)
        room = (other or desk.screen()).availableGeometry()
        self.setGeometry(room.adjusted(40, 60, -40, -40 if other else -room.height() // 2))

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous():
            self.return_wanted.emit()
