"""What an instructor can do to a class. Each change is on the disk before any desk hears of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from uuid import uuid4

from signalbox import __version__
from signalbox.classroom import limits
from signalbox.classroom.causes import NoWorkInHand, TooManyOrders, Unsendable
from signalbox.classroom.class_records import ClassRecords, remarks_of
from signalbox.classroom.messages import Hand, InstructorOrder, Pace, RefusalReason, Terms, one_line
from signalbox.classroom.pairing import new_code
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.reading import Reader
from signalbox.classroom.reception import Reception
from signalbox.classroom.roll import Assignment
from signalbox.classroom.work import Work
from signalbox.files.errors import InputError, Mistake
from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.interlocking.commands import Cause, Refusal
from signalbox.railway.commands import SceneCommand
from signalbox.railway.script.writing import as_line
from signalbox.records.model import Annotation, Circumstances, Remark
from signalbox.records.recorder import Recorder
from signalbox.records.transcript import Setup
from signalbox.training.attempt import Attempt


class Console:
    def __init__(self, book: ClassRecords, program: str = __version__) -> None:
        self.book, self.roll = book, book.roll
        self.reception = Reception(book, program)

    @property
    def pupils(self) -> list[Pupil]:
        return self.book.pupils

    # Work

    def assign(self, pupil: Pupil, attempt: Attempt, terms: Terms) -> Work:
        """A fresh attempt, which waits for `set_pace`. It ends whatever she was doing. Raises InputError.

        An older desk knows only its own timings, so both ends run it at those.
        """
        setup, store = Setup.of(attempt), self.book.store
        if len((setup.layout + setup.lesson + setup.rules).encode()) > limits.MOST_FILE_BYTES:
            cause = text("is larger than the limit of {most} MB", most=limits.MOST_FILE_BYTES // 10**6)
            raise InputError(setup.lesson_id or setup.layout_id, Mistake(cause))
        behaviour = min(attempt.behaviour, pupil.seat.behaviour)
        attempt = Attempt(attempt.subject, attempt.seed, attempt.with_timetable, attempt.rules, behaviour, True)
        task = Assignment(terms=terms, pace=Pace(work=uuid4().hex))
        circumstances = Circumstances(terms.mode, self.roll.title, drill=terms.drill)
        with store.file.writing():
            profile = store.add_profile(pupil.seat.name, pupil.seat.profile)
            work = Work(task, Recorder(store, profile, attempt, circumstances, task.uid))
            work.save()
        work.saved_s = self.book.clock()
        self.end([pupil])
        pupil.seat.tasks.append(task)
        pupil.works = [*(earlier for earlier in pupil.works if not earlier.closed), work]
        self.book.save_roll()
        pupil.tell(work.assignment())
        return work

    def set_pace(self, pupils: Iterable[Pupil], running: bool | None = None, speed: int | None = None) -> None:
        changes = {"running": running, "speed": speed}
        self._pace(pupils, {name: value for name, value in changes.items() if value is not None})

    def end(self, pupils: Iterable[Pupil]) -> None:
        """Each desk hands its work in: now, or when it is next heard from."""
        self._pace(pupils, {"running": False, "ended": True})

    def mark_as_it_stands(self, pupil: Pupil) -> None:
        """For a desk that will not come back. Whatever it did unheard stays in its own records alone."""
        self.end([pupil])
        for work in pupil.works:
            work.mirror.handed_in = True

    def order(self, pupils: Iterable[Pupil], command: SceneCommand) -> dict[Pupil, Refusal]:
        """It enters each desk's log when it gets there. Returns those that cannot have it, with the reason."""
        line, refused, orders = as_line(command), {}, []
        for pupil in pupils:
            work = pupil.work
            if cause := _hindrance(work, line):
                refused[pupil] = Refusal(cause)
            elif work:
                orders.append((pupil, InstructorOrder(work=work.task.uid, number=len(work.task.orders), line=line)))
                work.task.orders.append(line)
        if orders:
            self.book.save_roll()
        for pupil, order in orders:
            pupil.tell(order)
        return refused

    def annotate(self, pupil: Pupil, work: Work, annotation: Annotation) -> Annotation:
        """A bookmark, a comment or a ruling. Raises RecordsError."""
        row = work.save()
        written = self.book.store.annotate(row, replace(annotation, words=one_line(annotation.words)))
        work.read_back()
        if annotation.kind is not Remark.BOOKMARK:
            self.book.tell_outcome(pupil, work)
        return written

    def annotate_on_record(self, row: int, annotation: Annotation) -> Annotation:
        """On any attempt in the records, of this class or another. Raises RecordsError."""
        store = self.book.store
        for pupil in self.pupils:
            for work in pupil.works:
                if work.recorder.id == row:
                    return self.annotate(pupil, work, annotation)
        written, uid = store.annotate(row, annotation), store.entry(row).uid
        for pupil in self.pupils:
            if any(task.uid == uid for task in pupil.seat.tasks) and (
                remarks := remarks_of(uid, store.annotations(row))
            ):
                pupil.tell(remarks)
        return written

    # People

    def send_note(self, pupils: Sequence[Pupil], words: str) -> None:
        self.book.send_note(pupils, words)

    def lower_hand(self, pupil: Pupil) -> None:
        pupil.hand_raised = False
        pupil.tell(Hand(raised=False))

    def set_group(self, pupils: Iterable[Pupil], group: str) -> None:
        for pupil in pupils:
            pupil.seat.group = one_line(group)[: limits.LONGEST_NAME]
        self.book.save_roll()

    def change_code(self) -> None:
        """Those who have a seat keep it."""
        self.roll.code = new_code()
        self.book.save_roll()

    def remove(self, pupil: Pupil) -> None:
        """Her results stay on record."""
        self.mark_as_it_stands(pupil)
        self.book.save_all()
        self._unseat(pupil, RefusalReason.NO_SEAT)

    def hand_over(self, seat: Pupil, to: Pupil) -> None:
        """A trainee whose computer has died joins from another, which is then given her seat and her work."""
        self.mark_as_it_stands(to)
        self.book.save_all()
        if seat.end:
            self.reception.turn_away(seat.end, RefusalReason.REPLACED)
        seat.seat.secret_digest = to.seat.secret_digest
        self._unseat(to, RefusalReason.MOVED)

    def dismiss(self) -> None:
        """The end of the class. Call `end` first, and give the desks a moment to hand in."""
        for pupil in self.pupils:
            self.mark_as_it_stands(pupil)
        self.book.save_all()
        self.roll.dismissed = True
        self.book.save_roll()
        for pupil in self.pupils:
            if pupil.end:
                self.reception.turn_away(pupil.end, RefusalReason.DISMISSED)

    def _unseat(self, pupil: Pupil, reason: RefusalReason) -> None:
        pupil.seat.secret_digest = ""
        self.pupils.remove(pupil)
        self.book.save_roll()
        if pupil.end:
            self.reception.turn_away(pupil.end, reason)

    def _pace(self, pupils: Iterable[Pupil], changes: dict[str, int]) -> None:
        paced = [(pupil, work.task) for pupil in pupils if (work := pupil.work) and not work.over]
        for _, task in paced:
            task.pace = Pace.model_validate(task.pace.model_dump() | changes | {"serial": task.pace.serial + 1})
        if paced:
            self.book.save_roll()
        for pupil, task in paced:
            pupil.tell(task.pace)


def _hindrance(work: Work | None, line: str) -> Cause | None:
    if work is None or work.over:
        return NoWorkInHand()
    if len(work.task.orders) >= limits.MOST_ORDERS:
        return TooManyOrders(limits.MOST_ORDERS)
    try:
        # The desk will send it back as it has read it, and it must be known again then.
        if as_line(Reader(work.attempt, work.task.orders).read(line)) != line:
            return Unsendable()
    except BadValue as error:
        return Unsendable(error.cause)
    return None
