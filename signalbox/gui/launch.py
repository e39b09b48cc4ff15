"""Opening the window. Qt is imported only once it is known that it can start."""

import signal
import sys

from signalbox.gui.display import obstacle

CANNOT_START = 2


def launch(language: str | None) -> int:
    """Run until the window is closed, and return the exit status."""
    if reason := obstacle():
        print(reason, file=sys.stderr)
        return CANNOT_START

    from PySide6.QtWidgets import QApplication

    from signalbox.gui.artwork import application_icon
    from signalbox.gui.theme import apply_theme
    from signalbox.gui.window import Window

    application = QApplication(["signalbox"])
    application.setWindowIcon(application_icon())
    apply_theme(application)
    window = Window(language)
    window.show()
    # Python's own handler would not run until Qt next called into Python, and would then only print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()
