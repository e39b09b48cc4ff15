"""Opening the window, or the console by itself. Qt is imported only once it is known that it can start."""

import logging
import os
import signal
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from signalbox.gui.app.display import obstacle
from signalbox.log import start_log

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from signalbox.gui.app.main_window import MainWindow
    from signalbox.gui.kit.preferences import Preferences

CANNOT_START = 2

_log = logging.getLogger(__name__)


def new_application() -> "QApplication":
    # Charts bring in numpy, which would start a thread on each core for algebra that is never done.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's own handler would not run until Qt next called into Python, and would then only print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    from PySide6.QtWidgets import QApplication

    from signalbox.gui.app.error_report import log_qt_messages
    from signalbox.gui.kit.artwork import application_icon
    from signalbox.gui.kit.theme import apply_theme

    log_qt_messages()
    application = QApplication(["signalbox"])
    application.setWindowIcon(application_icon())
    apply_theme(application)
    return application


def _refuse(reason: object) -> int:
    _log.error("Cannot start: %s", reason)
    print(reason, file=sys.stderr)
    return CANNOT_START


def launch(language: str | None, file: Path | None = None) -> int:
    """Run until the window is closed, and return the exit status."""
    start_log("window")
    if reason := obstacle():
        return _refuse(reason)
    application = new_application()

    from signalbox.gui.app.error_report import ErrorReporter
    from signalbox.gui.app.startup_window import StartupWindow

    window = StartupWindow(language, file)
    ErrorReporter(window, window.attempt, window.save_attempt).install()
    window.show()
    return application.exec()


def launch_console(language: str | None, port: int | None) -> int:
    """Run until the console is closed, and return the exit status. Raises InputError."""
    start_log("console")
    if reason := obstacle():
        return _refuse(reason)
    application = new_application()

    from signalbox.classroom.transport import NetworkError
    from signalbox.gui.app.error_report import ErrorReporter
    from signalbox.gui.classroom.console_window import ConsoleWindow
    from signalbox.gui.classroom.host import Host
    from signalbox.gui.classroom.trials import Trials
    from signalbox.gui.kit.preferences import Preferences
    from signalbox.gui.kit.settings import UserSettings

    preferences = Preferences(UserSettings(), language, application)
    try:
        host = Host(port=port)
    except NetworkError as error:
        return _refuse(error.cause)
    window = ConsoleWindow(host, preferences)
    Trials(window, partial(_main_window, preferences))
    ErrorReporter(window, lambda: None, lambda: None).install()
    window.show()
    return application.exec()


def _main_window(preferences: "Preferences") -> "MainWindow":
    from signalbox.gui.app.main_window import MainWindow

    return MainWindow(preferences=preferences)
