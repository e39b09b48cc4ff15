"""Opening the window. Qt is imported only once it is known that it can start."""

import gc
import os
import signal
import sys

from signalbox.gui.display import obstacle

CANNOT_START = 2
# At Python's usual 700, collecting takes a tenth of the start, and finds nothing.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def launch(language: str | None) -> int:
    """Run until the window is closed, and return the exit status."""
    if reason := obstacle():
        print(reason, file=sys.stderr)
        return CANNOT_START

    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    # shapely brings in numpy, which would start a thread on each core for algebra that is never done.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from PySide6.QtWidgets import QApplication

    from signalbox.gui.artwork import application_icon
    from signalbox.gui.first_day.mishap import Mishaps
    from signalbox.gui.lobby.frame import Frame
    from signalbox.gui.theme import apply_theme

    application = QApplication(["signalbox"])
    application.setWindowIcon(application_icon())
    apply_theme(application)
    window = Frame(language)
    Mishaps(window, window.attempt, window.save_attempt).install()
    window.show()
    # Python's own handler would not run until Qt next called into Python, and would then only print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()
