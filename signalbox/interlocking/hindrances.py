"""The conditions that a signal can lack: the answers to "Why won't it clear?"."""

from dataclasses import dataclass
from enum import Enum, auto

from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item


class Lack(Enum):
    POWER = auto()
    OCCUPIED = auto()
    LEVER_AGAINST = auto()
    IMMOBILISED = auto()
    HAND_POINTS = auto()
    KEY_OUT = auto()
    RUNNING = auto()
    DETECTION = auto()
    LINK = auto()
    CROSSING = auto()
    BLOCK_FAILED = auto()
    BLOCK_OCCUPIED = auto()
    BLOCK_DIRECTION = auto()
    BLOCK_CONSENT = auto()
    LAMP = auto()
    SIGNAL_FAILED = auto()
    CLOSED = auto()
    BYPASSED = auto()
    NOT_PRESSED = auto()


@dataclass(frozen=True, slots=True)
class Hindrance:
    lack: Lack
    item: Item
    caption: str = ""
    """What the desk calls the item, where that is not its id."""

    @property
    def message(self) -> Text:
        name = self.caption or self.item.id
        return {
            Lack.POWER: text("The plant has no power."),
            Lack.OCCUPIED: text("Circuit {name} shows occupied.", name=name),
            Lack.LEVER_AGAINST: text("Their lever holds points {name} the other way.", name=name),
            Lack.IMMOBILISED: text("Points {name} cannot move, since their circuit shows occupied.", name=name),
            Lack.HAND_POINTS: text("Points {name} are worked by hand, and lie the other way.", name=name),
            Lack.KEY_OUT: text("The key of points {name} is released.", name=name),
            Lack.RUNNING: text("Points {name} are still moving.", name=name),
            Lack.DETECTION: text("Points {name} have no detection.", name=name),
            Lack.LINK: text("The collegamento di sicurezza of points {name} has failed.", name=name),
            Lack.CROSSING: text("Level crossing {name} is not proved shut.", name=name),
            Lack.BLOCK_FAILED: text("The block on line {name} is out of order.", name=name),
            Lack.BLOCK_OCCUPIED: text("The block section on line {name} shows occupied.", name=name),
            Lack.BLOCK_DIRECTION: text("Line {name} is set for a train coming this way.", name=name),
            Lack.BLOCK_CONSENT: text("The next station has not given block consent on line {name}.", name=name),
            Lack.LAMP: text("Signal {name} is dark.", name=name),
            Lack.SIGNAL_FAILED: text("Signal {name} does not answer its command.", name=name),
            Lack.CLOSED: text("The signal was put to danger. Press the route button again to clear it."),
            Lack.BYPASSED: text("The route was locked with Tb, so its signal stays at danger."),
            Lack.NOT_PRESSED: text("The route is locked, but its button is not pressed."),
        }[self.lack]
