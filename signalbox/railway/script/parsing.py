"""From lines of text to commands. An unknown verb or id is an error; what the plant refuses is not."""

import re
import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from signalbox.files.errors import InputError, Mistake
from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.interlocking.commands import (
    Handle,
    PressRoute,
    PullRoute,
    TurnCrossingLever,
    TurnLever,
    Unseal,
    UseKey,
    WorkInstrument,
)
from signalbox.interlocking.keys import KEYS, Key, Target, targets
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import FASTEST_KMH, TrainId
from signalbox.layout.model.track import LeverId, LineId, PointsId, Position, RouteId, Side
from signalbox.railway.commands import (
    ERRAND_PLACES,
    NO_TRAIN,
    POSITIONED,
    AnnounceTrack,
    CallMaintenance,
    Command,
    Dictate,
    Errand,
    Formula,
    GiveOrders,
    HandOver,
    RecordFault,
    RecordSeal,
    SendDispatch,
    SendStaff,
    TellDriver,
    Word,
)
from signalbox.railway.field.faults import items_of
from signalbox.railway.orders import (
    AUTHORISING,
    BARE,
    OVER_POINTS,
    Leg,
    Order,
    OrderKind,
    Version,
    limit_order,
    slow_order,
)
from signalbox.railway.people.dispatches import takes_after, takes_train
from signalbox.railway.script.cabin_verbs import CabinVerbs
from signalbox.railway.script.scene_verbs import SceneVerbs
from signalbox.railway.script.shunt_verbs import ShuntVerbs
from signalbox.railway.script.words import ITEM_NOUNS, LONGEST_WAIT_S, Words, known, number
from signalbox.railway.script.works_verbs import WorksVerbs

LONGEST_LINE = 2000
MOST_LINES = 100_000


@dataclass(frozen=True, slots=True)
class ScriptWait:
    delay_ms: int


@dataclass(frozen=True, slots=True)
class Show:
    pass


@dataclass(frozen=True, slots=True)
class Finish:
    """The trainee hands the attempt in before its time is up."""


Action = Command | ScriptWait | Show | Finish


def parse_script(content: str, source: str, layout: Layout, *names: Iterable[str]) -> list[tuple[int, Action]]:
    """Each action with its line number. Raises InputError with every mistake, before anything has run.

    `names` are those of the trains, shunts, posts and gangs that the run has already.
    """
    lines = content.split("\n")
    if len(lines) > MOST_LINES:
        raise InputError(source, Mistake(text("has more than {most} lines", most=MOST_LINES)))
    parser, actions, mistakes = Parser(layout, *names), [], []
    for line_number, line in enumerate(lines, 1):
        try:
            if action := parser.parse(line):
                actions.append((line_number, action))
        except BadValue as error:
            mistakes.append(Mistake(error.cause, line_number))
            if len(mistakes) >= 100:
                break
    if mistakes:
        raise InputError(source, *mistakes)
    return actions


