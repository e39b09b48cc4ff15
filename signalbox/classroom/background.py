"""Long jobs, such as marking and making drills, in a process beside the console's.

On a thread they would hold the interpreter's lock, for which the window waits hundreds of times in every repaint.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import Any, Generic, Protocol, TypeVar

Outcome = TypeVar("Outcome")
NICENESS = 5


class Pipe(Protocol):
    """Its class is not the same on Windows."""

    def send(self, obj: Any) -> None: ...

    def recv(self) -> Any: ...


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
    """The process is started by the first job, and by the next one if it has died.

    It is reached by a pipe. A pool's queues have named semaphores, which outlast a console that is killed.
    """

    def __init__(self) -> None:
        self._courier = ThreadPoolExecutor(1, "background")
        self._line: tuple[BaseProcess, Pipe] | None = None

    def start(self, work: Callable[[], Outcome]) -> Job[Outcome]:
        """The work and its outcome must be fit for pickling."""
        try:
            if not (self._line and self._line[0].is_alive()):
                self._line = _spawn()
        except OSError:
            return Job(work)
        return Job(work, self._courier.submit(_ask, self._line[1], work))

    def stop(self) -> None:
        if self._line:
            self._line[0].terminate()
            self._line = None


def _spawn() -> tuple[BaseProcess, Pipe]:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    with theirs:
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        process.start()
    return process, ours


def _ask(pipe: Pipe, work: Callable[[], Outcome]) -> Outcome:
    try:
        pipe.send(work)
        answer: Outcome | Exception = pipe.recv()
    except (EOFError, OSError) as error:
        raise BrokenExecutor from error
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve(pipe: Pipe) -> None:
    """Until the console's end of the pipe is closed, as it is when the console dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    with suppress(EOFError, OSError):
        while work := pipe.recv():
            try:
                answer = work()
            except Exception as error:
                answer = error
            pipe.send(answer)
