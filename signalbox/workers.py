"""Sharing a long computation out among the cores, with its outcomes in the order of its jobs."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from multiprocessing.synchronize import Event
from typing import Any, TypeVar

Job = TypeVar("Job")
Done = TypeVar("Done")
Cancelled = Callable[[], bool]

MOST_WORKERS = 8
POLL_S = 0.1

_worker: Callable[[Any], Any] | None = None


def worker_count(asked: int | None, jobs: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(asked or min(cores, MOST_WORKERS), max(1, jobs))


@contextmanager
def shared_out(
    engage: Callable[[Cancelled], Callable[[Job], Done]], workers: int, cancelled: Cancelled
) -> Iterator[Callable[[Iterable[Job]], Generator[Done, None, None]]]:
    """`engage` makes the worker of each process, and must be fit for pickling. A single worker runs in this one."""
    if workers == 1:
        worker = engage(cancelled)
        yield lambda jobs: (worker(job) for job in jobs)
        return
    # Spawning is all that Windows has, and forking is unsafe in a program with threads.
    context = multiprocessing.get_context("spawn")
    stop = context.Event()

    def run(jobs: Iterable[Job]) -> Generator[Done, None, None]:
        """With enough under way that a slow one leaves no worker idle."""
        waiting, under_way = iter(jobs), deque[Future[Done]]()
        while True:
            under_way.extend(pool.submit(_work, job) for job in islice(waiting, 16 * workers - len(under_way)))
            if not under_way:
                return
            while not wait([under_way[0]], POLL_S).done:
                if cancelled():
                    return
            yield under_way.popleft().result()

    pool = ProcessPoolExecutor(workers, context, _start, (engage, stop))
    try:
        yield run
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _start(engage: Callable[[Cancelled], Callable[[Any], Any]], stop: Event) -> None:
    global _worker
    # Ctrl+C reaches every process of a terminal's group. The parent alone decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    _worker = engage(stop.is_set)


def _end_with_the_parent() -> None:
    """A parent that is killed cannot shut its workers down, and they would wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(job: Any) -> Any:
    assert _worker is not None
    return _worker(job)
