"""The debrief of an attempt that came as a file."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.widgets import Button
from signalbox.gui.review.debrief import DebriefScreen
from signalbox.gui.review.recorded_attempt import PLAYING, RecordedAttempt
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import joined, text
from signalbox.railway.timings import BEHAVIOUR
from signalbox.records.attempt_file import HandedIn, open_attempt_file, receive
from signalbox.records.location import IN_MEMORY
from signalbox.records.store import Store
from signalbox.training.lesson import Lesson


def _marked(path: Path) -> tuple[HandedIn, int | None]:
    handed = open_attempt_file(path)
    return handed, handed.parting_ms()


def _exercise(lesson: Lesson) -> object:
    """All but its words, which a new version may put better."""
    return lesson.entries.model_dump(exclude={"title", "summary", "briefing", "order", "core"}), lesson.layout.content


class HandedInScreen(DebriefScreen):
    """Nothing enters the records until she says so."""

    def __init__(self, path: Path, records: TraineeRecords, course: Sequence[Lesson]) -> None:
        """Raises InputError."""
        handed, parting_ms = wait_for(None, PLAYING, partial(_marked, path))
        spare = Store(IN_MEMORY)
        super().__init__(RecordedAttempt(spare, receive(spare, handed).id))
        self._handed, self._records = handed, records
        self.keep = Button(
            text("Add to the records"), tip=text("Under the profile of {name}", name=handed.file.trainee)
        )
        self.bar.insertWidget(self.bar.indexOf(self.save), self.keep)
        self.keep.clicked.connect(self._keep)

        doubts = []
        if handed.file.claimed_score != self.recorded.entry.score:
            doubts.append(text("The file claimed a score of {score}.", score=handed.file.claimed_score))
        if parting_ms is not None:
            time = self.recorded.time_of_day(parting_ms)
            doubts.append(text("From {time} it does not go here as the file says that it went.", time=time))
        lesson = handed.attempt.subject if isinstance(handed.attempt.subject, Lesson) else None
        ours = next((known for known in course if lesson and known.id == lesson.id), None)
        if lesson and ours and _exercise(ours) != _exercise(lesson):
            doubts.append(text("Its lesson or station is not the same as this course's of that name."))
        if doubts and handed.attempt.behaviour != BEHAVIOUR:
            doubts.append(text("It says that it was made with an older Signalbox, which may be why."))
        if handed.attempt.rules.content:
            doubts.append(text("It brings rule settings of its own."))
        marked = text("Handed in as a file, and marked again here from its actions.")
        if doubts:
            self.notice.refuse(joined((marked, *doubts), " "))
        else:
            self.notice.confirm(marked)

    def _keep(self) -> None:
        with self._records.guarded():
            receive(self._records.store, self._handed)
            self.keep.setEnabled(False)
            self.keep.say(text("In the records"))
