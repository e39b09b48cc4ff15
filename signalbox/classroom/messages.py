"""What a desk and a console say to each other: one JSON object to a WebSocket text message."""

import unicodedata
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, TypeAdapter

from signalbox.classroom import limits
from signalbox.i18n import Text, text
from signalbox.railway.script.parsing import LONGEST_LINE
from signalbox.records.model import Annotation
from signalbox.records.transcript import Setup
from signalbox.training.modes import Mode

# Controls, surrogates, and the marks that would turn the text round them back to front.
_UNSHOWN = {"Cc", "Cs"}
_TURNING = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def one_line(words: str) -> str:
    kept = (" " if unicodedata.category(c) in _UNSHOWN or c in _TURNING else c for c in words)
    return " ".join(unicodedata.normalize("NFC", "".join(kept)).split())


def tidy_name(name: str) -> str:
    """Raises ValueError."""
    tidy = one_line(name)
    if not 0 < len(tidy) <= limits.LONGEST_NAME:
        raise ValueError("name")
    return tidy


Uid = Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
Pake = Annotated[str, Field(pattern=r"^[0-9a-f]{66}$")]
Version = Annotated[str, Field(pattern=r"^[0-9A-Za-z.+!_-]{0,40}$")]
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Behaviour = Annotated[int, Field(ge=1, le=1_000_000)]
Instant = Annotated[int, Field(ge=0, le=limits.LONGEST_RUN_MS)]
Speed = Annotated[int, Field(ge=1, le=limits.FASTEST)]
Line = Annotated[str, Field(max_length=LONGEST_LINE)]
Timed = tuple[Instant, Line]


class RefusalReason(StrEnum):
    VERSION = "version"
    WRONG_CODE = "wrong-code"
    TOO_SOON = "too-soon"
    FULL = "full"
    NO_SEAT = "no-seat"
    REPLACED = "replaced"
    DISMISSED = "dismissed"
    MALFORMED = "malformed"
    FORBIDDEN = "forbidden"
    TOO_LARGE = "too-large"
    TOO_FAST = "too-fast"
    SILENT = "silent"
    MOVED = "moved"
    IMPOSTOR = "impostor"
    UNREACHABLE = "unreachable"

    @property
    def passing(self) -> bool:
        """Whether a desk should call again by itself."""
        return self in (
            RefusalReason.TOO_SOON,
            RefusalReason.TOO_FAST,
            RefusalReason.SILENT,
            RefusalReason.MOVED,
            RefusalReason.UNREACHABLE,
        )


class Message(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)


class Hello(Message):
    """With EntryRefused, it keeps these keys in every version, so that any two programs can tell that they differ."""

    model_config = ConfigDict(extra="ignore")
    type: Literal["hello"] = "hello"
    protocol: Count
    program: Version
    pake: Annotated[str, Field(max_length=512)] | None = None
    """None from a desk that has a seat already."""
    behaviour: Behaviour | None = None
    """The newest that it can run. None from the first release, which has behaviour 1 and knows of no other."""


class EntryRefused(Message):
    model_config = ConfigDict(extra="ignore")
    type: Literal["refused"] = "refused"
    reason: RefusalReason
    program: Version = ""
    wait_s: Annotated[int, Field(ge=0, le=3600)] = 0
    behaviour: Behaviour | None = None
    """The console's. None from the first release, which lets in only a desk that gives the same `program`."""


class Challenge(Message):
    type: Literal["challenge"] = "challenge"
    pake: Pake


class Proof(Message):
    type: Literal["proof"] = "proof"
    proof: Digest


class Enter(Message):
    type: Literal["enter"] = "enter"
    secret: Digest
    name: Annotated[str, AfterValidator(tidy_name)]
    profile: Uid
    notes: Count = 0
    """How many of the instructor's notes the desk has had."""


class Welcome(Message):
    type: Literal["welcome"] = "welcome"
    seat: Count
    title: Annotated[str, Field(max_length=200)]
    open: tuple[Uid, ...]
    """The work that the console still expects to hear of."""


class Beat(Message):
    type: Literal["beat"] = "beat"


class Hand(Message):
    type: Literal["hand"] = "hand"
    raised: bool


