"""The printed items of the M.40 D.L. The form is in Italian whatever the display language, with an English gloss."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.layout.loading import Layout
from signalbox.layout.model import BlockKind, Side
from signalbox.layout.ordering import in_natural_order
from signalbox.railway.orders import Leg, OrderKind

Options = list[tuple[str, object]]


class Edition(Enum):
    """The two printings of the form, which number some items differently."""

    MANUAL = auto()
    """For lines with manual block or axle counters."""
    AUTOMATIC = auto()


@dataclass(frozen=True, slots=True)
class FormItem:
    kind: OrderKind
    numbers: dict[Edition, int]
    """An edition that is not here lacks the item."""
    words: str
    gloss: str
    options: Callable[[Layout], Options] | None = None
    """What its blank is chosen from. With none it has a number written in, unless its kind is bare."""
    repeats: bool = False
    """Several values may be written in the blank."""


def edition_for(layout: Layout) -> Edition:
    automatic = all(line.block is BlockKind.AUTOMATIC for line in layout.table.lines.values())
    return Edition.AUTOMATIC if automatic else Edition.MANUAL


def places(layout: Layout) -> Options:
    names = {layout.name, *(end.to for end in layout.plan.line_ends.values())}
    return [(name, name) for name in in_natural_order(names)]


def _signals(layout: Layout) -> Options:
    return [(name, name) for name in in_natural_order(layout.plan.signals) if layout.plan.signals[name].main]


def _crossings(layout: Layout) -> Options:
    crossings = (layout.plan.crossings[name] for name in in_natural_order(layout.plan.crossings))
    return [(crossing.id, f"{crossing.id} km {crossing.km}" if crossing.km else crossing.id) for crossing in crossings]


def _legs(_: Layout) -> Options:
    return [(Leg.ARRIVAL.value, "arrivo"), (Leg.DEPARTURE.value, "partenza")]


def _sides(_: Layout) -> Options:
    return [(Side.LEFT.value, "sinistra"), (Side.RIGHT.value, "destra")]


def _both(number: int) -> dict[Edition, int]:
    return dict.fromkeys(Edition, number)


ITEMS = (
    FormItem(
        OrderKind.DEPART,
        _both(1),
        "Partite con disposto a via impedita il segnale di partenza",
        "Depart with this starter at danger",
        _signals,
    ),
    FormItem(
        OrderKind.PASS,
        _both(2),
        "Superate, disposto a via impedita, il segnale",
        "Pass this signal at danger",
        _signals,
        repeats=True,
    ),
    FormItem(
        OrderKind.ON_SIGHT,
        _both(3),
        "Osservate marcia a vista, non superando i 30 km/h, sull'itinerario di",
        "On sight, at most 30 km/h, on the arrival (arrivo) or departure (partenza) route",
        _legs,
        repeats=True,
    ),
    FormItem(
        OrderKind.SIDE,
        _both(4),
        "Viaggiate sul binario di",
        "Run on the left (sinistra) or right (destra) track",
        _sides,
    ),
    FormItem(
        OrderKind.IMPERATIVE,
        _both(5),
        "Superate, disposto a via impedita, il segnale imperativo di blocco",
        "Pass this imperative block signal at danger",
        _signals,
    ),
    FormItem(
        OrderKind.BLOCK_CLEAR, _both(6), "Esiste la via libera di blocco elettrico.", "The electric block is clear"
    ),
    FormItem(
        OrderKind.DISPATCH,
        _both(7),
        "Esiste la via libera telefonica, ricevuta con dispaccio n.",
        "Line clear was given by this dispatch",
    ),
    FormItem(OrderKind.BLOCK_OUT, _both(9), "Il blocco elettrico non funziona.", "The electric block is out of order"),
    FormItem(
        OrderKind.CROSSING,
        {Edition.MANUAL: 15, Edition.AUTOMATIC: 19},
        "Osservate marcia a vista, impegnandolo a 4 km/h, al passaggio a livello",
        "On sight at this level crossing, entering it at 4 km/h",
        _crossings,
        repeats=True,
    ),
)
