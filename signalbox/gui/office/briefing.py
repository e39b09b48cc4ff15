"""The lesson's briefing and objectives, and the findings as they occur."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.marks import FindingCard, ObjectiveList
from signalbox.gui.office.shift import Shift
from signalbox.gui.prose import ProseView
from signalbox.gui.theme import Tone, icon
from signalbox.gui.widgets import STRETCH, Button, Label, column, scrolling
from signalbox.i18n import joined, text

_FREE_PRACTICE = text(
    "**Right-click** on the quadro: the end of a line to send a train, a track to place one, any item to give it a "
    "fault or repair it, and the bare board to cut the power. The rules are marked here as in a lesson."
)


class Briefing(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        lesson, layout = shift.attempt.lesson, shift.attempt.layout
        markdown = lesson.briefing if lesson else joined((_FREE_PRACTICE, layout.description), "\n\n")
        self.prose = ProseView(text("Briefing"), markdown)
        self.objectives = ObjectiveList(shift.attempt.objectives())
        self.start = Button(text("Start"), "primary", icon("play", Tone.WHITE))
        self.start.setMinimumHeight(38)
        caption = Label(text("Objectives"), "caption")
        heading = Label(lesson.title if lesson else layout.name, "heading")
        self.setLayout(column(heading, self.prose, caption, self.objectives, self.start, margin=12, spacing=8))
        caption.setVisible(bool(self.objectives.lines))
        self.start.clicked.connect(lambda: shift.run())
        shift.changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.start.setVisible(not self._shift.started)
        if (objectives := self._shift.attempt.objectives()) != self.objectives.objectives:
            self.objectives.present(objectives)


class FindingList(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self.cards: list[FindingCard] = []
        self._none = Label(
            text("No findings so far. A broken rule is explained here as soon as it is broken."), "muted"
        )
        self._listed = column(self._none, STRETCH, margin=10, spacing=8)
        self.setLayout(column(scrolling(self._listed)))
        shift.changed.connect(self._refresh)

    def _refresh(self) -> None:
        for finding in self._shift.attempt.findings[len(self.cards) :]:
            self.cards.append(FindingCard(finding, self._shift.railway.clock, narrow=True))
            self._listed.insertWidget(0, self.cards[-1])
            self._none.hide()
