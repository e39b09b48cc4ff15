"""The orders (prescrizioni) that a form can give a driver."""

from enum import StrEnum
from typing import NamedTuple


class Leg(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"


class OrderKind(StrEnum):
    DEPART = "depart"
    """Depart with this starter at danger."""
    PASS = "pass"
    """Pass this signal at danger."""
    ON_SIGHT = "on-sight"
    """Marcia a vista on the arrival or the departure route."""
    SIDE = "side"
    """Run on the left or the right track."""
    IMPERATIVE = "imperative"
    """Pass this imperative block signal."""
    BLOCK_CLEAR = "block-clear"
    DISPATCH = "dispatch"
    """Line clear was given by the dispatch with this number."""
    BLOCK_OUT = "block-out"
    """The block is out of order: its signals mean nothing."""
    CROSSING = "crossing"
    """Marcia a vista at this level crossing."""
    PLACE = "place"
    """The heading: where the form is made out."""


AUTHORISING = (OrderKind.DEPART, OrderKind.PASS, OrderKind.IMPERATIVE)
BARE = (OrderKind.BLOCK_CLEAR, OrderKind.BLOCK_OUT)
"""The orders that have no blank to fill."""


class Order(NamedTuple):
    kind: OrderKind
    value: str = ""
