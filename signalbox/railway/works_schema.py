"""Obstacles and gangs, as lessons write them and as scripts give them."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from signalbox.files.fields import Name, Number, Table, TimeOfDay
from signalbox.i18n import Text, text

LONGEST_WORKS_MIN = 720
SLOWEST_KMH, LEAST_SLOW_KMH = 30, 200
"""The bounds of a rallentamento. No shunt is fast enough to be bound by one."""


class ObstacleKind(StrEnum):
    PERSON = "person"
    LORRY = "lorry"
    LOAD = "load"

    @property
    def label(self) -> Text:
        return {
            ObstacleKind.PERSON: text("a person"),
            ObstacleKind.LORRY: text("a lorry"),
            ObstacleKind.LOAD: text("a fallen load"),
        }[self]


class GangEntry(Table):
    """It asks for a circuit or for a line, never both."""

    name: Name
    circuit: Name | None = None
    line: Name | None = None
    at: TimeOfDay | None = None
    minutes: Annotated[Number, Field(ge=1, le=LONGEST_WORKS_MIN)] = 5
    late_min: Annotated[Number, Field(ge=0, le=LONGEST_WORKS_MIN)] = 0
    """How much longer than it asked for the work really takes."""
