"""The console's connections: letting desks in, seating them, and passing on what they report."""

import hashlib
import hmac
import logging
from collections import deque

from signalbox.classroom import limits
from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.connection import ConnectionState, ConsoleEnd, Door, Wire
from signalbox.classroom.messages import Enter, Hand, Note, ProtocolViolation, RefusalReason, Report, Welcome
from signalbox.classroom.pupil import Pupil
from signalbox.i18n import Text, joined, text
from signalbox.railway.timings import BEHAVIOUR

MOST_NOTICES = 50

_log = logging.getLogger(__name__)


class Reception:
    def __init__(self, book: ClassRecords, program: str) -> None:
        self.book = book
        self.notices: deque[Text] = deque(maxlen=MOST_NOTICES)
        """Who was turned away, or has another behaviour, for the instructor."""
        self._door = Door(lambda: book.roll.code, book.roll.identity.fingerprint, program, book.clock)
        self._told: dict[int, Text] = {}
        self._ends: dict[ConsoleEnd, Pupil | None] = {}

    def connect(self, wire: Wire, address: str) -> ConsoleEnd:
        end = ConsoleEnd(wire, self._door, address)
        strangers = [other for other, pupil in self._ends.items() if pupil is None]
        alike = sum(other.address == address for other in strangers)
        if len(strangers) >= limits.MOST_STRANGERS or alike >= limits.MOST_STRANGERS_AN_ADDRESS:
            end.refuse(RefusalReason.TOO_SOON, limits.BEAT_S)
        else:
            self._ends[end] = None
        return end

    def receive(self, end: ConsoleEnd, content: str) -> None:
        if end.state is ConnectionState.CLOSED:
            return
        try:
            match end.receive(content), self._ends[end]:
                case Enter() as enter, None:
                    self._seat(end, enter)
                case Report() as report, Pupil() as pupil:
                    self._report(pupil, report)
                case Hand(raised=raised), Pupil() as pupil:
                    pupil.hand_raised = raised
        except ProtocolViolation as violation:
            self.turn_away(end, violation.reason, violation.wait_s)

    def lost(self, end: ConsoleEnd) -> None:
        end.close()
        pupil = self._ends.pop(end, None)
        if pupil and pupil.end is end:
            _log.info("Desk %s is no longer connected", pupil.seat.number)
            pupil.end = None

    def turn_away(self, end: ConsoleEnd, reason: RefusalReason, wait_s: int = 0) -> None:
        _log.info("A connection from %s is turned away: %s", end.address, reason)
        if notice := self._notice(end, reason):
            self.notices.append(notice)
        end.refuse(reason, wait_s)
        self.lost(end)

    def tick(self) -> None:
        for end in list(self._ends):
            try:
                end.tick()
            except ProtocolViolation as violation:
                self.turn_away(end, violation.reason)

    def _seat(self, end: ConsoleEnd, enter: Enter) -> None:
        book, digest = self.book, hashlib.sha256(enter.secret.encode()).hexdigest()
        if book.roll.dismissed:
            raise ProtocolViolation(RefusalReason.DISMISSED)
        pupil = next((known for known in book.pupils if hmac.compare_digest(known.seat.secret_digest, digest)), None)
        if pupil is None and not end.has_the_code:
            raise ProtocolViolation(RefusalReason.NO_SEAT)
        if pupil is None and len(book.pupils) >= limits.MOST_SEATS:
            raise ProtocolViolation(RefusalReason.FULL)
        if pupil and not pupil.could_be_worked_at(end.behaviour):
            raise ProtocolViolation(RefusalReason.VERSION)
        pupil = pupil or book.add_seat(enter.name, digest, enter.profile)
        if pupil.end:
            self.turn_away(pupil.end, RefusalReason.REPLACED)
        pupil.end, self._ends[end] = end, pupil
        _log.info("Desk %s is connected from %s", pupil.seat.number, end.address)

        if pupil.seat.behaviour != end.behaviour:
            pupil.seat.behaviour = end.behaviour
            book.save_roll()
            self._tell_of_behaviour(end)

        awaited = [work for work in pupil.works if not work.mirror.handed_in]
        end.send(Welcome(seat=pupil.seat.number, title=book.roll.title, open=tuple(w.task.uid for w in awaited)))
        for work in awaited:
            end.send(work.assignment())
        for remarks in filter(None, map(book.remarks_on, pupil.works)):
            end.send(remarks)
        for number, words in list(enumerate(pupil.seat.notes))[enter.notes :]:
            end.send(Note(number=number, words=words))

    def _tell_of_behaviour(self, end: ConsoleEnd) -> None:
        """One notice for all the desks of that behaviour, since a whole room may have it."""
        if end.behaviour == BEHAVIOUR:
            return
        seats = joined(pupil.seat.number for pupil in self.book.pupils if pupil.seat.behaviour == end.behaviour)
        older = text(
            "Desks with an older Signalbox ({theirs}): {seats}. Their work is replayed here at their own timings and "
            "marked by this console's rules, so they may show another mark.",
            theirs=end.program or "?",
            seats=seats,
        )
        newer = text(
            "Desks with a newer Signalbox ({theirs}): {seats}. They run at this console's timings and are marked by "
            "this console's rules, so they may show another mark.",
            theirs=end.program or "?",
            seats=seats,
        )
        if (earlier := self._told.get(end.behaviour)) and earlier in self.notices:
            self.notices.remove(earlier)
        self._told[end.behaviour] = older if end.behaviour < BEHAVIOUR else newer
        self.notices.append(self._told[end.behaviour])

    def _report(self, pupil: Pupil, report: Report) -> None:
        if work := next((work for work in pupil.works if work.task.uid == report.work), None):
            work.take(report)
        elif all(task.uid != report.work for task in pupil.seat.tasks):
            raise ProtocolViolation(RefusalReason.FORBIDDEN)

    def _notice(self, end: ConsoleEnd, reason: RefusalReason) -> Text | None:
        pupil = self._ends.get(end)
        if reason is RefusalReason.VERSION:
            return text(
                "A desk at {address} was turned away: it has Signalbox {theirs}, and this console has {ours}.",
                address=end.address,
                theirs=end.program or "?",
                ours=self._door.program or "?",
            )
        if reason is RefusalReason.WRONG_CODE:
            return text("A wrong code was tried from {address}.", address=end.address)
        if reason is RefusalReason.FULL:
            return text("A desk was turned away: a class has at most {most}.", most=limits.MOST_SEATS)
        if pupil and reason in (
            RefusalReason.MALFORMED,
            RefusalReason.FORBIDDEN,
            RefusalReason.TOO_LARGE,
            RefusalReason.TOO_FAST,
        ):
            return text(
                "Desk {number} was cut off for sending what it may not ({reason}).",
                number=pupil.seat.number,
                reason=reason,
            )
        return None
