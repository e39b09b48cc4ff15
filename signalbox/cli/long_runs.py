"""What the commands that work for a while on every core share: progress, Ctrl+C, and their exit statuses."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager

import click

from signalbox.i18n import tr

FOUND = 1
WORKER_LOST = 3
INTERRUPTED = 130

jobs_option = click.option(
    "--jobs", type=click.IntRange(1, 60), help="How many processes; by default one for each core."
)


def progress_line(words: Callable[[int], str]) -> Callable[[int, int], None]:
    """`words` is given the percentage."""

    def show(done: int, total: int) -> None:
        if sys.stderr.isatty():
            click.echo("\r" + words(100 * done // max(total, 1)), nl=False, err=True)

    return show


@contextmanager
def long_run(ctx: click.Context) -> Iterator[Callable[[], bool]]:
    """Ctrl+C only asks for the run to end, so that its report can still say what had been covered."""
    asked = threading.Event()
    in_main = threading.current_thread() is threading.main_thread()
    usual = signal.signal(signal.SIGINT, lambda *_: asked.set()) if in_main else None
    try:
        yield asked.is_set
    except BrokenExecutor:
        click.echo(tr("A worker process ended early, perhaps for lack of memory. Try --jobs 1."), err=True)
        ctx.exit(WORKER_LOST)
    finally:
        if in_main:
            signal.signal(signal.SIGINT, usual)
    if sys.stderr.isatty():
        click.echo(err=True)
