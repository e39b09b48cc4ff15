"""A replay in a window of its own, so that it can go on the projector while the console stays with the instructor."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.full_screen import add_full_screen_key, toggle_full_screen
from signalbox.gui.kit.widgets import Button, column
from signalbox.gui.review.debrief import DebriefScreen
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import text, tr


class Projector(QWidget):
    def __init__(self, parent: QWidget, recorded: RecordedAttempt) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.retranslate()
        self.debrief = debrief = DebriefScreen(recorded)
        self.full_screen = Button(text("Full screen (F11)"))
        debrief.branch.hide()
        debrief.bar.addWidget(self.full_screen)
        self.setLayout(column(debrief))
        self.resize(parent.size())
        debrief.left.connect(self.close)
        self.full_screen.clicked.connect(lambda: toggle_full_screen(self))
        add_full_screen_key(self)

    def retranslate(self) -> None:
        self.setWindowTitle(tr("Replay"))
