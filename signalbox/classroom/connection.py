"""The two ends of one connection, from the greeting to a seat in the class. Text goes in; messages come out."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import ClassVar, Protocol

from pydantic import ValidationError

from signalbox.classroom import limits
from signalbox.classroom.messages import (
    ANY_MESSAGE,
    Assign,
    Beat,
    Challenge,
    Enter,
    EntryRefused,
    Hand,
    Hello,
    InstructorOrder,
    Message,
    Note,
    Pace,
    Proof,
    ProtocolViolation,
    RefusalReason,
    Remarks,
    Report,
    Welcome,
)
from signalbox.classroom.pairing import Pairing
from signalbox.classroom.throttle import Bucket, Clock, Guesses
from signalbox.railway.timings import BEHAVIOUR
from signalbox.training.course import without_core_key


class Wire(Protocol):
    """Whatever carries text to the other end. Neither method waits, or calls back before it returns."""

    def send(self, content: str) -> None: ...

    def close(self) -> None: ...


class ConnectionState(Enum):
    GREETING = auto()
    PAIRING = auto()
    PROVING = auto()
    ENTERING = auto()
    SEATED = auto()
    CLOSED = auto()


Table = dict[tuple[ConnectionState, type[Message]], ConnectionState]

# Whatever is not in its table ends the connection. So a desk has no way to send an order, or to ask for anything.
HEARD_BY_CONSOLE: Table = {
    (ConnectionState.GREETING, Hello): ConnectionState.PROVING,
    (ConnectionState.PROVING, Proof): ConnectionState.ENTERING,
    (ConnectionState.ENTERING, Enter): ConnectionState.SEATED,
    **{(ConnectionState.SEATED, kind): ConnectionState.SEATED for kind in (Report, Hand, Beat)},
}
HEARD_BY_DESK: Table = {
    (ConnectionState.PAIRING, Challenge): ConnectionState.PROVING,
    (ConnectionState.PROVING, Proof): ConnectionState.ENTERING,
    (ConnectionState.ENTERING, Welcome): ConnectionState.SEATED,
    **{
        (ConnectionState.SEATED, kind): ConnectionState.SEATED
        for kind in (Assign, Pace, InstructorOrder, Note, Remarks, Hand, Beat)
    },
    **{(state, EntryRefused): state for state in ConnectionState},
}


class End:
    table: ClassVar[Table]

    def __init__(self, wire: Wire, clock: Clock) -> None:
        self.state = ConnectionState.GREETING
        self._wire, self._clock = wire, clock
        self._opened_s = self._heard_s = self._sent_s = clock()

    def send(self, message: Message) -> None:
        if self.state is not ConnectionState.CLOSED:
            self._sent_s = self._clock()
            self._wire.send(self._written(message))

    def _written(self, message: Message) -> str:
        return message.model_dump_json()

    def close(self) -> None:
        if self.state is not ConnectionState.CLOSED:
            self.state = ConnectionState.CLOSED
            self._wire.close()

    def tick(self) -> None:
        """Raises ProtocolViolation if the other end has fallen silent: a cable that is pulled out closes nothing."""
        now_s, seated = self._clock(), self.state is ConnectionState.SEATED
        if now_s > (self._heard_s + limits.SILENCE_S if seated else self._opened_s + limits.GREETING_S):
            raise ProtocolViolation(RefusalReason.SILENT)
        if seated and now_s >= self._sent_s + limits.BEAT_S:
            self.send(Beat())

    def _read(self, content: str, most_bytes: int) -> Message:
        if len(content.encode(errors="replace")) > most_bytes:
            raise ProtocolViolation(RefusalReason.TOO_LARGE)
        try:
            message = ANY_MESSAGE.validate_json(content)
        except ValidationError:
            raise ProtocolViolation(RefusalReason.MALFORMED) from None
        following = self.table.get((self.state, type(message)))
        if following is None:
            raise ProtocolViolation(RefusalReason.FORBIDDEN)
        self.state, self._heard_s = following, self._clock()
        return message


@dataclass
class Door:
    """What all the connections to one console have in common."""

    code: Callable[[], str]
    fingerprint: str
    program: str
    clock: Clock
    guesses: Guesses = field(init=False)
    pairings: Bucket = field(init=False)
    """Each costs the console some milliseconds of arithmetic."""

    def __post_init__(self) -> None:
        self.guesses = Guesses(self.clock)
        self.pairings = Bucket(limits.PAIRINGS_A_SECOND, limits.PAIRING_BURST, self.clock)


class ConsoleEnd(End):
    table = HEARD_BY_CONSOLE

    def __init__(self, wire: Wire, door: Door, address: str) -> None:
        super().__init__(wire, door.clock)
        self.address = address
        self.program = ""
        """The desk's version."""
        self._behaviour: int | None = None
        self.has_the_code = False
        self._door = door
        self._messages = Bucket(limits.MESSAGES_A_SECOND, limits.MESSAGE_BURST, door.clock)
        self._pairing: tuple[Pairing, str, str] | None = None

    @property
    def behaviour(self) -> int:
        """The newest that the desk can run."""
        return self._behaviour or 1

    def _written(self, message: Message) -> str:
        if not (isinstance(message, Assign) and self._behaviour is None):
            return message.model_dump_json()
        # A desk of the first release refuses a key that it does not know.
        setup = replace(message.setup, lesson=without_core_key(message.setup.lesson))
        return message.model_copy(update={"setup": setup}).model_dump_json(exclude={"behaviour"})

    def receive(self, content: str) -> Message | None:
        """The message, if it is for the class and not just for this end. Raises ProtocolViolation."""
        if not self._messages.take():
            raise ProtocolViolation(RefusalReason.TOO_FAST, limits.BEAT_S)
        seated = self.state is ConnectionState.SEATED
        match message := self._read(content, limits.MOST_DESK_BYTES if seated else limits.MOST_GREETING_BYTES):
            case Hello():
                self._greet(message)
            case Proof():
                self._check(message.proof)
            case Enter() | Report() | Hand():
                return message
        return None

    def refuse(self, reason: RefusalReason, wait_s: int = 0) -> None:
        self.send(EntryRefused(reason=reason, program=self._door.program, wait_s=wait_s, behaviour=BEHAVIOUR))
        self.close()

    def _greet(self, hello: Hello) -> None:
        door, self.program, self._behaviour = self._door, hello.program, hello.behaviour
        if hello.protocol != limits.PROTOCOL:
            raise ProtocolViolation(RefusalReason.VERSION)
        if hello.pake is None:
            # Its seat's secret lets it in, so nobody's guessing can keep a trainee from coming back.
            self.state = ConnectionState.ENTERING
            return
        self._wait_its_turn()
        if not door.pairings.take():
            raise ProtocolViolation(RefusalReason.TOO_SOON, math.ceil(door.pairings.wait_s))
        pairing = Pairing(door.code(), door.fingerprint, at_desk=False)
        self._pairing = pairing, hello.pake, door.code()
        self.send(Challenge(pake=pairing.opening))

    def _check(self, proof: str) -> None:
        assert self._pairing is not None
        pairing, opening, code = self._pairing
        # Again, since many connections may have been greeted before any of them guessed.
        self._wait_its_turn()
        pairing.hear(opening)
        if not pairing.believes(proof) or code != self._door.code():
            self._door.guesses.wrong(self.address)
            raise ProtocolViolation(RefusalReason.WRONG_CODE)
        self._door.guesses.right(self.address)
        self.has_the_code = True
        self.send(Proof(proof=pairing.proof))

    def _wait_its_turn(self) -> None:
        if wait_s := self._door.guesses.wait_s(self.address):
            raise ProtocolViolation(RefusalReason.TOO_SOON, wait_s)


