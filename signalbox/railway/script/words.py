"""The words of one line, taken in turn and checked against the layout."""

import math
from collections.abc import Collection
from enum import StrEnum
from typing import TypeVar

from signalbox.files.errors import unknown
from signalbox.files.fields import BadValue, decimal_point
from signalbox.i18n import Text, text
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import NodeId, TrackId

Choice = TypeVar("Choice", bound=StrEnum)
Name = TypeVar("Name", bound=str)

LONGEST_NAME = 80
LONGEST_WAIT_S = 1_000_000_000

ITEM_NOUNS = {
    ItemKind.CIRCUIT: text("circuit"),
    ItemKind.POINTS: text("points"),
    ItemKind.SIGNAL: text("signal"),
    ItemKind.CROSSING: text("level crossing"),
    ItemKind.LINE: text("line end"),
}


def known(what: Text, word: str, names: Collection[Name]) -> Name:
    """The name as the layout spells it. Letter case matters only where two names differ by nothing else."""
    matches = [name for name in names if name == word] or [name for name in names if name.lower() == word.lower()]
    if len(matches) != 1:
        raise BadValue(unknown(what, word, names))
    return matches[0]


def number(word: str, least: float, most: float) -> float:
    written = decimal_point(word)
    try:
        value = float(written)
    except ValueError:
        value = math.nan
    if not least <= value <= most:
        raise BadValue(text('"{word}" must be a number from {least} to {most}', word=word[:80], least=least, most=most))
    return value


def listed(what: Text, written: str, names: Collection[Name]) -> tuple[Name, ...]:
    """Names with commas between them."""
    return tuple(known(what, word, names) for word in written.split(",") if word)


class Words:
    def __init__(self, words: list[str]) -> None:
        self._left = words

    def __bool__(self) -> bool:
        return bool(self._left)

    def take(self, what: Text) -> str:
        if not self._left:
            raise BadValue(text("the line ends where it should give: {what}", what=what))
        return self._left.pop(0)

    def name(self, what: Text, names: Collection[Name]) -> Name:
        return known(what, self.take(what), names)

    def new_name(self, what: Text) -> str:
        name = self.take(what).strip()
        if not 0 < len(name) <= LONGEST_NAME:
            raise BadValue(text("a name has 1 to {most} characters", most=LONGEST_NAME))
        return name

    def standing_place(self, plan: Plan) -> tuple[TrackId, NodeId]:
        """`TRACK facing NODE`."""
        track = plan.tracks[self.name(text("track"), plan.tracks)]
        self.name(text("word"), ("facing",))
        return track.id, self.name(text("end of the track"), (track.start, track.end))

    def choice(self, what: Text, choices: type[Choice]) -> Choice:
        return known(what, self.take(what), list(choices))

    def options(self, *allowed: str) -> dict[str, str]:
        """All the remaining words, as `name=value`."""
        found: dict[str, str] = {}
        while self._left:
            name, _, value = self._left.pop(0).partition("=")
            option = known(text("option"), name, allowed)
            if option in found:
                raise BadValue(text('"{word}" is given twice', word=option))
            found[option] = value
        return found

    def finish(self) -> None:
        if self._left:
            raise BadValue(text('"{word}" is one word too many', word=self._left[0][:80]))
