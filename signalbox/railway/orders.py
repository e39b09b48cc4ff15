"""The orders (prescrizioni) that a form can give a driver."""

from enum import StrEnum
from typing import NamedTuple

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import BlockKind, CircuitId, PointsId, Side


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
    NO_LINE_CLEAR = "no-line-clear"
    """Automatic block gives no via libera: marcia a vista to the next signal."""
    WRONG_LINE = "wrong-line"
    STOP_ON_ARRIVAL = "stop-on-arrival"
    FIRST_POINTS = "stop-at-first-points"
    RED_LIGHT = "red-light"
    LIMIT = "limit"
    """A speed over points, as `01:60`. This and the next two are written out on a free M.40."""
    SIGHT_OVER = "sight-over"
    """Marcia a vista at 30 km/h over these points."""
    CHECK = "check"
    """Stop before these points, check them, and pass them with caution."""
    SLOW = "slow"
    """A rallentamento over a circuit, as `20:30`. It goes on an M.3."""
    NOTE = "note"
    """The free line."""
    PLACE = "place"
    """The heading: where the form is made out."""
    VERSION = "version"
    """Which printing of the M.40 D.L. is used."""


class Version(StrEnum):
    MANUAL = "manual"
    """For manual block and axle counters."""
    AUTOMATIC = "automatic"


AUTHORISING = (OrderKind.DEPART, OrderKind.PASS, OrderKind.IMPERATIVE)
WRONG_LINE_ORDERS = (OrderKind.WRONG_LINE, OrderKind.STOP_ON_ARRIVAL, OrderKind.FIRST_POINTS, OrderKind.RED_LIGHT)
OVER_POINTS = (OrderKind.LIMIT, OrderKind.SIGHT_OVER, OrderKind.CHECK)
HEADING = (OrderKind.PLACE, OrderKind.VERSION)
BARE = (OrderKind.BLOCK_CLEAR, OrderKind.BLOCK_OUT, OrderKind.NO_LINE_CLEAR, *WRONG_LINE_ORDERS)
"""The orders that have no blank to fill."""


class Order(NamedTuple):
    kind: OrderKind
    value: str = ""


def limit_order(points: str, kmh: int) -> Order:
    return Order(OrderKind.LIMIT, f"{points}:{kmh}")


def limit_of(value: str) -> tuple[PointsId, int]:
    points, _, kmh = value.rpartition(":")
    return PointsId(points), int(kmh)


def slow_order(circuit: str, kmh: int) -> Order:
    return Order(OrderKind.SLOW, f"{circuit}:{kmh}")


def slow_of(value: str) -> tuple[CircuitId, int]:
    circuit, kmh = limit_of(value)
    return CircuitId(circuit), kmh


def spoken_order(order: Order) -> Text:
    """As it is dictated and read back."""
    kind, value = order
    if kind is OrderKind.SLOW:
        circuit, kmh = slow_of(value)
        return text("rallentamento at {kmh} km/h over circuit {circuit}", kmh=kmh, circuit=circuit)
    if kind is OrderKind.LIMIT:
        points, kmh = limit_of(value)
        return text("no more than {kmh} km/h over points {points}", kmh=kmh, points=points)
    return {
        OrderKind.DEPART: text("depart with signal {value} at danger", value=value),
        OrderKind.PASS: text("pass signal {value} at danger", value=value),
        OrderKind.ON_SIGHT: text("marcia a vista on the arrival route")
        if value == Leg.ARRIVAL
        else text("marcia a vista on the departure route"),
        OrderKind.SIDE: text("run on the left track") if value == Side.LEFT else text("run on the right track"),
        OrderKind.IMPERATIVE: text("pass imperative block signal {value}", value=value),
        OrderKind.BLOCK_CLEAR: text("the electric block is clear"),
        OrderKind.DISPATCH: text("via libera by dispatch no. {value}", value=value),
        OrderKind.BLOCK_OUT: text("the block is out of order"),
        OrderKind.CROSSING: text("marcia a vista at level crossing {value}", value=value),
        OrderKind.NO_LINE_CLEAR: text("no via libera: marcia a vista to the next signal"),
        OrderKind.WRONG_LINE: text("run on the illegal track"),
        OrderKind.STOP_ON_ARRIVAL: text("marcia a vista and a stop on arrival"),
        OrderKind.FIRST_POINTS: text("stop before the first points"),
        OrderKind.RED_LIGHT: text("show a red light in front"),
        OrderKind.SIGHT_OVER: text("marcia a vista over points {value}", value=value),
        OrderKind.CHECK: text("stop before points {value}, check them and go on with caution", value=value),
        OrderKind.NOTE: text('"{value}"', value=value),
        OrderKind.PLACE: text("made out at {value}", value=value),
        OrderKind.VERSION: text("on the form for automatic block")
        if value == Version.AUTOMATIC
        else text("on the form for manual block and axle counters"),
    }[kind]


def version_of(line: Line) -> Version:
    """The printing of the M.40 D.L. that goes with a line's block."""
    return Version.AUTOMATIC if line.block is BlockKind.AUTOMATIC else Version.MANUAL