class DeskEnd(End):
    table = HEARD_BY_DESK

    def __init__(self, wire: Wire, clock: Clock, program: str, enter: Enter) -> None:
        super().__init__(wire, clock)
        self._program, self._enter = program, enter
        self._pairing: Pairing | None = None

    def join(self, code: str, fingerprint: str) -> None:
        """The trainee's name and secret are kept back until the console has proved that it has the code."""
        self._pairing = Pairing(code, fingerprint, at_desk=True)
        self.state = ConnectionState.PAIRING
        self.send(
            Hello(protocol=limits.PROTOCOL, program=self._program, behaviour=BEHAVIOUR, pake=self._pairing.opening)
        )

    def rejoin(self) -> None:
        """Only for a console whose certificate is the one that the desk joined under."""
        self.state = ConnectionState.ENTERING
        self.send(Hello(protocol=limits.PROTOCOL, program=self._program, behaviour=BEHAVIOUR))
        self.send(self._enter)

    def receive(self, content: str) -> Message | None:
        """The message, if it is for the desk and not just for this end. Raises ProtocolViolation."""
        trusted = self.state in (ConnectionState.ENTERING, ConnectionState.SEATED)
        match message := self._read(content, limits.MOST_CONSOLE_BYTES if trusted else limits.MOST_GREETING_BYTES):
            case Challenge() if self._pairing:
                self._pairing.hear(message.pake)
                self.send(Proof(proof=self._pairing.proof))
            case Proof() if self._pairing:
                if not self._pairing.believes(message.proof):
                    raise ProtocolViolation(RefusalReason.IMPOSTOR)
                self.send(self._enter)
            case _:
                return message
        return None
