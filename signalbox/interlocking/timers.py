"""The plant's delays, by name, so that they can be made to run out in any order."""

from enum import IntEnum, auto
from typing import NamedTuple


class Delay(IntEnum):
    RELAYS = auto()
    """Between two steps of a route that is forming."""
    ZONE = auto()
    """From a train's coming to a stand to the end of its zona di uscita."""
    TL = auto()
    THROW = auto()
    """From a throw of points to the alarm, if their detection has not come back."""


class Timer(NamedTuple):
    delay: Delay
    subject: str
    """A route, or for a throw its lever."""
