"""The debrief's findings, each of which takes the panel to its instant."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.marks import FindingCard, ObjectiveList
from signalbox.gui.study.case import Case
from signalbox.gui.theme import icon
from signalbox.gui.widgets import STRETCH, Button, Label, column, row, scrolling, set_role
from signalbox.i18n import joined, text


class DebriefCard(FindingCard):
    clicked = Signal()

    def __init__(self, case: Case, index: int) -> None:
        super().__init__(case.attempt.findings[index], case.attempt.railway.clock, narrow=True)
        self.go = Button(text("Show this moment"), "flat", icon("play"))
        self.notes = Label(role="spoken")
        if box := self.layout():
            box.addWidget(self.notes)
        self.buttons.insertWidget(0, self.go)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.go.clicked.connect(self.clicked)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()


class FindingsPage(QWidget):
    chosen = Signal(int)
    """Carries the finding's place among the attempt's."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self._case, result = case, case.result
        self.remarks = Label(role="muted")
        self.cards = [DebriefCard(case, index) for index in range(len(result.findings))]
        accidents = (Label(joined((case.time_of_day(ms), a.message), "  "), "refusal") for ms, a in result.accidents)
        objectives = [ObjectiveList(result.objectives, final=case.attempt.finished)] if result.objectives else []
        listed: list[QWidget] = [*self.cards] or [Label(text("No findings: you broke no rule."), "done")]
        self._area = scrolling(column(self.remarks, *objectives, *accidents, *listed, STRETCH, margin=10, spacing=8))
        self.setLayout(row(self._area))
        for index, card in enumerate(self.cards):
            card.clicked.connect(partial(self.chosen.emit, index))
        self.refresh()

    def refresh(self) -> None:
        self.remarks.say(joined(self._case.remarks(), " "))
        for index, card in enumerate(self.cards):
            notes = self._case.notes_on(index)
            card.severity.present(self._case.overruled(index))
            card.notes.say(joined(notes, "\n"))
            card.notes.setVisible(bool(notes))

    def mark(self, chosen: int | None) -> None:
        for index, card in enumerate(self.cards):
            set_role(card, "chosen" if index == chosen else "card")
        if chosen is not None and self.isVisible():
            self._area.ensureWidgetVisible(self.cards[chosen], 0, 0)
