"""A way to name any one thing on the plan: what is hovered over, clicked, or at fault."""

from enum import StrEnum
from typing import NamedTuple

from signalbox.i18n import Text, text


class ItemKind(StrEnum):
    CIRCUIT = "circuit"
    POINTS = "points"
    """Points or a derailer."""
    SIGNAL = "signal"
    CROSSING = "crossing"
    LINE = "line"
    PLANT = "plant"
    """The whole installation; its id is empty."""


class Item(NamedTuple):
    kind: ItemKind
    id: str

    @property
    def label(self) -> Text:
        return {
            ItemKind.CIRCUIT: text("circuit {name}", name=self.id),
            ItemKind.POINTS: text("points {name}", name=self.id),
            ItemKind.SIGNAL: text("signal {name}", name=self.id),
            ItemKind.CROSSING: text("level crossing {name}", name=self.id),
            ItemKind.LINE: text("line {name}", name=self.id),
            ItemKind.PLANT: text("the whole plant"),
        }[self.kind]
