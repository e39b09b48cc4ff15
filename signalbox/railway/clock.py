"""Simulated time, in whole milliseconds from the start of a run, and what is due in it."""

import heapq
from collections.abc import Callable

from signalbox.files.fields import SECONDS_A_DAY


class Clock:
    def __init__(self, start_s: int) -> None:
        self.start_s = start_s
        """The time of day at which the run starts."""
        self.now_ms = 0
        self._agenda: list[tuple[int, int, Callable[[], object]]] = []
        self._booked = 0

    def after(self, delay_s: float, job: Callable[[], object]) -> None:
        self.at(self.now_ms + round(delay_s * 1000), job)

    def at(self, time_ms: int, job: Callable[[], object]) -> None:
        self._booked += 1
        heapq.heappush(self._agenda, (max(time_ms, self.now_ms), self._booked, job))

    def wake_after(self, delay_s: float) -> None:
        """Make sure that the railway settles then, so that whoever watches it has a look."""
        self.after(delay_s, lambda: None)

    def next_due_ms(self) -> int | None:
        return self._agenda[0][0] if self._agenda else None

    def pop_due(self) -> Callable[[], object] | None:
        return heapq.heappop(self._agenda)[2] if self._agenda and self._agenda[0][0] <= self.now_ms else None

    def ms_at(self, time_of_day_s: int) -> int:
        """A time of day as a time of this run. Up to an hour before the start means the start, not tomorrow."""
        return max(0, (time_of_day_s - self.start_s + 3600) % SECONDS_A_DAY - 3600) * 1000

    def time_of_day(self, time_ms: int | None = None, seconds: bool = True) -> str:
        return clock_face(self.start_s + (self.now_ms if time_ms is None else time_ms) // 1000, seconds)


def clock_face(time_of_day_s: int, seconds: bool = False) -> str:
    minutes, second = divmod(time_of_day_s % SECONDS_A_DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if seconds else "")
