"""Following a train through a route by its track circuits. Only the proper sequence frees anything."""

from dataclasses import dataclass
from typing import NamedTuple

from signalbox.layout.model import CircuitId
from signalbox.layout.route import Route


class Occupation(NamedTuple):
    """The circuits that show occupied, and how that has just changed."""

    now: frozenset[CircuitId]
    rose: frozenset[CircuitId]
    fell: frozenset[CircuitId]

    @classmethod
    def between(cls, before: frozenset[CircuitId], now: frozenset[CircuitId]) -> "Occupation":
        return cls(now, now - before, before - now)


def _behind(route: Route, index: int) -> frozenset[CircuitId]:
    return frozenset({route.sections[index - 1].circuit}) if index else route.behind - {route.sections[0].circuit}


def _ahead(route: Route, index: int) -> frozenset[CircuitId]:
    sections = route.sections
    return (
        frozenset({sections[index + 1].circuit}) if index + 1 < len(sections) else route.beyond - {sections[-1].circuit}
    )


def is_entering(route: Route, change: Occupation) -> bool:
    first, behind = route.sections[0].circuit, _behind(route, 0)
    if first not in change.now:
        return False
    # A first circuit that already showed occupied cannot show the entry, but its neighbours can.
    if behind & change.fell:
        return True
    from_behind = not behind or bool(behind & change.now)
    return from_behind and (first in change.rose or bool(_ahead(route, 0) & change.rose))


@dataclass(slots=True)
class Passage:
    """What has been seen of the train, as sets of section indices."""

    route: Route
    reached: frozenset[int] = frozenset()
    tail_in: frozenset[int] = frozenset()
    moving_on: frozenset[int] = frozenset()
    passed: frozenset[int] = frozenset()

    def observe(self, change: Occupation, not_releasing: frozenset[CircuitId]) -> None:
        for index, section in enumerate(self.route.sections):
            if section.circuit in change.now and (index == 0 or index - 1 in self.reached):
                ahead = _ahead(self.route, index)
                if _behind(self.route, index) & change.fell:
                    self.tail_in |= {index}
                if index == 0 or section.circuit in change.rose or index in self.tail_in or ahead & change.rose:
                    self.reached |= {index}
                if ahead & change.rose or (index in self.tail_in and ahead & change.now):
                    self.moving_on |= {index}
            elif section.circuit in change.fell and index in self.reached:
                ahead = _ahead(self.route, index)
                in_sequence = (index in self.moving_on and ahead & change.now) or not ahead
                if in_sequence and section.circuit not in not_releasing:
                    self.passed |= {index}
                elif not in_sequence and index not in self.tail_in:
                    self.reached -= {index}

    @property
    def was_false(self) -> bool:
        return not self.reached
