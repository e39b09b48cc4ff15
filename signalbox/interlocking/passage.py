"""Following a train through a route by its track circuits. Only the proper sequence frees anything."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from signalbox.layout.model.track import CircuitId
from signalbox.layout.table.route import Route, RouteKind

Circuits = frozenset[CircuitId]


class CircuitHistory(NamedTuple):
    """The circuits that showed occupied, and those that do now."""

    before: Circuits
    now: Circuits

    def rose(self, circuits: Circuits) -> bool:
        return not circuits.isdisjoint(self.now - self.before)

    def fell(self, circuits: Circuits) -> bool:
        return not circuits.isdisjoint(self.before - self.now)

    def cleared(self, circuits: Circuits) -> bool:
        return circuits.isdisjoint(self.now) and not circuits.isdisjoint(self.before)

    def shows(self, circuits: Circuits) -> bool:
        return not circuits.isdisjoint(self.now)


class Link(NamedTuple):
    """A section's place in the sequence."""

    behind: Circuits
    own: Circuits
    ahead: Circuits


def _links(route: Route) -> tuple[Link, ...]:
    return _chain(route.behind, tuple([section.circuit for section in route.sections]), route.beyond)


@lru_cache(maxsize=1024)
def _chain(behind: Circuits, circuits: tuple[CircuitId, ...], beyond: Circuits) -> tuple[Link, ...]:
    """A path that leaves a circuit and comes back to it shows no order in between, so all that counts as one."""
    runs: list[tuple[CircuitId, ...]] = []
    start = 0
    while start < len(circuits):
        end = start + 1
        while not set(circuits[start:end]).isdisjoint(circuits[end:]):
            end += 1
        runs.append(circuits[start:end])
        start = end
    sets = [behind.difference(runs[0]), *map(frozenset, runs), beyond.difference(runs[-1])]
    return tuple(Link(*sets[index : index + 3]) for index, run in enumerate(runs) for _ in run)


def is_entering(route: Route, change: CircuitHistory) -> bool:
    behind, first, ahead = _links(route)[0]
    if not change.shows(first):
        return False
    # A first circuit that already showed occupied cannot show the entry, but its neighbours can.
    if change.fell(behind):
        return True
    # A shunt may be signalled onto vehicles, and it may be those that have moved off.
    onto_vehicles = route.kind is RouteKind.SHUNT and len(route.sections) == 1
    return (not behind or change.shows(behind)) and (change.rose(first) or (change.rose(ahead) and not onto_vehicles))


@dataclass(slots=True)
class Passage:
    """What has been seen of the train, as sets of section indices."""

    route: Route
    reached: frozenset[int] = frozenset()
    tail_in: frozenset[int] = frozenset()
    moving_on: frozenset[int] = frozenset()
    passed: frozenset[int] = frozenset()

    def observe(self, change: CircuitHistory, not_releasing: Circuits, foreign: Circuits) -> None:
        """`foreign` circuits are locked for another movement, which may be what occupies them."""
        for index, (behind, own, ahead) in enumerate(_links(self.route)):
            if index in self.passed:
                continue
            if change.shows(own) and (index == 0 or index - 1 in self.reached):
                if change.cleared(behind) if index else change.fell(behind):
                    self.tail_in |= {index}
                led_on = change.rose(ahead - foreign)
                if index == 0 or change.rose(own) or index in self.tail_in or led_on:
                    self.reached |= {index}
                if led_on or (index in self.tail_in and change.shows(ahead)):
                    self.moving_on |= {index}
            elif index in self.reached and change.cleared(own):
                # With no circuit ahead, only the one behind can tell a train from a flicker.
                gone_on = index in self.moving_on and change.shows(ahead)
                if gone_on if ahead else index in self.tail_in or not behind:
                    if not any(circuit in not_releasing for circuit in own):
                        self.passed |= {index}
                elif index not in self.tail_in:
                    self.reached -= {index}
                    self.moving_on -= {index}

    def find_again(self, occupied: Circuits) -> None:
        """After a power cut, in which the train has moved unseen. What it left in that time stays locked."""
        links = _links(self.route)
        inside = [index for index, link in enumerate(links) if not link.own.isdisjoint(occupied)]
        self.reached |= frozenset(range(max(inside, default=0) + 1))
        wholly = {index for index in inside if links[index].behind.isdisjoint(occupied)}
        self.tail_in = self.tail_in.intersection([*inside, len(links) - 1]) | wholly
        self.moving_on = self.moving_on.intersection([*inside, len(links) - 1])

    @property
    def was_false(self) -> bool:
        return not self.reached
