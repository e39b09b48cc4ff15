"""What happens at an error that nobody foresaw: the attempt is saved, and a report is offered for copying."""

import logging
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import QMessageLogContext, QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QWidget

from signalbox.gui.help.about import name_and_version
from signalbox.gui.help.problem_report import ErrorReportDialog, files_of, keep_report, report_of
from signalbox.log import without_secrets

if TYPE_CHECKING:
    from signalbox.training.attempt import Attempt

MOST_QT_MESSAGES_KEPT = 200

_log = logging.getLogger(__name__)
_QT_LEVELS = {
    QtMsgType.QtDebugMsg: logging.DEBUG,
    QtMsgType.QtInfoMsg: logging.INFO,
    QtMsgType.QtWarningMsg: logging.WARNING,
}


def log_qt_messages() -> None:
    """As well as printing them. One that comes with every repaint is logged once."""
    seen: set[str] = set()

    def take(kind: QtMsgType, context: QMessageLogContext, words: str) -> None:
        if sys.stderr:
            with suppress(OSError):
                print(words, file=sys.stderr)
        if words not in seen:
            if len(seen) >= MOST_QT_MESSAGES_KEPT:
                seen.clear()
            seen.add(words)
            logging.getLogger("qt").log(_QT_LEVELS.get(kind, logging.ERROR), "%s", words)

    qInstallMessageHandler(take)


class ErrorReporter(QObject):
    _caught = Signal(object)

    def __init__(self, window: QWidget, attempt: "Callable[[], Attempt | None]", record: Callable[[], object]) -> None:
        """`attempt` gives the one at the desk, and `record` puts it in the trainee's records."""
        super().__init__(window)
        self._window, self._attempt, self._record = window, attempt, record
        self._seen: set[object] = set()
        self.dialog: ErrorReportDialog | None = None
        # Queued, since the error may come from another thread or from the middle of a repaint.
        self._caught.connect(self._handle, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = lambda kind, error, trace: self._caught.emit(error)
        threading.excepthook = lambda raised: self._caught.emit(raised.exc_value)

    def _handle(self, error: BaseException) -> None:
        # An error in a timer or a repaint comes again and again. The desk must stay usable, if only to leave it.
        place = type(error), *((frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__))
        if place in self._seen:
            return
        self._seen.add(place)
        # Whatever failed may fail again here, and each step is worth having without the others.
        with suppress(Exception):
            self._record()
        files: dict[str, str] = {}
        with suppress(Exception):
            from signalbox.records.transcript import Transcript

            files = files_of(Transcript.of(attempt)) if (attempt := self._attempt()) else {}
        report = report_of(
            without_secrets("".join(traceback.format_exception(error)).strip()), files.get("actions.txt", "")
        )
        _log.error("Unexpected error in %s", name_and_version(), exc_info=error)
        if sys.stderr:
            print(report, file=sys.stderr)
        outcome = keep_report({"report.txt": report, **files})
        if not (self.dialog and self.dialog.isVisible()):
            self.dialog = ErrorReportDialog(QApplication.activeModalWidget() or self._window, outcome, report)
            self.dialog.finished.connect(self._forget_dialog)
            self.dialog.destroyed.connect(self._forget_dialog)
            self.dialog.open()

    def _forget_dialog(self) -> None:
        self.dialog = None
