"""The result of a piece of class work, with whatever the instructor has ruled on it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from signalbox.classroom.exercise import Exercise
from signalbox.classroom.ticket import Ticket
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.kit.widgets import Label
from signalbox.gui.review.result import ResultScreen
from signalbox.records.errors import RecordsError
from signalbox.records.location import IN_MEMORY
from signalbox.records.model import Annotation, Remark, overruled_keys
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store


class ClassResult(QStackedWidget):
    """It has a store of its own, in memory, so that it needs neither the disk nor the console."""

    annotated = Signal()

    def __init__(self, exercise: Exercise, ticket: Ticket) -> None:
        super().__init__()
        self._attempt, circumstances = exercise.attempt, exercise.circumstances(ticket.title)
        self._store = store = Store(IN_MEMORY)
        self._row = Recorder(store, store.add_profile(ticket.name), exercise.attempt, circumstances).save()
        self._remarks_had = 0
        self.result = ResultScreen(exercise.attempt, None, circumstances)
        self.addWidget(self.result)
        for button in (self.result.home, self.result.retry):
            button.hide()
        self.result.debrief_wanted.connect(self._open_debrief)

    def read(self, remarks: Sequence[Annotation]) -> None:
        cards = dict(zip((kept.key for kept in self._store.findings(self._row)), self.result.cards, strict=True))
        for remark in remarks[self._remarks_had :]:
            with suppress(RecordsError):
                self._store.annotate(self._row, replace(remark, id=0, score=None))
            if remark.finding in cards and (box := cards[remark.finding].layout()):
                box.addWidget(Label(remark_words(remark), "spoken"))
        self._remarks_had = len(remarks)
        overruled = overruled_keys(remarks)
        for key, card in cards.items():
            card.severity.present(key in overruled)
        self.annotated.emit()
        if any(remark.kind is Remark.OVERRULED for remark in remarks):
            self.result.show_ruling(self._store.entry(self._row))

    def _open_debrief(self) -> None:
        from signalbox.gui.review.debrief import DebriefScreen
        from signalbox.gui.review.recorded_attempt import RecordedAttempt

        debrief = DebriefScreen(RecordedAttempt(self._store, self._row, self._attempt))
        debrief.branch.hide()
        self.annotated.connect(debrief.reread)
        debrief.left.connect(debrief.deleteLater)
        self.setCurrentIndex(self.addWidget(debrief))
