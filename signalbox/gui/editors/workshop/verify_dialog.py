"""Verifying a station: its progress, what was and was not covered, and any violation played on the panel."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from functools import partial
from html import escape

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QProgressBar, QTextBrowser, QWidget

from signalbox.gui.editors.common.run_dialog import RunDialog
from signalbox.gui.kit.background import JobWatcher
from signalbox.gui.kit.dialogs import save_as
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, framed, row, size_to_screen
from signalbox.i18n import joined, text, tr
from signalbox.layout.loading import Layout
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player
from signalbox.verification.report import VerificationReport
from signalbox.verification.running import verify

FIRST_SIZE = QSize(920, 640)
STEPS = 1000


def _verify(layout: Layout, progress: Callable[[float], object], cancelled: Callable[[], bool]) -> VerificationReport:
    run = partial(verify, layout, lambda done, total: progress(done / max(total, 1)), cancelled)
    try:
        return run()
    except (OSError, BrokenExecutor):
        # A school's computer may not let a program start other processes.
        return run(workers=1)


class VerifyDialog(QDialog):
    def __init__(self, layout: Layout, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Verify"))
        self.report: VerificationReport | None = None
        self.verdict = Label(
            text("Trying the interlocking under every order of events. A large station takes minutes.")
        )
        self.progress = QProgressBar(maximum=0)
        self.violations = RowTable(text("Violations"), Rows((text("Article"), text("What is wrong"))), wrap=True)
        self.coverage = QTextBrowser()
        self.coverage.setAccessibleName(tr("What was and was not covered"))
        self.cancel, self.dismiss = Button(text("Cancel")), Button(text("Close"))
        self.replay, self.save = Button(text("Replay on the panel"), "primary"), Button(text("Save the report…"))
        page = framed(column(self.coverage, margin=8), "card")
        buttons = row(self.replay, self.save, STRETCH, self.cancel, self.dismiss)
        heading = Label(text("Verification of {station}", station=layout.name), "heading")
        whole = column(heading, self.verdict, self.progress, self.violations, page, buttons, margin=14, spacing=8)
        whole.setStretchFactor(self.violations, 2)
        whole.setStretchFactor(page, 3)
        self.setLayout(whole)
        size_to_screen(self, FIRST_SIZE)
        for widget in (self.violations, self.replay, self.save, self.dismiss):
            widget.hide()

        self.work = JobWatcher(self)
        self.work.progressed.connect(self._advance)
        self.work.done.connect(self._present)
        self.cancel.clicked.connect(self._cancel)
        self.dismiss.clicked.connect(self.reject)
        self.finished.connect(self.work.abandon)
        self.replay.clicked.connect(self._replay)
        self.violations.activated.connect(self._replay)
        self.save.clicked.connect(self._save)
        self.work.start_stoppable(partial(_verify, layout))

    def _advance(self, share: float) -> None:
        self.progress.setMaximum(STEPS)
        self.progress.setValue(round(STEPS * share))

    def _cancel(self) -> None:
        self.cancel.setEnabled(False)
        self.work.cut_short()

    def _present(self, report: VerificationReport) -> None:
        self.report = report
        self.verdict.say(report.verdict, "refusal" if report.violations else "done" if report.complete else "spoken")
        missed = text("The full railway did not repeat this: it needs a timing that the replay misses.")
        rows = [(v.source, v.message if v.replays else joined((v.message, missed), " ")) for v in report.violations]
        self.violations.present(rows)
        self.violations.fit_columns()
        self.violations.selectRow(0)
        sections = (
            (tr("Covered"), report.covered),
            (tr("Not covered"), report.not_covered),
            (tr("Left out, because something else stands for it"), report.reductions),
        )
        self.coverage.setHtml(
            "".join(
                f"<h4>{escape(heading)}</h4><ul>{''.join(f'<li>{escape(str(item))}</li>' for item in items)}</ul>"
                for heading, items in sections
                if items
            )
        )
        for widget in (self.progress, self.cancel):
            widget.hide()
        for widget in (self.save, self.dismiss, *((self.violations, self.replay) if rows else ())):
            widget.show()
        (self.replay if rows else self.dismiss).setFocus()

    def _replay(self) -> None:
        if self.report and self.report.violations:
            violation = self.report.violations[max(self.violations.currentIndex().row(), 0)]
            attempt = Attempt(self.report.layout)
            Player(attempt).play_through(violation.script)
            RunDialog(attempt, text("It ends like this: {what}", what=violation.message), self).open()

    def _save(self) -> None:
        if report := self.report:
            name = f"{tr('Verify')} {report.layout.name}"
            save_as(self, name, "txt", lambda: "".join(f"{line}\n" for line in report.lines()).encode("utf-8-sig"))
