"""The items of the M.40 forms. A form is in Italian whatever the display language, with an English gloss."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum

from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.track import Side
from signalbox.railway.commands import GiveOrders
from signalbox.railway.orders import Leg, OrderKind, Version

Options = list[tuple[str, object]]


class Edition(Enum):
    """The two printings of the M.40 D.L., which number some items differently, the free M.40, and the M.3."""

    MANUAL = "Blocco manuale e conta-assi"
    AUTOMATIC = "Blocco automatico"
    FREE = "Prescrizioni libere"
    M3 = "Avviso di rallentamento"

    @property
    def title(self) -> str:
        return "M.40 D.L." if self.version else "M.3" if self is Edition.M3 else "M.40"

    @property
    def use(self) -> str:
        return self.value

    @property
    def version(self) -> Version | None:
        return {Edition.MANUAL: Version.MANUAL, Edition.AUTOMATIC: Version.AUTOMATIC}.get(self)

    @property
    def label(self) -> Text:
        return {
            Edition.MANUAL: text("M.40 D.L. for manual block and axle counters"),
            Edition.AUTOMATIC: text("M.40 D.L. for automatic block"),
            Edition.FREE: text("Free M.40"),
            Edition.M3: text("M.3, for a rallentamento"),
        }[self]


class Writing(Enum):
    """What a blank that is written in will take."""

    NUMBER = "[0-9]{0,6}"
    SPEED = "[0-9]{0,3}"
    WORDS = r"[^\x00-\x1f\x7f]{0,200}"


@dataclass(frozen=True, slots=True)
class FormItem:
    kind: OrderKind
    numbers: Mapping[Edition, int | str]
    """An edition that is not here lacks the item. The free M.40 prints none: its letters are only for choosing."""
    words: str
    gloss: str
    options: Callable[[Layout], Options] | None = None
    """What its blank is chosen from."""
    repeats: bool = False
    """Several values may be chosen."""
    writing: Writing | None = None


def edition_of(form: GiveOrders, usual: Version) -> Edition:
    """The sheet that has room for all of a form's orders, or else for the most of them."""
    version = next(iter(form.values(OrderKind.VERSION)), usual)
    items = [item for item in ITEMS if form.values(item.kind)]
    return max(Edition, key=lambda edition: (sum(edition in i.numbers for i in items), edition.version == version))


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


def _points(layout: Layout) -> Options:
    return [(name, name) for name in in_natural_order(layout.plan.points)]


def _circuits(layout: Layout) -> Options:
    return [(name, name) for name in in_natural_order(layout.plan.circuits)]


def _both(manual: int, automatic: int | None = None) -> dict[Edition, int | str]:
    return {Edition.MANUAL: manual, Edition.AUTOMATIC: automatic or manual}


ITEMS = (
    FormItem(
        OrderKind.DEPART,
        _both(1),
        "Partite superando, disposto a via impedita, il segnale di partenza",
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
        writing=Writing.NUMBER,
    ),
    FormItem(
        OrderKind.NO_LINE_CLEAR,
        {Edition.AUTOMATIC: 8},
        "Non esiste la via libera: osservate marcia a vista fino al segnale successivo.",
        "There is no line clear: on sight to the next signal",
    ),
    FormItem(OrderKind.BLOCK_OUT, _both(9), "Il blocco elettrico non funziona.", "The electric block is out of order"),
    FormItem(OrderKind.WRONG_LINE, _both(11, 15), "Viaggiate sul binario illegale.", "Run on the illegal track"),
    FormItem(
        OrderKind.STOP_ON_ARRIVAL,
        _both(12, 16),
        "In arrivo osservate marcia a vista e fermate in stazione.",
        "On arrival, run on sight and stop in the station",
    ),
    FormItem(
        OrderKind.FIRST_POINTS,
        _both(13, 17),
        "Fermate prima di impegnare il primo deviatoio.",
        "Stop before the first points",
    ),
    FormItem(OrderKind.RED_LIGHT, _both(14, 18), "Esponete in testa una luce rossa.", "Show a red light in front"),
    FormItem(
        OrderKind.CROSSING,
        _both(15, 19),
        "Osservate marcia a vista, impegnandolo a 4 km/h, al passaggio a livello",
        "On sight at this level crossing, entering it at 4 km/h",
        _crossings,
        repeats=True,
    ),
    FormItem(
        OrderKind.LIMIT,
        {Edition.FREE: "a"},
        "Non superate la velocità indicata percorrendo il deviatoio",
        "No more than this speed over these points",
        _points,
        repeats=True,
        writing=Writing.SPEED,
    ),
    FormItem(
        OrderKind.SIGHT_OVER,
        {Edition.FREE: "b"},
        "Osservate marcia a vista, non superando i 30 km/h, sul deviatoio",
        "On sight, at most 30 km/h, over these points",
        _points,
        repeats=True,
    ),
    FormItem(
        OrderKind.CHECK,
        {Edition.FREE: "c"},
        "Fermate, accertatene la posizione e superate con cautela il deviatoio",
        "Stop before these points, check them, and pass them with caution",
        _points,
        repeats=True,
    ),
    FormItem(
        OrderKind.SLOW,
        {Edition.M3: "a"},
        "Rallentate alla velocità indicata, con tutto il treno, per l'intera estesa del cdb",
        "No more than this speed, with the whole train, over the whole of this circuit",
        _circuits,
        repeats=True,
        writing=Writing.SPEED,
    ),
    FormItem(
        OrderKind.NOTE,
        {**_both(16, 22), Edition.FREE: "d"},
        "Altre prescrizioni",
        "Any other order, in your own words. It is neither acted on nor marked",
        writing=Writing.WORDS,
    ),
)
