"""The class as it is kept: its roll, its trainees, and their work in the instructor's records."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from signalbox.background import WorkerProcess
from signalbox.classroom import limits
from signalbox.classroom.keeping import keep
from signalbox.classroom.messages import Note, Remarks, one_line
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.roll import Assignment, Roll, Seat
from signalbox.classroom.throttle import Clock
from signalbox.classroom.work import Work
from signalbox.files.errors import InputError
from signalbox.i18n import tr
from signalbox.railway.timings import BEHAVIOUR
from signalbox.records.model import Annotation, Entry, State, as_comment, verdict_of
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store

# Every desk keeps its own log, and sends again whatever a console that was killed had not yet saved.
SAVE_EVERY_S = 5
MOST_REMARKS = 1000


def remarks_of(work: str, annotations: Iterable[Annotation]) -> Remarks | None:
    remarks = tuple(remark for remark in annotations if remark.finding)[:MOST_REMARKS]
    return Remarks(work=work, remarks=remarks) if remarks else None


class ClassRecords:
    def __init__(
        self,
        roll: Roll,
        path: Path,
        store: Store,
        clock: Clock = time.monotonic,
        background: WorkerProcess | None = None,
    ) -> None:
        """A roll that has seats is taken up where it stopped."""
        self.roll, self.store, self.clock = roll, store, clock
        self.trouble: InputError | None = None
        """What last went wrong with the disk. The class goes on regardless."""
        self._path, self._background = path, background
        self._roll_unsaved = False
        self._retry_s = 0.0
        self._turn = 0
        self.pupils = [self._recalled(seat) for seat in roll.seats if seat.secret_digest]

    def add_seat(self, name: str, secret_digest: str, profile: str) -> Pupil:
        """Two seats never share a profile, so no desk can have its results filed as another's."""
        taken = any(seat.profile == profile for seat in self.roll.seats if seat.secret_digest)
        number = max((seat.number for seat in self.roll.seats), default=0) + 1
        seat = Seat(number=number, name=name, secret_digest=secret_digest, profile=uuid4().hex if taken else profile)
        seat.behaviour = BEHAVIOUR
        self.roll.seats.append(seat)
        self.pupils.append(Pupil(seat))
        self.save_roll()
        return self.pupils[-1]

    def save_roll(self) -> None:
        self._roll_unsaved = True
        with self._noting_trouble():
            keep(self._path, self.roll)
            self._roll_unsaved = False

    def entries(self) -> list[tuple[Seat, Entry]]:
        """Everything that has been set in this class and not called off. Raises RecordsError."""
        by_uid = {entry.uid: entry for entry in self.store.entries(session=self.roll.title)}
        found = ((seat, by_uid.get(task.uid)) for seat in self.roll.seats for task in seat.tasks)
        return [(seat, entry) for seat, entry in found if entry and entry.state is not State.ABANDONED]

    def remarks_on(self, work: Work) -> Remarks | None:
        """Not before it is over, or they would give away the findings of an exam."""
        # A desk that marks otherwise has other findings, and one of the first release cannot file a ruling on those.
        remarks = map(as_comment, work.annotations) if work.mirror.disagrees else work.annotations
        return remarks_of(work.task.uid, remarks) if work.closed else None

    def tell_outcome(self, pupil: Pupil, work: Work) -> None:
        """A desk shows the mark that it has worked out itself. If that may not be the one on record, she is told."""
        if remarks := self.remarks_on(work):
            pupil.tell(remarks)
        other = work.mirror.disagrees or pupil.seat.behaviour != BEHAVIOUR
        if work.closed and work.begun and other and work.told != (work.score, work.passed):
            work.told = work.score, work.passed
            words = tr(
                "In the instructor's records your mark is {score}/100 ({verdict}). This is the one that counts: "
                "your desk has another version of Signalbox, and may show another.",
                score=work.score,
                verdict=verdict_of(work.passed, work.unjudged),
            )
            self.send_note([pupil], words)

    def send_note(self, pupils: Sequence[Pupil], words: str) -> None:
        tidy = one_line(words)[: limits.LONGEST_NOTE]
        for pupil in pupils:
            pupil.seat.notes.append(tidy)
        self.save_roll()
        for pupil in pupils:
            pupil.tell(Note(number=len(pupil.seat.notes) - 1, words=tidy))

    def catch_up(self, budget_s: float) -> bool:
        """Play what the desks have reported, each in turn, for about so long. True if there is more."""
        deadline_s = self.clock() + budget_s
        behind = [work.mirror for pupil in self.pupils for work in pupil.works if work.mirror.behind]
        while behind:
            self._turn = (self._turn + 1) % len(behind)
            behind[self._turn].step()
            if not behind[self._turn].behind:
                del behind[self._turn]
            if self.clock() >= deadline_s:
                break
        return bool(behind)

    def save_one(self) -> bool:
        """The work that has waited longest, if any is due. True if one was saved."""
        now_s = self.clock()
        if now_s < self._retry_s:
            return False
        if self._roll_unsaved:
            self.save_roll()
        due = [
            (pupil, work)
            for pupil in self.pupils
            for work in pupil.works
            if work.unsaved
            and (work.marked(self._background) if work.attempt.finished else now_s >= work.saved_s + SAVE_EVERY_S)
        ]
        if due:
            self.save(*min(due, key=lambda found: found[1].saved_s))
        return bool(due)

    def all_marked(self) -> bool:
        """Whether `save_all` would be quick: what has been handed in is played to its end, and marked."""
        handed_in = [work for pupil in self.pupils for work in pupil.works if work.mirror.handed_in and not work.closed]
        return all(work.attempt.finished and work.marked(self._background) for work in handed_in)

    def save_all(self) -> None:
        while self.catch_up(1):
            pass
        for pupil in self.pupils:
            for work in [work for work in pupil.works if work.unsaved]:
                self.save(pupil, work)

    def save(self, pupil: Pupil, work: Work) -> None:
        work.saved_s = self.clock()
        with self._noting_trouble():
            work.save()
            if not self._roll_unsaved:
                self.trouble = None
        self.tell_outcome(pupil, work)
        pupil.works = [kept for kept in pupil.works if not kept.closed or kept is pupil.work]

    def _recalled(self, seat: Seat) -> Pupil:
        pupil = Pupil(seat)
        for task in seat.tasks:
            with self._noting_trouble():
                pupil.works += self._resumed(task, latest=task is seat.tasks[-1])
        return pupil

    def _resumed(self, task: Assignment, latest: bool) -> list[Work]:
        entry = self.store.entry_with_uid(task.uid)
        if entry and (entry.state is State.OPEN or (latest and entry.state is State.FINISHED)):
            return [Work(task, Recorder.resume(self.store, entry.id))]
        return []

    @contextmanager
    def _noting_trouble(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.trouble, self._retry_s = error, self.clock() + SAVE_EVERY_S
