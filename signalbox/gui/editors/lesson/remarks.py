"""What is wrong with the lesson as she types, and what the demonstrator made of it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QFrame, QProgressBar

from signalbox.authoring.lesson.changing import set_keys
from signalbox.authoring.lesson.keys import Place
from signalbox.authoring.lesson.rehearsal import Rehearsal, rehearse
from signalbox.gui.editors.common.run_dialog import RunDialog
from signalbox.gui.editors.lesson import wording
from signalbox.gui.editors.lesson.audit_panel import AuditPanel
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.editors.station.wording import SEVERITIES
from signalbox.gui.kit.background import JobWatcher
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, set_role
from signalbox.i18n import joined, text
from signalbox.layout.documents import Row
from signalbox.rules.settings import RuleSettings
from signalbox.training.lesson import Lesson


class Leads(RowTable):
    """Rows that each lead to a part of the lesson."""

    followed = Signal(object, str)
    """Carries a Place and a key."""

    def __init__(self, name: object) -> None:
        super().__init__(name, Rows(("", "")), wrap=True)
        self._targets: list[tuple[Place, str]] = []
        self.horizontalHeader().hide()
        self.clicked.connect(self._follow)
        self.activated.connect(self._follow)

    def show_rows(self, rows: Sequence[tuple[Row, Place, str]]) -> None:
        self._targets = [(place, key) for _, place, key in rows]
        self.present([cells for cells, _, _ in rows])
        self.fit_columns()

    def _follow(self, index: QModelIndex) -> None:
        self.followed.emit(*self._targets[index.row()])


class Problems(Leads):
    MOST_SHOWN = 100

    def __init__(self, opened: OpenLesson) -> None:
        super().__init__(text("Problems"))
        self._opened = opened
        opened.changed.connect(self._list)

    def _list(self) -> None:
        rows = []
        for remark in self._opened.review.remarks[: self.MOST_SHOWN]:
            words = joined((wording.whereabouts(self._opened.entries, remark.place, remark.key), remark.message), ": ")
            rows.append(((SEVERITIES[remark.severity], words), remark.place, remark.key))
        self.show_rows(rows)


class CheckPanel(QFrame):
    def __init__(self, opened: OpenLesson) -> None:
        super().__init__()
        self._opened = opened
        self._checked: Lesson | None = None
        self._rules: RuleSettings | None = None
        self.rehearsal: Rehearsal | None = None
        self.verdict = Label(
            text("“Check” has the demonstrator play the lesson, to see that it can be passed."), "muted"
        )
        self.snags = Leads(text("What the check found"))
        self.progress = QProgressBar(maximum=100, textVisible=False)
        self.cancel, self.watch = Button(text("Cancel")), Button(text("Watch it play"))
        self.take_rules = Button(
            text("Tick the rules it applied"), tip=text("Add them to the rules that the lesson teaches.")
        )
        self.work, self.audit = JobWatcher(self), AuditPanel()
        set_role(self, "page")
        buttons = row(self.progress, self.cancel, self.watch, self.take_rules, STRETCH)
        self.setLayout(column(self.verdict, self.snags, buttons, self.audit, margin=10))
        self.work.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        self.work.done.connect(self._present)
        self.cancel.clicked.connect(partial(self._stop, text("The check was cancelled.")))
        self.watch.clicked.connect(self._watch)
        self.take_rules.clicked.connect(self._take_rules)
        opened.changed.connect(self._follow_edit)
        self._arrange()

    def check(self, lesson: Lesson, rules: RuleSettings) -> None:
        self._checked, self._rules, self.rehearsal = lesson, rules, None
        self.snags.show_rows([])
        self.audit.clear()
        self.progress.setValue(0)
        self.verdict.say(text("The demonstrator is playing the lesson…"), "muted")
        self.work.start_stoppable(partial(rehearse, lesson, rules))
        self._arrange()

    def abandon(self) -> None:
        self.work.abandon()
        self.audit.clear()

    def _stop(self, why: object) -> None:
        self.abandon()
        self._checked = None
        self.verdict.say(why, "muted")
        self._arrange()

    def _follow_edit(self) -> None:
        """What she is told stays, to be worked through; but it no longer vouches for the lesson."""
        checked, now = self._checked, self._opened.review.lesson
        if checked and not (now and now.layout is checked.layout and _scene(now) == _scene(checked)):
            self._stop(text("The lesson has changed since it was checked. Check it again."))
        self._arrange()

    def _present(self, rehearsal: Rehearsal) -> None:
        assert self._rules
        self.rehearsal, last, rules = rehearsal, rehearsal.runs[-1], self._rules.label
        if rehearsal.passable:
            words = text(
                "It can be passed: the demonstrator did so in {count} variations, with at least {score} ({rules}).",
                count=len(rehearsal.runs),
                score=min(run.attempt.result().score for run in rehearsal.runs),
                rules=rules,
            )
        else:
            words = text("The demonstrator could not pass it ({rules}). {run}:", rules=rules, run=last.variation)
        self.verdict.say(words, "done" if rehearsal.passable else "refusal")
        shown = next((run for run in rehearsal.runs if run.snags), last) if rehearsal.passable else last
        rows: list[tuple[Row, Place, str]] = [((snag.time, snag.message), snag.place, "") for snag in shown.snags]
        if rehearsal.passable and shown.snags and shown.seed:
            rows.insert(0, (("", shown.variation), (), ""))
        self.snags.show_rows(rows + [((text("Warning"), each.message), each.place, "") for each in rehearsal.warnings])
        if rehearsal.passable and self._checked:
            self.audit.start(self._checked)
        self._arrange()

    def _arrange(self) -> None:
        self.progress.setVisible(self.work.busy)
        self.cancel.setVisible(self.work.busy)
        self.watch.setVisible(self.rehearsal is not None)
        applied = set(self.rehearsal.rules) if self.rehearsal and self.rehearsal.passable else set()
        self.take_rules.setVisible(not applied <= set(self._opened.entries.rules))

    def _watch(self) -> None:
        if self.rehearsal:
            run = self.rehearsal.runs[0 if self.rehearsal.passable else -1]
            RunDialog(run.attempt, run.variation, self).open()

    def _take_rules(self) -> None:
        if self.rehearsal:
            rules = list(dict.fromkeys((*self._opened.entries.rules, *self.rehearsal.rules)))
            self._opened.edit(lambda lesson: set_keys(lesson, (), rules=rules))


def _scene(lesson: Lesson) -> object:
    """All that decides whether it can be passed."""
    return lesson.entries.model_dump(
        exclude={"title", "summary", "briefing", "rules", "chapter", "order", "core", "layout"}
    )
