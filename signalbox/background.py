"""The one way to run work in the background: start it, and ask its `BackgroundJob` for the outcome.

A thread serves for most work. A console that goes on repainting its class uses a process instead, since a thread
would hold the interpreter's lock, for which the window waits hundreds of times in every repaint.
"""

import atexit
import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any, Generic, Protocol, TypeVar

Outcome = TypeVar("Outcome")
NICENESS = 5
GRACE_AT_EXIT_S = 3

_running: set[Future[Any]] = set()


class _ProcessDiedError(Exception):
    pass


class Pipe(Protocol):
    """Its class is not the same on Windows."""

    def send(self, obj: Any) -> None: ...

    def recv(self) -> Any: ...


class BackgroundJob(Generic[Outcome]):
    """One that no process has taken, or whose process has died, is done here when its outcome is asked for."""

    def __init__(self, work: Callable[[], Outcome], future: Future[Outcome] | None = None) -> None:
        self._work, self._future = work, future

    @property
    def ready(self) -> bool:
        return self._future is None or self._future.done()

    def ready_within(self, seconds: float) -> bool:
        return self._future is None or not wait([self._future], seconds).not_done

    def outcome(self) -> Outcome:
        """What the work returned, or else what it raised is raised. It waits if the work is not done."""
        if self._future and not self._future.cancel():
            with suppress(_ProcessDiedError):
                return self._future.result()
        return self._work()


def start_job(work: Callable[[], Outcome]) -> BackgroundJob[Outcome]:
    """On a thread of its own. One that has been given up on holds up the program's exit only briefly."""
    future: Future[Outcome] = Future()
    future.set_running_or_notify_cancel()
    _running.add(future)
    future.add_done_callback(_running.discard)

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, name="background", daemon=True).start()
    return BackgroundJob(work, future)


@atexit.register
def _let_jobs_end() -> None:
    """A thread that Python stops in the middle of a compiled library's work can make the exit a crash."""
    wait(_running.copy(), GRACE_AT_EXIT_S)


class WorkerProcess:
    """The process is started by the first job, and by the next one if it has died.

    It is reached by a pipe. A pool's queues have named semaphores, which outlast a console that is killed.
    """

    def __init__(self) -> None:
        self._courier = ThreadPoolExecutor(1, "background")
        self._line: tuple[BaseProcess, Pipe] | None = None

    def start(self, work: Callable[[], Outcome]) -> BackgroundJob[Outcome]:
        """The work and its outcome must be fit for pickling."""
        try:
            if not (self._line and self._line[0].is_alive()):
                self._line = _spawn()
        except OSError:
            return BackgroundJob(work)
        return BackgroundJob(work, self._courier.submit(_ask, self._line[1], work))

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
        raise _ProcessDiedError from error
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
