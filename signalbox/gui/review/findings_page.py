"""The debrief's findings, each of which takes the panel to its instant."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.findings import FindingCard, ObjectiveList
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, scrolling, set_role
from signalbox.gui.review.afresh import mark_afresh
from signalbox.gui.review.mishaps import UnjudgedOffer, mishap_labels
from signalbox.gui.review.recorded_attempt import RecordedAttempt, as_objectives
from signalbox.i18n import joined, text
from signalbox.records.account import AccountSource
from signalbox.records.model import State


class DebriefCard(FindingCard):
    clicked = Signal()

    def __init__(self, recorded: RecordedAttempt, index: int) -> None:
        super().__init__(recorded.findings[index], recorded.clock, narrow=True)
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
        self._recorded, result = recorded, recorded.account.outcome
        self.remarks = Label(role="muted")
        self.cards = [DebriefCard(recorded, index) for index in range(len(recorded.findings))]
        self.offer = UnjudgedOffer(recorded.stored.transcript, result) if recorded.entry.unjudged else None
        mishaps = [*filter(None, [self.offer]), *mishap_labels(result, recorded.clock)]
        finished = recorded.entry.state is State.FINISHED
        tip = text("See what this version's rules make of the same actions. The mark that was given stays.")
        self.afresh = Button(text("Mark afresh…"), tip=tip)
        objectives = [ObjectiveList(as_objectives(result.objectives), final=finished)] if result.objectives else []
        listed: list[QWidget] = [*self.cards] or [
            Label(recorded.account.without_findings, "muted" if recorded.account.warning else "done")
        ]
        self._area = scrolling(
            column(
                self.remarks, *objectives, *mishaps, *listed, row(self.afresh, STRETCH), STRETCH, margin=10, spacing=8
            )
        )
        self.setLayout(row(self._area))
        self.afresh.setVisible(finished and recorded.account.source is not AccountSource.NOTHING)
        self.afresh.clicked.connect(lambda: mark_afresh(self, recorded))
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
