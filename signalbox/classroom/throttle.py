"""Limits of rate: on messages, and on guesses at the code."""

import math
from collections.abc import Callable

from signalbox.classroom import limits

Clock = Callable[[], float]
"""Seconds, from any origin, that never go back."""
MOST_ADDRESSES = 4096


class Bucket:
    def __init__(self, a_second: float, burst: int, clock: Clock) -> None:
        self._a_second, self._burst, self._clock = a_second, burst, clock
        self._tokens, self._filled_s = float(burst), clock()

    @property
    def wait_s(self) -> float:
        now_s = self._clock()
        self._tokens = min(self._tokens + (now_s - self._filled_s) * self._a_second, self._burst)
        self._filled_s = now_s
        return max(1 - self._tokens, 0) / self._a_second

    def take(self) -> bool:
        if self.wait_s:
            return False
        self._tokens -= 1
        return True


class Guesses:
    """An address waits twice as long after each wrong code. All of them together get one guess a second."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._all = Bucket(limits.GUESSES_A_SECOND, limits.GUESS_BURST, clock)
        self._wrong: dict[str, tuple[int, float]] = {}

    def wait_s(self, address: str) -> int:
        _, until_s = self._wrong.get(address, (0, -math.inf))
        return math.ceil(max(until_s - self._clock(), self._all.wait_s))

    def wrong(self, address: str) -> None:
        self._all.take()
        count = self._wrong.pop(address, (0, 0))[0] + 1
        beyond = count - limits.FREE_GUESSES
        self._wrong[address] = count, self._clock() + (min(2**beyond, limits.LONGEST_WAIT_S) if beyond > 0 else 0)
        if len(self._wrong) > MOST_ADDRESSES:
            del self._wrong[next(iter(self._wrong))]

    def right(self, address: str) -> None:
        self._wrong.pop(address, None)
