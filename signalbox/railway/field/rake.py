"""Vehicles coupled together, lying along the track: a train's, a shunt's, or wagons left standing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from signalbox.layout.model.track import CrossingId, Edge, Step
from signalbox.railway.field.motion import Motion, Outlook


class Span(NamedTuple):
    """An edge, placed on a rake's own scale of distance."""

    edge: Edge
    start_m: float
    end_m: float


class Crew(Protocol):
    """Whoever drives a rake."""

    def outlook(self) -> Outlook: ...

    def enter(self, step: Step, at_m: float) -> None:
        """The head is passing onto a new edge."""

    def careful_at(self, crossing: CrossingId) -> bool: ...


@dataclass(slots=True, eq=False)
class Rake:
    name: str
    length_m: float
    body: list[Span]
    """From tail to head."""
    motion: Motion
    crew: Crew | None = None
    wrecked: bool = False
    due_ms: int | None = None

    @property
    def head(self) -> Span:
        return self.body[-1]

    @property
    def at_rest(self) -> bool:
        return self.motion.at_rest

    def head_m(self, now_ms: int) -> float:
        return self.motion.at(now_ms)[0]

    def speed(self, now_ms: int) -> float:
        return self.motion.at(now_ms)[1]

    def covers(self, now_ms: int) -> Iterator[tuple[Span, float, float]]:
        """Each span under the vehicles, with the stretch that they cover, measured from its start."""
        head_m = self.head_m(now_ms)
        for span in self.body:
            yield span, max(0, head_m - self.length_m - span.start_m), min(head_m, span.end_m) - span.start_m

    def turn_round(self, now_ms: int) -> None:
        """Make the tail the head. The rake must be at rest."""
        tail_m = self.head_m(now_ms) - self.length_m
        self.body = [Span(span.edge.reversed, -span.end_m, -span.start_m) for span in reversed(self.body)]
        self.motion = Motion(now_ms, -tail_m)
