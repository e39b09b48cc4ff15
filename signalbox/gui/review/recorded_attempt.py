"""One recorded attempt, opened to be gone over on screen or on paper."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from signalbox.gui.kit.background import wait_for
from signalbox.i18n import Text, joined, text
from signalbox.layout.geometry.board import lay_out_board
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.clock import Clock
from signalbox.records.account import Account, Compared, StoredAttempt
from signalbox.records.exports import started
from signalbox.records.model import Annotation, Remark, State, overruled_keys
from signalbox.records.store import Store
from signalbox.rules.findings import FULL_MARKS
from signalbox.training.objectives import Objective
from signalbox.training.review.timeline import Kind, Moment
from signalbox.training.review.trace import JournalLine, TracedObjective

PLAYING = text("Playing the attempt again…")


class RecordedAttempt:
    def __init__(self, store: Store, row: int, anonymous: bool = False) -> None:
        """Raises InputError."""
        self.store, self.row, self.anonymous = store, row, anonymous
        self.stored = stored = StoredAttempt.read(store, row)
        self.account = account = wait_for(None, text("Opening the attempt…"), self._opened)
        self.clock = Clock(account.trace.start_s)
        self.keys = [kept.key for kept in stored.findings]
        self.findings = [kept.as_finding() for kept in stored.findings]
        """As they were given."""
        self._moments = [
            *filter(None, map(_moment, account.trace.journal)),
            *(Moment(f.time_ms, Kind.FINDING, f.message, finding=index) for index, f in enumerate(self.findings)),
        ]
        self.reread()

    def _opened(self) -> Account:
        account = self.stored.account()
        lay_out_board(account.layout)
        return account

    def reread(self) -> None:
        """After something has been written on it."""
        self.entry, self.annotations = self.store.entry(self.row), self.store.annotations(self.row)
        if self.anonymous:
            self.entry = self.entry._replace(trainee="")
            self.annotations = [replace(annotation, author="") for annotation in self.annotations]

    @cached_property
    def compared(self) -> Compared:
        return wait_for(None, text("The demonstrator is playing the lesson…"), self.account.compared)

    def time_of_day(self, time_ms: int) -> str:
        return self.clock.time_of_day(time_ms)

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
        if entry.rule_settings:
            said.append(text("Marked by these rule settings: {name}.", name=entry.rule_settings))
        if entry.score != entry.assessed_score:
            said.append(text("Before any overruling the score was {score}.", score=entry.assessed_score))
        if entry.claimed_score is not None:
            said.append(text("It came as a file, which claimed a score of {score}.", score=entry.claimed_score))
        return [*said, *self.account.remarks()]

    def overruled(self, finding: int) -> bool:
        return self.keys[finding] in overruled_keys(self.annotations)

    def notes_on(self, finding: int) -> list[Text]:
        return [_note(annotation) for annotation in self.annotations if annotation.finding == self.keys[finding]]

    def moments(self) -> list[Moment]:
        notes = (Moment(annotation.time_ms, Kind.NOTE, _note(annotation)) for annotation in self.annotations)
        return sorted((*self._moments, *notes), key=lambda moment: moment.time_ms)


def as_objectives(traced: Iterable[TracedObjective]) -> list[Objective]:
    return [Objective(text("{words}", words=aim.description), aim.met, aim.excused) for aim in traced]


def _moment(line: JournalLine) -> Moment | None:
    """None for a kind that only a later version knows."""
    if line.kind not in set(Kind):
        return None
    item = Item(ItemKind(line.item[0]), line.item[1]) if line.item and line.item[0] in set(ItemKind) else None
    return Moment(line.time_ms, Kind(line.kind), text("{words}", words=line.words), item)


def _note(annotation: Annotation) -> Text:
    words = f"{annotation.words} ({annotation.author})" if annotation.author else annotation.words
    return {
        Remark.COMMENT: text("Comment: {words}", words=words),
        Remark.BOOKMARK: text("Bookmark: {words}", words=words) if words else text("Bookmark"),
        Remark.OVERRULED: text("Overruled: {words}", words=words),
        Remark.REINSTATED: text("Reinstated: {words}", words=words),
    }[annotation.kind]