class Report(Message):
    """It names no seat: the connection says whose it is."""

    type: Literal["report"] = "report"
    work: Uid
    first: Count
    """The place in the log of the first of its actions."""
    actions: Annotated[tuple[Timed, ...], Field(max_length=limits.MOST_REPORTED_ACTIONS)] = ()
    reached_ms: Instant
    finished: bool = False
    running: bool = False
    speed: Speed = 1
    hints: Count = 0
    shown: bool = False
    score: Annotated[int, Field(ge=0, le=100)] | None = None
    """The desk's own. It is only compared with the console's."""


class Terms(Message):
    mode: Mode = Mode.PRACTICE
    own_clock: bool = True
    """Whether the trainee may stop her clock, speed it up and skip ahead."""
    drill: bool = False


class Pace(Message):
    type: Literal["pace"] = "pace"
    work: Uid
    serial: Count = 0
    """It rises with each change, so that one heard again does not undo what the trainee has done since."""
    running: bool = False
    speed: Speed = 1
    ended: bool = False


class Assign(Message):
    """A piece of work, with all that the console knows of it. It is sent again whenever the desk rejoins."""

    type: Literal["assign"] = "assign"
    setup: Setup
    terms: Terms
    pace: Pace
    actions: Annotated[tuple[Timed, ...], Field(max_length=limits.MOST_ACTIONS + limits.MOST_ORDERS)] = ()
    reached_ms: Instant = 0
    orders: Annotated[tuple[Line, ...], Field(max_length=limits.MOST_ORDERS)] = ()
    hints: Count = 0
    shown: bool = False
    behaviour: Behaviour = 1
    """Whose timings both ends run it at. It is not sent to a desk of the first release, which would refuse the key."""


class InstructorOrder(Message):
    """One of the instructor's commands. The nth of them in a desk's log is the order of that number."""

    type: Literal["order"] = "order"
    work: Uid
    number: Count
    line: Line


class Note(Message):
    type: Literal["note"] = "note"
    number: Count
    words: Annotated[str, Field(max_length=limits.LONGEST_NOTE)]


class Remarks(Message):
    """All that the instructor has written on the findings of a finished piece of work."""

    type: Literal["remarks"] = "remarks"
    work: Uid
    remarks: Annotated[tuple[Annotation, ...], Field(max_length=1000)]


FromDesk = Hello | Proof | Enter | Report | Hand | Beat
FromConsole = (
    EntryRefused | Challenge | Proof | Welcome | Assign | Pace | InstructorOrder | Note | Remarks | Hand | Beat
)
ANY_MESSAGE: TypeAdapter[FromDesk | FromConsole] = TypeAdapter(
    Annotated[FromDesk | FromConsole, Field(discriminator="type")]
)


class ProtocolViolation(Exception):
    """The other end has broken the protocol, or is not to be let in."""

    def __init__(self, reason: RefusalReason, wait_s: int = 0) -> None:
        super().__init__(reason)
        self.reason, self.wait_s = reason, wait_s


def explain(refused: EntryRefused, own_program: str) -> Text:
    """For the trainee."""
    match refused.reason:
        case RefusalReason.VERSION:
            return text(
                "The console has Signalbox {theirs}, and this desk has {ours}. Update the older one.",
                theirs=refused.program or "?",
                ours=own_program or "?",
            )
        case RefusalReason.WRONG_CODE:
            return text("That is not the code of the console at this address. Check both on the projector.")
        case RefusalReason.TOO_SOON:
            return text("There have been too many tries. Trying again in {seconds} s.", seconds=refused.wait_s)
        case RefusalReason.FULL:
            return text("The class is full.")
        case RefusalReason.NO_SEAT:
            return text("The instructor has taken this desk out of the class.")
        case RefusalReason.REPLACED:
            return text("You have joined from another window, so this one has left the class.")
        case RefusalReason.DISMISSED:
            return text("The class is over.")
        case RefusalReason.IMPOSTOR:
            return text("The console at this address is not the one that gave you the code. Nothing was sent to it.")
        case RefusalReason.MALFORMED | RefusalReason.FORBIDDEN | RefusalReason.TOO_LARGE:
            return text(
                "The desk and the console no longer agree ({reason}). Tell the instructor.", reason=refused.reason
            )
    return text("The console does not answer. Check the address, and that the class is open to the network.")
