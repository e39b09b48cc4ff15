"""The lesson's briefing and objectives, and the findings as they occur."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.findings import FindingCard, ObjectiveList
from signalbox.gui.desk.mode_and_seed import ModeAndSeed
from signalbox.gui.kit.prose import ProseView
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, scrolling
from signalbox.i18n import joined, text
from signalbox.training.modes import Mode

_FREE_PRACTICE = text(
    "**Right-click** on the quadro: the end of a line to send a train, a track to place a train, a manovra or "
    "wagons, and any item to give it a fault or repair it. On the bare board you can staff another post, have a "
    "message misread, or cut the power. The rules are marked here as in a lesson."
)


class Briefing(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        lesson, layout = shift.attempt.lesson, shift.attempt.layout
        about = joined((_FREE_PRACTICE, layout.description), "\n\n") if shift.own_scene else layout.description
        markdown = lesson.briefing if lesson else about
        self.prose = ProseView(text("Briefing"), markdown)
        self.objectives = ObjectiveList(shift.attempt.objectives())
        self.start = Button(text("Start"), "primary", icon("play", Tone.WHITE))
        self.start.setMinimumHeight(38)
        caption = Label(text("Objectives"), "caption")
        heading = Label(lesson.title if lesson else layout.name, "heading")
        self.terms = ModeAndSeed(shift)
        parts = heading, self.prose, caption, self.objectives, self.terms, self.start
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.terms.setVisible(lesson is not None)
        caption.setVisible(bool(self.objectives.lines))
        self.start.clicked.connect(lambda: shift.run())
        shift.changed.connect(self._refresh)

    def _refresh(self) -> None:
        self.start.setVisible(not self._shift.started and self._shift.own_clock)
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
        if self._shift.mode is Mode.EXAM:
            return
        for finding in self._shift.attempt.findings[len(self.cards) :]:
            self.cards.append(FindingCard(finding, self._shift.railway.clock, narrow=True))
            self._listed.insertWidget(0, self.cards[-1])
            self._none.hide()
