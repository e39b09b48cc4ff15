"""Findings, which the instructor may comment on or overrule: at a desk, or afterwards from the results."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QFrame, QWidget

from signalbox.gui.classroom.asking import Question
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.desk.findings import SeverityBadge
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, scrolling, set_role, size_to_screen
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import Text, joined, text, tr
from signalbox.records.model import Annotation, FindingKey, Remark, overruled_keys
from signalbox.rules.findings import Finding

Annotate = Callable[[Annotation], object]
"""It may raise InputError."""


class Ruling(QFrame):
    def __init__(self, key: FindingKey, finding: Finding, time: str, annotate: Annotate) -> None:
        super().__init__()
        self.key, self.finding, self._annotate = key, finding, annotate
        self.overruled = False
        self.severity, self.notes = SeverityBadge(finding), Label(role="spoken")
        self.comment, self.overrule = Button(text("Comment…")), Button()
        buttons = row(self.severity, Label(time, "muted", wrap=False), STRETCH, self.comment, self.overrule)
        buttons.setAlignment(self.severity, Qt.AlignmentFlag.AlignVCenter)
        words = Label(finding.rule.title, "strong"), Label(finding.message), Label(finding.rule.source, "muted")
        set_role(self, "card")
        self.setLayout(column(*words, self.notes, buttons, margin=8, spacing=4))
        self.comment.clicked.connect(self._comment)
        self.overrule.clicked.connect(self._rule)

    def refresh(self, annotations: Sequence[Annotation]) -> None:
        self.overruled = self.key in overruled_keys(annotations)
        notes = [remark_words(remark) for remark in annotations if remark.finding == self.key]
        self.notes.say(joined(notes, "\n"))
        self.notes.setVisible(bool(notes))
        self.severity.present(self.overruled)
        self.overrule.say(text("Reinstate…") if self.overruled else text("Overrule…"))

    def _comment(self) -> None:
        self._ask(Remark.COMMENT, text("Comment on the finding"), self.finding.message)

    def _rule(self) -> None:
        about = text("Give your reason. The record keeps both the finding and the reason.")
        if self.overruled:
            self._ask(Remark.REINSTATED, text("Reinstate the finding"), about)
        else:
            self._ask(Remark.OVERRULED, text("Overrule the finding"), about)

    def _ask(self, kind: Remark, heading: Text, about: Text) -> None:
        # The question belongs to the window, and may outlast this card.
        blank, annotate = Annotation(kind, self.key.time_ms, finding=self.key), self._annotate
        Question(self.window(), heading, about, lambda words: annotate(replace(blank, words=words))).open()


class RulingsDialog(QDialog):
    def __init__(self, parent: QWidget, recorded: RecordedAttempt, annotate: Annotate) -> None:
        super().__init__(parent)
        self._recorded, self._annotate = recorded, annotate
        self.setWindowTitle(tr("Findings"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        found = zip(recorded.keys, recorded.findings, strict=True)
        self.cards = [Ruling(key, finding, recorded.time_of_day(key.time_ms), self._write) for key, finding in found]
        self.outcome, close = Label(role="heading"), Button(text("Close"), "primary")
        listed: list[QWidget] = [*self.cards] or [Label(text("No findings"), "muted")]
        titles = Label(recorded.entry.name, "strong"), Label(recorded.who_and_when, "muted")
        self.setLayout(
            column(self.outcome, *titles, scrolling(column(*listed, STRETCH)), row(STRETCH, close), margin=16)
        )
        size_to_screen(self, QSize(620, 520))
        close.clicked.connect(self.accept)
        self._refresh()

    def _write(self, annotation: Annotation) -> None:
        self._annotate(annotation)
        self._recorded.reread()
        self._refresh()

    def _refresh(self) -> None:
        self.outcome.say(self._recorded.outcome)
        for card in self.cards:
            card.refresh(self._recorded.annotations)
