"""What a desk remembers of its class, so that the trainee comes back as herself. Her log is in a store beside it."""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Literal
from uuid import uuid4

from pydantic import BaseModel, Field

from signalbox.classroom.keeping import FolderLock, classroom_folder, recall
from signalbox.classroom.limits import USUAL_PORT
from signalbox.classroom.messages import Pace, Terms
from signalbox.files.errors import InputError

TICKET_FILE = "ticket.json"
LOG_FILE = "work.sqlite"


class Ticket(BaseModel):
    format: Literal[1] = 1
    host: str
    port: int = USUAL_PORT
    code: str
    name: str
    profile: str = Field(default_factory=lambda: uuid4().hex)
    secret: str = Field(default_factory=lambda: secrets.token_hex(32))
    made_s: float = Field(default_factory=time.time)
    fingerprint: str | None = None
    """Of the console that seated it. From then on it talks to no other."""
    program: str | None = None
    """The version of a console of the first release, which the desk must give as its own to be let in."""
    title: str = ""
    seat: int = 0
    notes: list[str] = Field(default_factory=list)
    """The latest."""
    notes_heard: int = 0
    terms: Terms = Terms()
    pace: Pace | None = None
    """Of the work in hand."""


def kept_tickets() -> list[tuple[Path, Ticket]]:
    """Those that no running desk is using, the latest first. One that is damaged is passed over, and left as it is."""
    found = []
    for path in (classroom_folder() / "desks").glob(f"*/{TICKET_FILE}"):
        with suppress(InputError):
            if ticket := recall(path, Ticket):
                FolderLock(path.parent).release()
                found.append((path.parent, ticket))
    return sorted(found, key=lambda kept: -kept[1].made_s)


def ticket_for(host: str, port: int, code: str, name: str) -> tuple[Path, Ticket]:
    """The same code and name, typed again at the same computer, are the same trainee coming back."""
    for folder, ticket in kept_tickets():
        if (ticket.code, ticket.name.casefold()) == (code, name.casefold()):
            return folder, ticket.model_copy(update={"host": host, "port": port})
    return classroom_folder() / "desks" / uuid4().hex, Ticket(host=host, port=port, code=code, name=name)
