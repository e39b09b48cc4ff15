"""Opening the console by itself. Qt is imported only once it is known that it can start."""

import gc
import signal
import sys

from signalbox.gui.display import obstacle
from signalbox.gui.launch import CANNOT_START


def launch_console(language: str | None, port: int | None) -> int:
    """Run until the console is closed, and return the exit status. Raises InputError."""
    if reason := obstacle():
        print(reason, file=sys.stderr)
        return CANNOT_START

    from PySide6.QtWidgets import QApplication

    from signalbox.classroom.transport import NetworkError
    from signalbox.gui.artwork import application_icon
    from signalbox.gui.classroom.console_window import ConsoleWindow
    from signalbox.gui.classroom.host import Host
    from signalbox.gui.first_day.mishap import Mishaps
    from signalbox.gui.preferences import Preferences
    from signalbox.gui.settings import Settings
    from signalbox.gui.theme import apply_theme

    application = QApplication(["signalbox"])
    application.setWindowIcon(application_icon())
    apply_theme(application)
    preferences = Preferences(Settings(), language, application)
    try:
        host = Host(port=port)
    except NetworkError as error:
        print(error.cause, file=sys.stderr)
        return CANNOT_START
    window = ConsoleWindow(host, preferences)
    Mishaps(window, lambda: None, lambda: None).install()
    window.show()
    # Otherwise each full collection goes over all that was imported, and stops the console for a tenth of a second.
    gc.freeze()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()
