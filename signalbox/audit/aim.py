"""What a slip or a change of scene chooses from."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import TypeVar

from signalbox.audit.movers import Mover, movers
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import Derailer, Points
from signalbox.railway.commands import Command
from signalbox.railway.railway import Railway

Option = TypeVar("Option")

Acts = Iterator[Command | int]
"""Commands, and seconds to wait between them. Each is carried out before the next is chosen."""


@dataclass(frozen=True, slots=True)
class Aim:
    railway: Railway
    chance: Random
    at: str | None
    """The train or shunt whose situation the run set out from."""

    def one(self, options: Iterable[Option]) -> list[Option]:
        """One of them, if there are any."""
        listed = list(options)
        return [self.chance.choice(listed)] if listed else []

    def early(self, options: list[Option]) -> list[Option]:
        """One of them, most likely among the first."""
        return options[int(len(options) * self.chance.random() ** 2) :][:1]

    def odds(self, share: float) -> bool:
        return self.chance.random() < share

    def mover(self, wanted: Callable[[Mover], object] = lambda mover: True) -> list[Mover]:
        """Usually the one that is aimed at."""
        found = [mover for mover in movers(self.railway) if wanted(mover)]
        aimed_at = [mover for mover in found if mover.name == self.at]
        return aimed_at if aimed_at and self.odds(0.8) else self.one(found)

    def points(self) -> list[Points | Derailer]:
        """Usually some that a movement has still to clear."""
        ahead = [item for mover in self.mover() for item in mover.points if item.movable]
        every = (item for item in self.railway.layout.plan.switchables.values() if item.movable)
        return self.early(ahead) if ahead and self.odds(0.9) else self.one(every)

    def line(self) -> list[Line]:
        """One with a neighbour at its end, usually on a movement's road."""
        ahead = [line for mover in self.mover() for line in mover.lines if line.end]
        every = (neighbour.line for neighbour in self.railway.neighbours.values())
        return self.one(ahead if ahead and self.odds(0.8) else every)


Gambit = Callable[[Aim], Acts]
