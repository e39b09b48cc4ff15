"""Opening the console by itself. Qt is imported only once it is known that it can start."""

import sys

from signalbox.gui.display import obstacle
from signalbox.gui.launch import CANNOT_START, new_application, settle


def launch_console(language: str | None, port: int | None) -> int:
    """Run until the console is closed, and return the exit status. Raises InputError."""
    if reason := obstacle():
        print(reason, file=sys.stderr)
        return CANNOT_START
    application = new_application()

    from signalbox.classroom.transport import NetworkError
    from signalbox.gui.classroom.console_window import ConsoleWindow
    from signalbox.gui.classroom.host import Host
    from signalbox.gui.first_day.mishap import Mishaps
    from signalbox.gui.preferences import Preferences
    from signalbox.gui.settings import Settings

    preferences = Preferences(Settings(), language, application)
    try:
        host = Host(port=port)
    except NetworkError as error:
        print(error.cause, file=sys.stderr)
        return CANNOT_START
    window = ConsoleWindow(host, preferences)
    Mishaps(window, lambda: None, lambda: None).install()
    window.show()
    settle()
    return application.exec()
