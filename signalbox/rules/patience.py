"""For rules that allow a state of affairs only for so long."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from signalbox.railway.clock import Clock

Thing = TypeVar("Thing", bound=Hashable)


class Patience(Generic[Thing]):
    def __init__(self, clock: Clock, allowed_s: int) -> None:
        self._clock = clock
        self._allowed_s = allowed_s
        self._since_ms: dict[Thing, int] = {}

    def overdue(self, things: Iterable[Thing]) -> list[tuple[Thing, int]]:
        """Of the things that are so now, those that have been so for too long, each with when that began."""
        now_ms, before = self._clock.now_ms, self._since_ms
        self._since_ms = {thing: before.get(thing, now_ms) for thing in things}
        if self._since_ms.keys() - before.keys():
            self._clock.wake_after(self._allowed_s)
        return [(thing, since) for thing, since in self._since_ms.items() if now_ms - since >= self._allowed_s * 1000]
