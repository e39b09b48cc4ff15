"""A second post (posto di servizio), as lessons write it and as scripts give it."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from signalbox.files.fields import Keyword, Name, Table

Names = Annotated[tuple[Name, ...], Field(max_length=1000)]


class Agent(StrEnum):
    DEVIATORE = "deviatore"
    INCARICATO = "incaricato"


class CabinEntry(Table):
    name: Name
    agent: Annotated[Agent, Keyword] = Agent.DEVIATORE
    points: Names = ()
    """Those that it answers for: it must confirm each route over them."""
    signals: Names = ()
    """Those that it works, on the dirigente's order."""
    consent: bool = False
    """An electric consent ties its work to the dirigente's (RCT 5.11-12)."""
    warn: bool = False
    """It must be warned of every train (RCT 5.8)."""
