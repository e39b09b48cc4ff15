"""A condition that does not hold over an authority."""

from collections.abc import Hashable
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.i18n import Text
from signalbox.layout.model.items import Item
from signalbox.railway.knowledge import Knowledge
from signalbox.rules.authority import Authority
from signalbox.rules.rule import RuleId
from signalbox.rules.settings import Figures
from signalbox.rules.standing import StandingAuthorities


class Due(Enum):
    """From when the condition must hold."""

    NOW = auto()
    AS_GIVEN = auto()
    """At once if it was given by hand. A signal can still be put back, until its train is too near to stop."""
    AT_THE_SIGNAL = auto()
    LATER = auto()
    """When its holder gets there. The condition then reports it as due now."""


@dataclass(frozen=True, slots=True)
class Lapse:
    rule: RuleId
    what: Hashable
    """It tells this lapse from others of the same rule on the same authority."""
    message: Text
    due: Due = Due.AS_GIVEN
    about: Hashable = None
    """What it is charged once for, if not the authority."""
    item: Item | None = None
    """The equipment at fault."""
    other: Authority | None = None
    """The second movement, where two clash."""
    takes_an_order: bool = False
    """A further form would make it good."""
    past_help: bool = False
    """Nothing that the desk can do would now keep the holder from it."""
    own_doing: bool = False
    """It cannot have come about by itself, whatever else happened at the same moment."""
    known_ms: int | None = None
    """When the desk was told of a danger from which a call can keep the holder, even past his signal."""
    if_undone: tuple[RuleId, Text] | None = None
    """The rule and the words, if it held when the authority was given and the trainee then broke it."""


@dataclass(frozen=True, slots=True)
class Standpoint:
    """All that a condition may look at."""

    desk: Knowledge
    figures: Figures
    standing: StandingAuthorities
