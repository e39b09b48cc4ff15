"""What can be done at the banco."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from signalbox.i18n import Text
from signalbox.interlocking.keys import Key
from signalbox.layout.model.track import CrossingId, LeverId, LineId, Position, RouteId


class Cause(Protocol):
    """A frozen dataclass that says what stood in the way. Code matches on its type, and never on its words."""

    @property
    def message(self) -> Text: ...


@dataclass(frozen=True, slots=True)
class Refusal:
    """Why a command had no effect. Mistakes are what trainees come for, so this is data and never an exception."""

    cause: Cause

    @property
    def reason(self) -> Text:
        return self.cause.message


@dataclass(frozen=True, slots=True)
class PressRoute:
    route: RouteId


@dataclass(frozen=True, slots=True)
class PullRoute:
    route: RouteId


@dataclass(frozen=True, slots=True)
class TurnLever:
    lever: LeverId
    position: Position | None
    """None is the centre, which leaves the points to the routes."""


@dataclass(frozen=True, slots=True)
class TurnCrossingLever:
    crossing: CrossingId
    shut: bool
    """False leaves the barriers to the routes."""


@dataclass(frozen=True, slots=True)
class Unseal:
    key: Key
    target: str


@dataclass(frozen=True, slots=True)
class UseKey:
    key: Key
    target: str = ""


class Handle(StrEnum):
    """The controls of a manual block instrument."""

    ASK = "ask"
    CONSENT = "consent"
    RELEASE = "release"
    CANCEL = "cancel"


@dataclass(frozen=True, slots=True)
class WorkInstrument:
    line: LineId
    handle: Handle


DeskCommand = PressRoute | PullRoute | TurnLever | TurnCrossingLever | Unseal | UseKey | WorkInstrument
