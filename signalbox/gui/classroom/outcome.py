"""The result of a piece of class work, with whatever the instructor has ruled on it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from signalbox.classroom.exercise import Exercise
from signalbox.classroom.ticket import Ticket
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.widgets import Label
from signalbox.gui.review.result import ResultScreen
from signalbox.i18n import text
from signalbox.railway.timings import BEHAVIOUR
from signalbox.records.errors import RecordsError
from signalbox.records.location import IN_MEMORY
from signalbox.records.model import Annotation, Remark, as_comment, overruled_keys
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.training.review.tracer import trace_of


class ClassResult(QStackedWidget):
    """It has a store of its own, in memory, so that it needs neither the disk nor the console."""

    annotated = Signal()

    def __init__(self, exercise: Exercise, ticket: Ticket) -> None:
        super().__init__()
        circumstances = exercise.circumstances(ticket.title)
        self._store = store = Store(IN_MEMORY)
        self._recorder = Recorder(store, store.add_profile(ticket.name), exercise.attempt, circumstances)
        self._row = self._recorder.save(with_trace=False)
        self._remarks_had = 0
        self.result = ResultScreen(exercise.attempt, None, circumstances)
        self.addWidget(self.result)
        for button in (self.result.home, self.result.retry):
            button.hide()
        if exercise.attempt.behaviour != BEHAVIOUR:
            self.result.caution.refuse(
                text("This was set under an older Signalbox. The console may mark it otherwise, and its mark counts.")
            )
        self.result.debrief_wanted.connect(self._open_debrief)

    def read(self, remarks: Sequence[Annotation]) -> None:
        cards = dict(zip((kept.key for kept in self._store.findings(self._row)), self.result.cards, strict=True))
        for remark in remarks[self._remarks_had :]:
            with suppress(RecordsError):
                known = remark if remark.finding in cards else as_comment(remark)
                self._store.annotate(self._row, replace(known, id=0, score=None))
            if remark.finding in cards and (box := cards[remark.finding].layout()):
                box.addWidget(Label(remark_words(remark), "spoken"))
        self._remarks_had = len(remarks)
        overruled = overruled_keys(remarks)
        for key, card in cards.items():
            card.severity.present(key in overruled)
        self.annotated.emit()
        if any(remark.kind is Remark.OVERRULED and remark.finding in cards for remark in remarks):
            self.result.show_ruling(self._store.entry(self._row))

    def _open_debrief(self) -> None:
        from signalbox.gui.review.debrief import DebriefScreen
        from signalbox.gui.review.recorded_attempt import PLAYING, RecordedAttempt

        recorder = self._recorder
        recorder.keep_trace(recorder.trace or wait_for(self, PLAYING, partial(trace_of, recorder.attempt)))
        debrief = DebriefScreen(RecordedAttempt(self._store, self._row))
        debrief.branch.hide()
        self.annotated.connect(debrief.reread)
        debrief.left.connect(debrief.deleteLater)
        self.setCurrentIndex(self.addWidget(debrief))
