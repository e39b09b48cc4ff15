"""One recorded attempt, opened to be gone over on screen or on paper."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

from signalbox.gui.kit.background import wait_for
from signalbox.i18n import Text, joined, text
from signalbox.records.exports import started
from signalbox.records.model import Annotation, Remark, State, finding_keys, overruled_keys
from signalbox.records.store import Store
from signalbox.rules.findings import FULL_MARKS
from signalbox.training.attempt import Attempt
from signalbox.training.result import Result
from signalbox.training.review.comparison import Comparison, FormPair, StepPair
from signalbox.training.review.replay import Played, Replay
from signalbox.training.review.timeline import Kind, Moment

PLAYING = text("Playing the attempt again…")


class RecordedAttempt:
    def __init__(self, store: Store, row: int, attempt: Attempt | None = None, anonymous: bool = False) -> None:
        """Given the `attempt`, it is spared reading that back. Raises InputError."""
        self.store, self.row, self.anonymous = store, row, anonymous
        if attempt:
            # It may be at a desk, and go on while it is played again.
            play = partial(Replay, attempt, Played(tuple(attempt.log), attempt.now_ms, attempt.finished))
        else:
            play = partial(store.transcript(row).replay, str(store.path))
        self.replay, self.result = wait_for(None, PLAYING, partial(_marked, play))
        self.attempt = self.replay.whole
        self.keys = finding_keys(self.attempt.findings)
        self.reread()

    def reread(self) -> None:
        """After something has been written on it."""
        self.entry, self.annotations = self.store.entry(self.row), self.store.annotations(self.row)
        if self.anonymous:
            self.entry = self.entry._replace(trainee="")
            self.annotations = [replace(annotation, author="") for annotation in self.annotations]

    @property
    def forms(self) -> list[FormPair]:
        return self._compared[0]

    @property
    def steps(self) -> list[StepPair]:
        return self._compared[1]

    @cached_property
    def _compared(self) -> tuple[list[FormPair], list[StepPair]]:
        def compare() -> tuple[list[FormPair], list[StepPair]]:
            comparison = Comparison(self.replay)
            return comparison.forms(), comparison.steps()

        return wait_for(None, text("The demonstrator is playing the lesson…"), compare)

    def time_of_day(self, time_ms: int) -> str:
        return self.attempt.railway.clock.time_of_day(time_ms)

    @property
    def who_and_when(self) -> object:
        entry, session = self.entry, self.entry.circumstances.session
        held = text("class of {title}", title=session) if session else None
        return joined(filter(None, (entry.trainee, f"{started(entry):%d/%m/%Y %H:%M}", held)), " · ")

    @property
    def outcome(self) -> object:
        entry = self.entry
        score = [f"{entry.score}/{FULL_MARKS}"] if entry.state is State.FINISHED else []
        return joined((entry.verdict, *score), " · ")

    def remarks(self) -> list[object]:
        """What must be known to read the score rightly."""
        entry, how = self.entry, self.entry.circumstances
        said = [how.assistance.description]
        if how.branched_at_ms is not None:
            time = self.time_of_day(how.branched_at_ms)
            said.append(text("Taken up from another attempt at {time}, so it is practice.", time=time))
        if self.attempt.rules.content:
            said.append(text("Marked by these rule settings: {name}.", name=self.attempt.rules.label))
        if entry.score != entry.assessed_score:
            said.append(text("Before any overruling the score was {score}.", score=entry.assessed_score))
        if self.result.score != entry.assessed_score:
            said.append(
                text("This version of Signalbox marks it {score}, with these findings.", score=self.result.score)
            )
        return said

    def overruled(self, finding: int) -> bool:
        return self.keys[finding] in overruled_keys(self.annotations)

    def notes_on(self, finding: int) -> list[Text]:
        return [_note(annotation) for annotation in self.annotations if annotation.finding == self.keys[finding]]

    def moments(self) -> list[Moment]:
        notes = (Moment(annotation.time_ms, Kind.NOTE, _note(annotation)) for annotation in self.annotations)
        return sorted((*self.replay.timeline.moments, *notes), key=lambda moment: moment.time_ms)


def _marked(play: Callable[[], Replay]) -> tuple[Replay, Result]:
    replay = play()
    return replay, replay.whole.result()


def _note(annotation: Annotation) -> Text:
    words = f"{annotation.words} ({annotation.author})" if annotation.author else annotation.words
    return {
        Remark.COMMENT: text("Comment: {words}", words=words),
        Remark.BOOKMARK: text("Bookmark: {words}", words=words) if words else text("Bookmark"),
        Remark.OVERRULED: text("Overruled: {words}", words=words),
        Remark.REINSTATED: text("Reinstated: {words}", words=words),
    }[annotation.kind]
