"""The program's name, at the top of the start screen and of the loading screen before it."""

from PySide6.QtWidgets import QFrame, QLabel

from signalbox.gui.help.about import TAGLINE
from signalbox.gui.kit.artwork import application_icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, column, framed, row


def title_bar(*buttons: Button) -> QFrame:
    emblem = QLabel()
    emblem.setPixmap(application_icon().pixmap(48, 48))
    name = column(Label("Signalbox", "title"), ElidedLabel(TAGLINE, "muted"), spacing=0)
    parts = row(emblem, name, *buttons, spacing=6)
    parts.setStretch(1, 1)
    parts.setContentsMargins(20, 14, 20, 14)
    return framed(parts, "bar")
