"""The second half of a lesson's check: the audit of its marking, and the runs that were marked wrongly."""

from functools import partial

from PySide6.QtWidgets import QApplication, QFrame, QProgressBar

from signalbox.audit import AuditReport, audit
from signalbox.audit.flaws import Flaw, FlawKind
from signalbox.gui.editors.common.run_dialog import RunDialog
from signalbox.gui.kit.background import JobWatcher
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row
from signalbox.i18n import joined, text
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import Lesson
from signalbox.training.playing import Player

RUNS = 600
ROUND = 100
"""Short, so that the bar moves."""


class AuditPanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._audited: Lesson | None = None
        self.report: AuditReport | None = None
        self.verdict = Label()
        self.flaws = RowTable(text("Runs that were marked wrongly"), Rows(("", "")), wrap=True)
        self.flaws.horizontalHeader().hide()
        self.progress = QProgressBar(maximum=RUNS, textVisible=False)
        self.stop, self.watch = Button(text("Stop the audit")), Button(text("Watch this run"))
        self.copy = Button(text("Copy its script"), tip=text("“signalbox grade” plays it again."))
        self.work = JobWatcher(self)
        self.setLayout(column(self.verdict, self.flaws, row(self.progress, self.stop, self.watch, self.copy, STRETCH)))
        self.work.progressed.connect(self.progress.setValue)
        self.work.done.connect(self._present)
        self.stop.clicked.connect(self.work.cut_short)
        self.flaws.selectionModel().currentRowChanged.connect(self._arrange)
        self.flaws.activated.connect(self._watch)
        self.watch.clicked.connect(self._watch)
        self.copy.clicked.connect(self._copy)
        self._arrange()

    def start(self, lesson: Lesson) -> None:
        """Under the standard rules, since a rule that a school has switched off explains no hazard."""
        self._audited, self.report = lesson, None
        self.progress.setValue(0)
        self.verdict.say(text("Careless and eccentric trainees are now playing it, to check its marking…"), "muted")
        run = partial(audit, lesson, RUNS, 0, longest_round=ROUND)
        self.work.start_stoppable(lambda progress, cancelled: run(lambda done, _: progress(done), cancelled))
        self._arrange()

    def clear(self) -> None:
        self.work.abandon()
        self._audited = self.report = None
        self._arrange()

    @property
    def _chosen(self) -> Flaw | None:
        index = self.flaws.currentIndex().row()
        return self.report.flaws[index] if self.report and 0 <= index < len(self.report.flaws) else None

    def _present(self, report: AuditReport) -> None:
        self.report = report
        if report.flaws:
            words, role = text("The program marks some runs of this lesson wrongly. Please report them."), "refusal"
        elif report.cancelled:
            words, role = text("The audit was stopped before its end."), "muted"
        else:
            words, role = text("The audit found no fault in the marking."), "done"
        self.verdict.say(joined((words, report.summary), " "), role)
        self.flaws.present([(flaw.symptom.kind.label, flaw.symptom.message) for flaw in report.flaws])
        self.flaws.fit_columns()
        self.flaws.selectRow(0)
        self._arrange()

    def _arrange(self) -> None:
        found, chosen = bool(self.report and self.report.flaws), self._chosen
        self.setVisible(self._audited is not None)
        self.progress.setVisible(self.work.busy)
        self.stop.setVisible(self.work.busy)
        for widget in (self.flaws, self.watch, self.copy):
            widget.setVisible(found)
        self.copy.setEnabled(chosen is not None)
        # It would take the window down with it.
        self.watch.setEnabled(chosen is not None and chosen.symptom.kind is not FlawKind.CRASH)

    def _watch(self) -> None:
        if self._audited and (flaw := self._chosen) and self.watch.isEnabled():
            player = Player(Attempt(self._audited, flaw.seed))
            player.play_through(flaw.actions)
            RunDialog(player.attempt, flaw.symptom.message, self).open()

    def _copy(self) -> None:
        if self.report and (flaw := self._chosen):
            QApplication.clipboard().setText(flaw.script(self.report.lesson))
