"""The entries of Help."""

from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QWidget

from signalbox.gui.help.about import show_about
from signalbox.gui.help.guide_window import open_help
from signalbox.gui.help.guides import Guide
from signalbox.gui.kit.widgets import add_entry
from signalbox.i18n import text

TOUR = text("Tour of the desk")


def add_help(menu: QMenu, asker: QWidget) -> None:
    for guide in Guide:
        add_entry(menu, guide.label, partial(open_help, asker, guide))
    add_entry(menu, text("About"), partial(show_about, asker))


def add_help_key(window: QWidget, guide: Guide = Guide.TRAINEE) -> None:
    QShortcut(QKeySequence("Shift+F1"), window).activated.connect(lambda: open_help(window, guide))
