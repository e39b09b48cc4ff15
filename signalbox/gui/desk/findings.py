"""Findings and objectives, as both the desk and the result show them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QWidget

from signalbox.gui.help.rulebook_window import open_reference
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, set_role
from signalbox.i18n import text, tr
from signalbox.railway.clock import Clock
from signalbox.rules.findings import Finding
from signalbox.training.objectives import Objective


class SeverityBadge(Label):
    def __init__(self, finding: Finding) -> None:
        super().__init__(wrap=False)
        self._severity = finding.severity
        self.present(overruled=False)

    def present(self, overruled: bool) -> None:
        self.say(*((text("overruled"), "earned") if overruled else (self._severity.label, self._severity.value)))


class FindingCard(QFrame):
    def __init__(self, finding: Finding, clock: Clock, narrow: bool = False) -> None:
        super().__init__()
        self.finding, rule = finding, finding.rule
        set_role(self, "card")
        self.severity = severity = SeverityBadge(finding)
        heading = row(severity, Label(rule.title, "strong"), Label(clock.time_of_day(finding.time_ms), "muted", False))
        heading.setAlignment(severity, Qt.AlignmentFlag.AlignVCenter)
        heading.setStretch(1, 1)
        parts = (
            (text("What happened"), finding.message),
            (text("What to do"), rule.duty),
            (text("Why it matters"), rule.reason),
            (text("Source"), rule.source),
        )
        grid = QGridLayout()
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(3 if narrow else 6)
        grid.setColumnStretch(0 if narrow else 1, 1)
        for index, (caption, words) in enumerate(parts):
            grid.addWidget(
                Label(caption, "caption", wrap=False), 2 * index if narrow else index, 0, Qt.AlignmentFlag.AlignTop
            )
            grid.addWidget(Label(words), *((2 * index + 1, 0) if narrow else (index, 1)))
        self.rulebook = Button(text("Open this rule in the rulebook"), "flat", icon("book"))
        self.rulebook.clicked.connect(lambda: open_reference(self, rule.id))
        self.buttons = row(self.rulebook, STRETCH)
        self.setLayout(column(heading, grid, self.buttons, margin=12, spacing=8))


def _aim(objective: Objective) -> object:
    if objective.excused:
        return text("{aim} (excused: what was added made it impossible)", aim=objective.description)
    return objective.description


class ObjectiveList(QWidget):
    def __init__(self, objectives: Sequence[Objective], final: bool = False) -> None:
        super().__init__()
        self.lines = [(QLabel(), Label()) for _ in objectives]
        box = column(spacing=4)
        for mark, words in self.lines:
            mark.setFixedWidth(18)
            box.addLayout(row(mark, words))
        self.setLayout(box)
        self.present(objectives, final)

    def present(self, objectives: Sequence[Objective], final: bool = False) -> None:
        """Once it is `final`, one that is not met has been missed."""
        self.objectives, self.final = objectives, final
        self.retranslate()

    def retranslate(self) -> None:
        unmet = icon("missed", Tone.BAD) if self.final else icon("unmet", Tone.MUTED)
        for (mark, words), objective in zip(self.lines, self.objectives, strict=True):
            words.say(_aim(objective))
            mark.setPixmap((icon("met", Tone.GOOD) if objective.met else unmet).pixmap(18, 18))
            mark.setAccessibleName(tr("Met") if objective.met else tr("Not met"))
