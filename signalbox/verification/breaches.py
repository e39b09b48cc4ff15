"""The ways in which the plant can break its guarantees (TU 3.3.2, 3.3.4; RCT 4.3, 4.6, 4.9, 4.14-15)."""

from enum import StrEnum
from typing import NamedTuple

from signalbox.i18n import Text, text


class Guarantee(StrEnum):
    COMMAND = "command"
    POINTS = "points"
    FLANK = "flank"
    EXIT_ZONE = "exit-zone"
    TRACK_CLEAR = "track-clear"
    CONFLICT = "conflict"
    CONVERGENCE = "convergence"
    CROSSING = "crossing"
    BLOCK = "block"
    BLOCK_DIRECTION = "block-direction"
    POINTS_LOCKED = "points-locked"
    OCCUPIED_POINTS = "occupied-points"
    ROUTE_HELD = "route-held"
    OCCUPIED_CROSSING = "occupied-crossing"
    SHARED_CIRCUIT = "shared-circuit"
    FOULING = "fouling"


SOURCES = {
    Guarantee.COMMAND: "TU 3.3.2; RCT 5.9",
    Guarantee.POINTS: "RCT 4.9",
    Guarantee.FLANK: "RCT 4.6",
    Guarantee.EXIT_ZONE: "RCT 4.3, 5.3",
    Guarantee.TRACK_CLEAR: "TU 3.3.2",
    Guarantee.CONFLICT: "TU 3.3.3",
    Guarantee.CONVERGENCE: "RCT 4.14-15",
    Guarantee.CROSSING: "RCT 4.9",
    Guarantee.BLOCK: "TU 3.2",
    Guarantee.BLOCK_DIRECTION: "TU 1",
    Guarantee.POINTS_LOCKED: "RCT 4.9",
    Guarantee.OCCUPIED_POINTS: "TU 2.1.2",
    Guarantee.ROUTE_HELD: "TU 1",
    Guarantee.OCCUPIED_CROSSING: "RCT 4.9",
    Guarantee.SHARED_CIRCUIT: "TU 3.3.3",
    Guarantee.FOULING: "TU 3.3.2",
}


class BrokenGuarantee(NamedTuple):
    guarantee: Guarantee
    item: str
    """The points, circuit, crossing, line, signal or other route at fault."""
    road: str = ""
    """The route, or the block signal or line, that is let down."""
    under_train: bool = False
    """It is a train that is let down, and not yet only a signal."""

    @property
    def message(self) -> Text:
        if self.under_train:
            case = text("A train is running on the authority of {road}", road=self.road)
        else:
            case = text("The signal is clear for {road}", road=self.road)
        values = {"case": case, "item": self.item}
        return {
            Guarantee.COMMAND: text("Signal {item} is clear, though no command stands for it.", **values),
            Guarantee.POINTS: text("{case}, but points {item} are not secured for it.", **values),
            Guarantee.FLANK: text("{case}, but points {item} do not protect its flank.", **values),
            Guarantee.EXIT_ZONE: text("{case}, but its zona di uscita is not safe at {item}.", **values),
            Guarantee.TRACK_CLEAR: text("{case}, but circuit {item} is occupied.", **values),
            Guarantee.CONFLICT: text("{case}, and so is given the same track as {item}.", **values),
            Guarantee.CONVERGENCE: text("{case}, and converges with another move at {item}.", **values),
            Guarantee.CROSSING: text("{case}, but level crossing {item} is not held shut.", **values),
            Guarantee.BLOCK: text("{case}, but the block gives no via libera on line {item}.", **values),
            Guarantee.BLOCK_DIRECTION: text("{case}, against a train coming the other way on line {item}.", **values),
            Guarantee.POINTS_LOCKED: text("{case}, yet points {item} are free to move.", **values),
            Guarantee.OCCUPIED_POINTS: text("Points {item} move while their circuit is occupied.", **values),
            Guarantee.ROUTE_HELD: text("{case}, but circuit {item} ahead of it has been freed.", **values),
            Guarantee.OCCUPIED_CROSSING: text("Level crossing {item} opens while its circuit is occupied.", **values),
            Guarantee.SHARED_CIRCUIT: text("{case}, but another movement is given circuit {item} too.", **values),
            Guarantee.FOULING: text("{case}, but vehicles on circuit {item} may stand foul of it.", **values),
        }[self.guarantee]
