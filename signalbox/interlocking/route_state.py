"""A route that has been commanded, and how much of it is still locked."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from signalbox.interlocking.passage import Passage
from signalbox.interlocking.phases import FORMING, NEXT_PHASE, TIMED, Phase, Trigger
from signalbox.layout.model.track import CircuitId, CrossingId, Edge, LeverId
from signalbox.layout.table.route import Route, Setting


@dataclass(slots=True, eq=False)
class RouteState:
    route: Route
    relay_step_ms: int
    phase: Phase = Phase.AT_REST
    next_step_ms: int = 0
    pressed: bool = False
    """The command stands: its button's lamp is lit."""
    bypassed: bool = False
    closed: bool = False
    calling_on: bool = False
    entered_on_clear: bool = False
    waived_flanks: frozenset[LeverId] = frozenset()
    released: int = 0
    """How many sections, from the first, are free again."""
    zone_held: bool = True
    stood_ms: int | None = None
    """When a train at rest on the last section will have stood long enough."""
    free_at_ms: int | None = None
    """When the delay started by Tl ends."""
    passage: Passage | None = None

    def fire(self, trigger: Trigger, now_ms: int) -> bool:
        following = NEXT_PHASE.get((self.phase, trigger))
        if following:
            self.phase = following
            self.next_step_ms = now_ms + self.relay_step_ms if following in TIMED else 0
        return following is not None

    def close(self) -> None:
        """Put back whatever still shows for the route, until its button is pressed again."""
        self.closed, self.calling_on, self.entered_on_clear = self.passage is None, False, False

    def snapshot(self) -> tuple[Any, ...]:
        passage = self.passage
        return (
            self.route.id,
            self.phase,
            self.next_step_ms,
            self.pressed,
            self.bypassed,
            self.closed,
            self.calling_on,
            self.entered_on_clear,
            self.waived_flanks,
            self.released,
            self.zone_held,
            self.stood_ms,
            self.free_at_ms,
            passage and (passage.reached, passage.tail_in, passage.moving_on, passage.passed),
        )

    @classmethod
    def restored(cls, route: Route, relay_step_ms: int, snapshot: tuple[Any, ...]) -> "RouteState":
        state = cls(route, relay_step_ms, *snapshot[1:-1])
        if seen := snapshot[-1]:
            state.passage = Passage(route, *seen)
        return state

    @property
    def locked(self) -> bool:
        return self.phase not in FORMING

    @property
    def first_edge(self) -> int:
        sections = self.route.sections
        return sections[self.released].first if self.released < len(sections) else len(self.route.path)

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The part of the path that is not yet released."""
        return self.route.path[self.first_edge :]

    @property
    def circuits(self) -> list[CircuitId]:
        return [section.circuit for section in self.route.sections[self.released :]]

    def settings(self) -> Iterator[Setting]:
        first = self.first_edge
        return (s for s in self.route.settings if (self.zone_held if s.index is None else s.index >= first))

    def crossings(self) -> list[CrossingId]:
        zone = self.route.zone if self.zone_held else None
        return [c for c, index in self.route.crossings if index >= self.first_edge] + list(
            zone.crossings if zone else ()
        )
