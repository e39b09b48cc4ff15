"""Long jobs, such as marking and making drills, in a process beside the console's.

On a thread they would hold the interpreter's lock, for which the window waits hundreds of times in every repaint.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import suppress
from threading import Thread
from typing import Generic, TypeVar

Outcome = TypeVar("Outcome")
NICENESS = 5


class Job(Generic[Outcome]):
    """One that no process has taken, or whose process has died, is done here when its outcome is asked for."""

    def __init__(self, work: Callable[[], Outcome], future: Future[Outcome] | None = None) -> None:
        self._work, self._future = work, future

    @property
    def ready(self) -> bool:
        return self._future is None or self._future.done()

    def outcome(self) -> Outcome:
        if self._future and not self._future.cancel():
            with suppress(BrokenExecutor):
                return self._future.result()
        return self._work()


class Background:
    """The process is started by the first job."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def start(self, work: Callable[[], Outcome]) -> Job[Outcome]:
        """The work and its outcome must be fit for pickling."""
        try:
            self._pool = self._pool or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _settle_in)
            return Job(work, self._pool.submit(work))
        except (BrokenExecutor, OSError):
            self.stop()
            return Job(work)

    def stop(self) -> None:
        if self._pool:
            self._pool.shutdown(wait=False, cancel_futures=True)
            self._pool = None


def _settle_in() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    Thread(target=_die_with_the_console, daemon=True).start()


def _die_with_the_console() -> None:
    if console := multiprocessing.parent_process():
        console.join()
        os._exit(0)
