"""The sizes of engraved names, worked out with no typeface at hand."""

import unicodedata
from enum import Enum, auto

LAMP_WIDTH = 19


class Lettering(Enum):
    SIGNAL = auto()
    POINTS = auto()
    CIRCUIT = auto()
    TRACK = auto()
    SIDING = auto()
    CROSSING = auto()
    LINE_NUMBER = auto()
    NEIGHBOUR = auto()
    STATION = auto()


LETTER_SIZE = {
    Lettering.SIGNAL: 14,
    Lettering.POINTS: 14,
    Lettering.CIRCUIT: 12.5,
    Lettering.TRACK: 18,
    Lettering.SIDING: 12.5,
    Lettering.CROSSING: 13,
    Lettering.LINE_NUMBER: 13,
    Lettering.NEIGHBOUR: 15,
    Lettering.STATION: 20,
}


def label_size(words: str, lettering: Lettering, lamp: bool = False) -> tuple[float, float]:
    size = LETTER_SIZE[lettering]
    width, height = size * sum(map(_ems, words)), size * 0.92
    if lettering is Lettering.LINE_NUMBER:
        return max(width + 8, 18), 18
    if lettering is Lettering.STATION:
        return width + 48, height + 10
    return width + (LAMP_WIDTH if lamp else 0), height


def _ems(letter: str) -> float:
    """As set in a bold grotesque. A wider typeface is narrowed to this."""
    if letter in "Iijl.,'’:;!| /":
        return 0.3
    if letter in "frt-()":
        return 0.38
    if letter in "MWmw" or unicodedata.east_asian_width(letter) == "W":
        return 0.9
    return 0.72 if letter.isupper() else 0.58
