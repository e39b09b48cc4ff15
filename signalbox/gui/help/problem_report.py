"""A report of a fault of the program's: it is saved with the attempt, and offered for copying."""

import platform
from datetime import datetime
from pathlib import Path
from tempfile import mkdtemp
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from signalbox.gui.help.about import name_and_version
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, size_to_screen
from signalbox.home import home_folder
from signalbox.i18n import Text, text, tr
from signalbox.log import log_tail

if TYPE_CHECKING:
    from signalbox.records.transcript import Transcript


def files_of(transcript: "Transcript") -> dict[str, str]:
    """Enough to play it again with `signalbox grade` or `signalbox run`."""
    setup = transcript.setup
    heading = f"# {setup.lesson_id or setup.layout_id} --seed {setup.seed}\n# behaviour {transcript.behaviour}\n"
    texts = {"layout.toml": setup.layout, "lesson.toml": setup.lesson, "rules.toml": setup.rules}
    return {
        "actions.txt": heading + transcript.script(),
        **{name: content for name, content in texts.items() if content},
    }


def report_of(fault: str, actions: str) -> str:
    system = f"{name_and_version()}, Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
    tail = log_tail()
    return "\n\n".join(filter(None, (system, fault, actions, tail and f"The end of the log:\n{tail}")))


def keep_report(files: dict[str, str]) -> Text:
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
