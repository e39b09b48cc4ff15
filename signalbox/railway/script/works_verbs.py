"""The verbs for obstacles, gangs and rallentamenti, read and written."""

from collections.abc import Callable, Iterable
from functools import partial

from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.railway.commands import (
    Command,
    GangWord,
    ImposeSlowdown,
    PlaceObstacle,
    SendGang,
    StopEverything,
    TellGang,
)
from signalbox.railway.script.words import Words, number
from signalbox.railway.works.blockage import lines_to_work_on
from signalbox.railway.works_schema import LEAST_SLOW_KMH, LONGEST_WORKS_MIN, SLOWEST_KMH, GangEntry, ObstacleKind


class WorksVerbs:
    def __init__(self, layout: Layout, gangs: Iterable[str]) -> None:
        self._layout = layout
        self._gangs = set(gangs)
        self.verbs: dict[str, Callable[[Words], Command]] = {
            "obstacle": self._obstacle,
            "gang": self._gang,
            "slowdown": self._slowdown,
            "stop-all": lambda _: StopEverything(),
            **{word: partial(self._tell, word) for word in GangWord},
        }

    def _obstacle(self, words: Words) -> PlaceObstacle:
        kind = words.choice(text("obstacle"), ObstacleKind)
        return PlaceObstacle(kind, words.name(text("circuit"), self._layout.plan.circuits))

    def _gang(self, words: Words) -> SendGang:
        name = words.new_name(text("gang"))
        self._gangs.add(name)
        keys: dict[str, object] = {"name": name}
        if words.name(text("word"), ("circuit", "line")) == "line":
            keys["line"] = words.name(text("line end"), lines_to_work_on(self._layout))
        else:
            keys["circuit"] = words.name(text("circuit"), self._layout.plan.circuits)
        for key, value in words.options("minutes", "late_min").items():
            keys[key] = number(value, int(key == "minutes"), LONGEST_WORKS_MIN)
        return SendGang(GangEntry.model_validate(keys))

    def _slowdown(self, words: Words) -> ImposeSlowdown:
        circuit = words.name(text("circuit"), self._layout.plan.circuits)
        return ImposeSlowdown(circuit, round(number(words.take(text("speed")), SLOWEST_KMH, LEAST_SLOW_KMH)))

    def _tell(self, word: GangWord, words: Words) -> TellGang:
        return TellGang(words.name(text("gang"), self._gangs), word)


def works_words(command: PlaceObstacle | ImposeSlowdown | SendGang | TellGang | StopEverything) -> tuple[str, ...]:
    match command:
        case PlaceObstacle(kind, circuit):
            return "obstacle", kind, circuit
        case ImposeSlowdown(circuit, kmh):
            return "slowdown", circuit, str(kmh)
        case TellGang(gang, word):
            return word, gang
        case SendGang(entry):
            return (
                "gang",
                entry.name,
                *(("line", entry.line) if entry.line else ("circuit", entry.circuit or "")),
                f"minutes={entry.minutes}".removesuffix(".0"),
                f"late_min={entry.late_min}".removesuffix(".0") * bool(entry.late_min),
            )
        case StopEverything():
            return ("stop-all",)
