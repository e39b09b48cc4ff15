"""The verbs for shunting, read and written."""

from collections.abc import Callable, Iterable
from functools import partial

from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.railway.commands import Command, PlaceShunt, RequestShunt, ShuntWord, TellShunter
from signalbox.railway.script.words import Words, known, listed, number
from signalbox.railway.shunt_schema import (
    MOST_MOVES,
    MOST_VEHICLES,
    Condition,
    Manner,
    Move,
    Request,
    ShuntEntry,
    Vehicle,
)

FARTHEST_M = 100_000


class ShuntVerbs:
    def __init__(self, layout: Layout, shunts: Iterable[str]) -> None:
        self._plan = layout.plan
        self._shunts = set(shunts)
        self.verbs: dict[str, Callable[[Words], Command]] = {
            "shunt": self._place,
            "request": self._request,
            **{word: partial(self._tell, word) for word in ShuntWord},
        }

    def _tell(self, word: ShuntWord, words: Words) -> TellShunter:
        return TellShunter(words.name(text("shunt"), self._shunts), word)

    def _place(self, words: Words) -> PlaceShunt:
        name = words.new_name(text("shunt"))
        self._shunts.add(name)
        words.name(text("word"), ("on",))
        track, facing = words.standing_place(self._plan)
        options = words.options("vehicles", "short_m")
        vehicles = listed(text("vehicle"), options.get("vehicles", Vehicle.ENGINE), list(Vehicle))
        if not 0 < len(vehicles) <= MOST_VEHICLES:
            raise BadValue(text("a shunt has 1 to {most} vehicles", most=MOST_VEHICLES))
        short_m = number(options["short_m"], 0, FARTHEST_M) if "short_m" in options else None
        return PlaceShunt(ShuntEntry(name=name, on=track, facing=facing, vehicles=vehicles, short_m=short_m))

    def _request(self, words: Words) -> RequestShunt:
        """Each `to=` begins a move, and `couple`, `drop=` and `short_m=` add to the last one."""
        shunt = words.name(text("shunt"), self._shunts)
        moves: list[Move] = []
        manner: Manner = Manner.ENGINE
        conditions: tuple[Condition, ...] = ()
        under_way = False
        while words or not moves:
            name, _, value = words.take(text("to=TRACK")).partition("=")
            options = ("to", "manner", "with", "under-way", *(("couple", "drop", "short_m") if moves else ()))
            match known(text("option"), name, options):
                case "to":
                    moves.append(Move.model_construct(to=known(text("track"), value, self._plan.tracks)))
                case "couple":
                    moves[-1] = moves[-1].model_copy(update={"couple": True})
                case "drop":
                    moves[-1] = moves[-1].model_copy(update={"drop": round(number(value, 0, MOST_VEHICLES))})
                case "short_m":
                    moves[-1] = moves[-1].model_copy(update={"short_m": number(value, 0, FARTHEST_M)})
                case "manner":
                    manner = known(text("word"), value, list(Manner))
                case "with":
                    conditions = tuple(dict.fromkeys(listed(text("condition"), value, list(Condition))))
                case _:
                    under_way = True
        if len(moves) > MOST_MOVES:
            raise BadValue(text("a request has at most {most} moves", most=MOST_MOVES))
        return RequestShunt(
            shunt, Request(moves=tuple(moves), manner=manner, conditions=conditions, under_way=under_way)
        )


def shunt_words(command: PlaceShunt | RequestShunt | TellShunter) -> tuple[str, ...]:
    if isinstance(command, TellShunter):
        return command.word, command.shunt
    if isinstance(command, PlaceShunt):
        entry = command.entry
        vehicles = f"vehicles={','.join(entry.vehicles)}"
        return "shunt", entry.name, "on", entry.on, "facing", entry.facing, vehicles, _short(entry.short_m)
    request = command.request
    moves = (
        (f"to={m.to}", "couple" * m.couple, f"drop={m.drop}" * bool(m.drop), _short(m.short_m)) for m in request.moves
    )
    return (
        "request",
        command.shunt,
        *(word for move in moves for word in move),
        f"manner={request.manner}" * (request.manner is not Manner.ENGINE),
        f"with={','.join(request.conditions)}" * bool(request.conditions),
        "under-way" * request.under_way,
    )


def _short(short_m: float | None) -> str:
    return "" if short_m is None else f"short_m={short_m}".removesuffix(".0")
