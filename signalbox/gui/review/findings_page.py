"""The debrief's findings, each of which takes the panel to its instant."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.findings import FindingCard, ObjectiveList
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, scrolling, set_role
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import joined, text


class DebriefCard(FindingCard):
    clicked = Signal()

    def __init__(self, recorded: RecordedAttempt, index: int) -> None:
        super().__init__(recorded.attempt.findings[index], recorded.attempt.railway.clock, narrow=True)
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

    def __init__(self, recorded: RecordedAttempt) -> None:
        super().__init__()
        self._recorded, result = recorded, recorded.result
        self.remarks = Label(role="muted")
        self.cards = [DebriefCard(recorded, index) for index in range(len(result.findings))]
        accidents = (
            Label(joined((recorded.time_of_day(ms), a.message), "  "), "refusal") for ms, a in result.accidents
        )
        objectives = [ObjectiveList(result.objectives, final=recorded.attempt.finished)] if result.objectives else []
        listed: list[QWidget] = [*self.cards] or [Label(text("No findings: you broke no rule."), "done")]
        self._area = scrolling(column(self.remarks, *objectives, *accidents, *listed, STRETCH, margin=10, spacing=8))
        self.setLayout(row(self._area))
        for index, card in enumerate(self.cards):
            card.clicked.connect(partial(self.chosen.emit, index))
        self.refresh()

    def refresh(self) -> None:
        self.remarks.say(joined(self._recorded.remarks(), " "))
        for index, card in enumerate(self.cards):
            notes = self._recorded.notes_on(index)
            card.severity.present(self._recorded.overruled(index))
            card.notes.say(joined(notes, "\n"))
            card.notes.setVisible(bool(notes))

    def mark(self, chosen: int | None) -> None:
        for index, card in enumerate(self.cards):
            set_role(card, "chosen" if index == chosen else "card")
        if chosen is not None and self.isVisible():
            self._area.ensureWidgetVisible(self.cards[chosen], 0, 0)