class Parser:
    def __init__(
        self,
        layout: Layout,
        trains: Iterable[str] = (),
        shunts: Iterable[str] = (),
        cabins: Iterable[str] = (),
        gangs: Iterable[str] = (),
    ) -> None:
        self._layout = layout
        self._plan = layout.plan
        self._trains = set(trains)
        self._verbs: dict[str, Callable[[Words], Action]] = {
            "wait": lambda words: ScriptWait(round(number(words.take(text("seconds")), 0, LONGEST_WAIT_S) * 1000)),
            "show": lambda _: Show(),
            "finish": lambda _: Finish(),
            "press": lambda words: PressRoute(self._route(words)),
            "pull": lambda words: PullRoute(self._route(words)),
            "keypad": self._keypad,
            "lever": self._lever,
            "barriers": self._barriers,
            "unseal": lambda words: Unseal(*self._key(words)),
            "key": lambda words: UseKey(*self._key(words)),
            "block": lambda words: WorkInstrument(self._line(words), words.choice(text("handle"), Handle)),
            "m40": self._form,
            "dictate": lambda words: Dictate(self._form(words)),
            "announce": self._announce,
            "handover": lambda words: HandOver(words.take(text("note"))),
            **ShuntVerbs(layout, shunts).verbs,
            **CabinVerbs(layout, cabins, self._train).verbs,
            **WorksVerbs(layout, gangs).verbs,
            "maintenance": lambda _: CallMaintenance(),
            "register": self._register,
            **{word: partial(self._tell, word) for word in Word},
            **{errand: partial(self._errand, errand) for errand in Errand},
            **{formula: partial(self._dispatch, formula) for formula in Formula},
        }
        self._verbs |= SceneVerbs(layout, self._trains, self._verbs).verbs

    @property
    def verbs(self) -> list[str]:
        return list(self._verbs)

    def parse(self, line: str) -> Action | None:
        """None for a blank line or a comment. Raises BadValue."""
        if len(line) > LONGEST_LINE:
            raise BadValue(text("the line is longer than {most} characters", most=LONGEST_LINE))
        lexer = shlex.shlex(re.sub(r'("[^"]*")|\s*=\s*', lambda found: found[1] or "=", line), posix=True)
        # Only double quotes group words, so that a name such as Sant'Anna needs none.
        lexer.whitespace_split, lexer.quotes = True, '"'
        try:
            words = Words(list(lexer))
        except ValueError:
            raise BadValue(text("a quotation is not closed")) from None
        if not words:
            return None
        action = self._verbs[words.name(text("verb"), self._verbs)](words)
        words.finish()
        return action

    # The banco

    def _route(self, words: Words) -> RouteId:
        return words.name(text("route"), self._layout.table.routes)

    def _keypad(self, words: Words) -> PressRoute:
        name = "-".join((words.take(text("origin")), words.take(text("destination"))))
        return PressRoute(known(text("route"), name, self._layout.table.routes))

    def _lever_id(self, words: Words) -> LeverId:
        """A lever is named by its own id, or by that of any points it works."""
        plan = self._plan
        name = words.name(text("points"), {*plan.levers, *(end.id for ends in plan.levers.values() for end in ends)})
        return LeverId(name) if name in plan.levers else plan.switchables[PointsId(name)].lever

    def _lever(self, words: Words) -> TurnLever:
        lever, position = self._lever_id(words), words.name(text("position"), ("N", "R", "auto"))
        return TurnLever(lever, None if position == "auto" else Position(position))

    def _barriers(self, words: Words) -> TurnCrossingLever:
        crossing = words.name(text("level crossing"), self._plan.crossings)
        return TurnCrossingLever(crossing, words.name(text("position"), ("shut", "auto")) == "shut")

    def _line(self, words: Words) -> LineId:
        return words.name(text("line end"), self._layout.table.lines)

    def _key(self, words: Words) -> tuple[Key, str]:
        key = words.choice(text("key"), Key)
        match KEYS[key].target:
            case Target.SIGNAL:
                return key, words.name(
                    text("signal"), dict.fromkeys((*self._plan.signals, *targets(self._layout, key)))
                )
            case Target.LEVER:
                return key, self._lever_id(words)
            case Target.LINE:
                return key, self._line(words)
            case Target.CROSSING:
                return key, words.name(text("level crossing"), self._plan.crossings)
            case Target.NONE:
                # `key KEY TARGET` is the general form, so a target is let pass on a key that has no use for one.
                if words:
                    words.take(text("target"))
                return key, ""

    # People and paper

    def _train(self, words: Words) -> TrainId:
        return TrainId(words.name(text("train"), self._trains))

    def _tell(self, word: Word, words: Words) -> TellDriver:
        return TellDriver(self._train(words), word)

    def _form(self, words: Words) -> GiveOrders:
        train, orders = self._train(words), [self._order(words.take(text("order")))]
        while words:
            orders.append(self._order(words.take(text("order"))))
        return GiveOrders(train, tuple(dict.fromkeys(orders)))

    def _order(self, word: str) -> Order:
        name, _, value = word.partition("=")
        kind = known(text("order"), name, list(OrderKind))
        if (kind in BARE) == bool(value):
            cause = text('"{word}" takes no value', word=kind) if value else text('"{word}=" needs a value', word=kind)
            raise BadValue(cause)
        if kind in AUTHORISING:
            value = known(text("signal"), value, self._plan.signals)
        elif kind is OrderKind.CROSSING:
            value = known(text("level crossing"), value, self._plan.crossings)
        elif kind in (OrderKind.ON_SIGHT, OrderKind.SIDE):
            value = known(
                text("word"), value, [str(choice) for choice in (Leg if kind is OrderKind.ON_SIGHT else Side)]
            )
        elif kind is OrderKind.VERSION:
            value = known(text("word"), value, list(map(str, Version)))
        elif kind is OrderKind.LIMIT:
            points, _, kmh = value.rpartition(":")
            return limit_order(known(text("points"), points, self._plan.points), round(number(kmh, 4, FASTEST_KMH)))
        elif kind is OrderKind.SLOW:
            circuit, _, kmh = value.rpartition(":")
            return slow_order(known(text("circuit"), circuit, self._plan.circuits), round(number(kmh, 4, FASTEST_KMH)))
        elif kind in OVER_POINTS:
            value = known(text("points"), value, self._plan.points)
        return Order(kind, value)

    def _announce(self, words: Words) -> AnnounceTrack:
        receiving = {track.receiving for track in self._plan.tracks.values() if track.receiving}
        return AnnounceTrack(self._train(words), words.name(text("receiving track"), receiving))

    def _errand(self, errand: Errand, words: Words) -> SendStaff:
        kind = ERRAND_PLACES[errand]
        target = words.name(ITEM_NOUNS[kind], items_of(self._layout, kind))
        return SendStaff(errand, target, words.choice(text("position"), Position) if errand in POSITIONED else None)

    def _dispatch(self, formula: Formula, words: Words) -> SendDispatch:
        line, train = (
            LineId(words.name(text("line end"), self._plan.line_ends)),
            self._train(words) if takes_train(formula) else NO_TRAIN,
        )
        after = words.options("after").get("after") if takes_after(formula) else None
        return SendDispatch(
            formula, line, train, None if after is None else TrainId(known(text("train"), after, self._trains))
        )

    def _register(self, words: Words) -> RecordSeal | RecordFault:
        subject = words.name(text("word"), ["seal", *map(str, ItemKind)])
        if subject == "seal":
            return RecordSeal(*self._key(words))
        kind = ItemKind(subject)
        name = "" if kind is ItemKind.PLANT else words.name(ITEM_NOUNS[kind], items_of(self._layout, kind))
        return RecordFault(Item(kind, name))
