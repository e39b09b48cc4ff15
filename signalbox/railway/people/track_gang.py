"""A gang that asks for a circuit or a line, works on it, and gives it back. The procedure is practice."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import LineId
from signalbox.railway.commands import GangWord
from signalbox.railway.events import Call, WorksDone
from signalbox.railway.people.dispatches import Book, WorksFormula
from signalbox.railway.works.blockage import Blockage, place_of, possession_of, tracks_of
from signalbox.railway.works_schema import GangEntry
from signalbox.railway.world import World


class GangStatus(Enum):
    AWAY = auto()
    """It has yet to ring."""
    ASKING = auto()
    WORKING = auto()
    LEAVING = auto()
    DONE = auto()

    @property
    def label(self) -> Text:
        return {
            GangStatus.AWAY: text("not here yet"),
            GangStatus.ASKING: text("waiting beside the track"),
            GangStatus.WORKING: text("working on the track"),
            GangStatus.LEAVING: text("still on the track, packing up"),
            GangStatus.DONE: text("finished, and off the track"),
        }[self]


SPOKEN = {
    GangWord.GRANT: text("The interruzione is granted."),
    GangWord.DEFER: text("Not yet. Keep off the track."),
    GangWord.RECALL: text("Give the track back as soon as you can."),
}
_HEARD_WHEN = {
    GangWord.GRANT: GangStatus.ASKING,
    GangWord.DEFER: GangStatus.ASKING,
    GangWord.RECALL: GangStatus.WORKING,
}


@dataclass(frozen=True, slots=True)
class GangNotReadyForWord:
    gang: str
    status: GangStatus

    @property
    def message(self) -> Text:
        return text("Gang {gang} is {status}.", gang=self.gang, status=self.status.label)


class TrackGang:
    def __init__(self, world: World, entry: GangEntry, book: Book, told: list[Blockage]) -> None:
        """`told` is what the desk knows to be on the track."""
        self._world = world
        self._book = book
        self._told = told
        self.name = entry.name
        self.item = Item(ItemKind.LINE, entry.line) if entry.line else Item(ItemKind.CIRCUIT, entry.circuit or "")
        self.place, self.tracks = place_of(world.layout, self.item), tracks_of(world.layout, self.item)
        self.status = GangStatus.AWAY
        self.asks_min = math.ceil(entry.minutes)
        self.possession: Blockage | None = None
        self._left_ms = round((entry.minutes + entry.late_min) * 60_000)
        world.clock.at(0 if entry.at is None else world.clock.ms_at(entry.at), self._ask)

    @property
    def party(self) -> Text:
        return text("Foreman of {gang}", gang=self.name)

    @property
    def situation(self) -> Text:
        values = {"gang": self.name, "place": self.place, "status": self.status.label, "minutes": self.asks_min}
        return text("Gang {gang}, for {place} ({minutes} min): {status}.", **values)

    def hear(self, word: GangWord) -> Refusal | None:
        world, clock = self._world, self._world.clock
        if self.status is not _HEARD_WHEN[word]:
            return Refusal(GangNotReadyForWord(self.name, self.status))
        if word is GangWord.GRANT:
            self._write(WorksFormula.GRANT)
            self.status = GangStatus.WORKING
            self.possession = possession = possession_of(world.layout, self.name, self.item, clock.now_ms)
            world.lineside.blockages.append(possession)
            self._told.append(possession)
            clock.at(clock.now_ms + self._left_ms, partial(self._give_back, possession))
            return None
        world.journal.add(Call(self.party, SPOKEN[word], incoming=False))
        if self.possession:
            self.status = GangStatus.LEAVING
            clock.after(world.timings.pack_up_s, partial(self._give_back, self.possession))
            self._say(text("Understood. The track is still ours until I give it back."), rings=False)
        else:
            self._say(text("Understood. We will wait for your dispatch."), rings=False)
        return None

    def _ask(self) -> None:
        self.status = GangStatus.ASKING
        self._say(text("We need {place} for {minutes} min.", place=self.place, minutes=self.asks_min), rings=False)
        self._write(WorksFormula.ASK)

    def _give_back(self, possession: Blockage) -> None:
        world = self._world
        if possession is not self.possession:
            return
        world.lineside.blockages.remove(possession)
        self._told.remove(possession)
        self.possession = None
        self._left_ms -= world.clock.now_ms - possession.since_ms
        self._write(WorksFormula.GIVE_BACK)
        if self._left_ms > 0:
            self.asks_min = math.ceil(self._left_ms / 60_000)
            self._ask()
        else:
            self.status = GangStatus.DONE
            world.journal.add(WorksDone(self.name))

    def _write(self, formula: WorksFormula) -> None:
        minutes = None if formula is WorksFormula.GIVE_BACK else TrainId(str(self.asks_min))
        self._book.write(self.party, self.name, formula is WorksFormula.GRANT, formula, self._in_a_dispatch(), minutes)

    def _in_a_dispatch(self) -> str:
        if self.item.kind is ItemKind.LINE:
            return f"linea per {self._world.layout.table.lines[LineId(self.item.id)].neighbour} ({self.item.id})"
        return f"cdb {self.item.id}"

    def _say(self, words: Text, rings: bool) -> None:
        self._world.journal.add(Call(self.party, words, rings=rings))
