"""What happens at an error that nobody foresaw: the attempt is saved, and a report is offered for copying."""

import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from tempfile import mkdtemp
from typing import TYPE_CHECKING

from PySide6.QtCore import QMessageLogContext, QObject, QSize, Qt, QtMsgType, Signal, qInstallMessageHandler, qVersion
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from signalbox.gui.help.about import name_and_version
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, size_to_screen
from signalbox.home import home_folder
from signalbox.i18n import Text, text, tr
from signalbox.log import log_tail, without_secrets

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
            files = _files_of(self._attempt())
        report = _report(error, files.get("actions.txt", ""))
        _log.error("Unexpected error in %s", name_and_version(), exc_info=error)
        if sys.stderr:
            print(report, file=sys.stderr)
        outcome = _keep({"report.txt": report, **files})
        if not (self.dialog and self.dialog.isVisible()):
            self.dialog = ErrorReportDialog(QApplication.activeModalWidget() or self._window, outcome, report)
            self.dialog.finished.connect(self._forget_dialog)
            self.dialog.destroyed.connect(self._forget_dialog)
            self.dialog.open()

    def _forget_dialog(self) -> None:
        self.dialog = None


def _files_of(attempt: "Attempt | None") -> dict[str, str]:
    """Enough to play it again with `signalbox grade` or `signalbox run`."""
    if attempt is None:
        return {}
    files = {"actions.txt": f"# {attempt.subject.id} --seed {attempt.seed}\n{attempt.script()}"}
    files["layout.toml"] = attempt.layout.content
    return files | ({"lesson.toml": attempt.lesson.content} if attempt.lesson else {})


def _report(error: BaseException, actions: str) -> str:
    system = f"{name_and_version()}, Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
    trace, tail = without_secrets("".join(traceback.format_exception(error)).strip()), log_tail()
    return "\n\n".join(filter(None, (system, trace, actions, tail and f"The end of the log:\n{tail}")))


def _keep(files: dict[str, str]) -> Text:
    try:
        (reports := home_folder() / "reports").mkdir(parents=True, exist_ok=True)
        folder = Path(mkdtemp(prefix=f"{datetime.now():%Y-%m-%d-%H%M%S}-", dir=reports))
        for name, content in files.items():
            (folder / name).write_text(content, encoding="utf-8", errors="backslashreplace")
    except OSError as error:
        return text("The report could not be saved ({cause}), so copy it before you close this.", cause=error.strerror)
    if len(files) > 1:
        return text("Your attempt and this report are saved in {folder}", folder=folder)
    return text("This report is saved in {folder}", folder=folder)


class ErrorReportDialog(QDialog):
    def __init__(self, parent: QWidget, outcome: Text, report: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Something went wrong"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.outcome = Label(outcome, "strong")
        self.report = QPlainTextEdit(report, readOnly=True)
        self.report.setAccessibleName(tr("Report of the error"))
        self.copy, close = Button(text("Copy the report"), "primary"), Button(text("Close"))
        advice = text(
            "The fault is the program's, not yours. Give the report to your instructor or to whoever looks after "
            "Signalbox; nothing is sent by itself. You can carry on, but start Signalbox again if it behaves oddly."
        )
        heading = Label(text("Something went wrong"), "heading")
        buttons = row(STRETCH, self.copy, close)
        self.setLayout(column(heading, Label(advice), self.outcome, self.report, buttons, margin=16, spacing=10))
        size_to_screen(self, QSize(720, 440))
        self.copy.setFocus()
        self.copy.clicked.connect(self._copy)
        close.clicked.connect(self.reject)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.report.toPlainText())
        self.copy.say(text("Copied"))
