"""The plant's delays, by name, so that they can be made to run out in any order, and those that no layout sets."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple


@dataclass(frozen=True, slots=True, kw_only=True)
class PlantTimings:
    relay_step_ms: int
    """Between two steps of a route that is forming."""
    detection_grace_ms: int
    """How long after a throw the plant waits for detection before it raises the alarm."""
    key_armed_ms: int
    """TbD and TcD serve for one throw, made within this time (practice)."""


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
