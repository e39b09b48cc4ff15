"""What is in view while the course is being read."""

from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QWidget

from signalbox.gui.help.about import LIMITS
from signalbox.gui.home.title_bar import title_bar
from signalbox.gui.kit.background import opening
from signalbox.gui.kit.widgets import STRETCH, Label, column, framed, set_role
from signalbox.i18n import text

READING = text("Reading the stations and your records…")


class LoadingScreen(QWidget):
    """It is laid out as the start screen is, so that little moves when that takes its place."""

    def __init__(self, file: Path | None = None) -> None:
        super().__init__()
        self.doing = Label(opening(file.name) if file else READING, "muted")
        meter = QProgressBar(maximum=0, textVisible=False)
        meter.setFixedHeight(8)
        meter.setAccessibleName(self.doing.text())
        set_role(meter, "meter")
        standing = framed(column(STRETCH, self.doing, meter, margin=10, spacing=4), "card")
        standing.setFixedHeight(86)
        page = column(standing, STRETCH, Label(LIMITS, "muted"), spacing=12)
        page.setContentsMargins(28, 14, 28, 10)
        page.setStretch(1, 1)
        self.setLayout(column(title_bar(), page, spacing=0))
