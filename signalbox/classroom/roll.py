"""What a console remembers of its class. The attempts themselves are in the instructor's records."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from signalbox.classroom.messages import Pace, Terms
from signalbox.classroom.pairing import Identity, new_code, new_identity

ROLL_FILE = "class.json"


class Assignment(BaseModel):
    """One piece of work, as it was set."""

    terms: Terms
    pace: Pace
    orders: list[str] = Field(default_factory=list)

    @property
    def uid(self) -> str:
        return self.pace.work


class Seat(BaseModel):
    number: int
    name: str
    secret_digest: str
    """Empty once the seat has been taken away."""
    profile: str
    behaviour: int = 1
    """The newest that its desk could run, when it was last heard."""
    group: str = ""
    tasks: list[Assignment] = Field(default_factory=list)
    notes: list[str] = Field(default_factory=list)


class Roll(BaseModel):
    format: Literal[1] = 1
    title: str = Field(default_factory=lambda: f"{datetime.now():%Y-%m-%d %H:%M}")
    code: str = Field(default_factory=new_code)
    identity: Identity = Field(default_factory=new_identity)
    port: int | None = None
    was_open: bool = False
    """To the local network. It is only ever a reminder: the instructor opens it again herself."""
    dismissed: bool = False
    seats: list[Seat] = Field(default_factory=list)
