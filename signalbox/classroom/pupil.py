"""One trainee, as the console sees her."""

from enum import IntEnum, auto

from signalbox.classroom.connection import ConsoleEnd
from signalbox.classroom.messages import Message
from signalbox.classroom.roll import Seat
from signalbox.classroom.work import Work


class Attention(IntEnum):
    """Why the instructor should look at a desk, the most pressing first."""

    HAND = auto()
    CRITICAL = auto()
    DISAGREES = auto()
    STUCK = auto()


class Pupil:
    def __init__(self, seat: Seat) -> None:
        self.seat = seat
        self.end: ConsoleEnd | None = None
        self.hand_raised = False
        self.works: list[Work] = []
        """Her latest, after any that she has yet to hand in."""

    @property
    def connected(self) -> bool:
        return self.end is not None

    @property
    def work(self) -> Work | None:
        return self.works[-1] if self.works else None

    @property
    def owes_work(self) -> bool:
        return any(not work.closed for work in self.works)

    def could_be_worked_at(self, behaviour: int) -> bool:
        """Whether a desk of that behaviour has the timings of all the work that she has in hand."""
        return all(work.attempt.behaviour <= behaviour for work in self.works if not work.mirror.handed_in)

    @property
    def attention(self) -> list[Attention]:
        work = self.work
        reasons = {
            Attention.HAND: self.hand_raised,
            Attention.CRITICAL: work and work.critical,
            Attention.DISAGREES: work and work.mirror.disagrees,
            Attention.STUCK: work and work.mirror.stuck,
        }
        return [reason for reason, holds in reasons.items() if holds]

    def tell(self, message: Message) -> None:
        """A desk that is away loses nothing: it is told how everything stands when it comes back."""
        if self.end:
            self.end.send(message)
