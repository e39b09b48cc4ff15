"""The `verify` command."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from pathlib import Path

import click

from signalbox.cli.options import json_option, print_as
from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.i18n import text, tr

VIOLATION = 1
WORKER_LOST = 3
INTERRUPTED = 130


@click.command()
@click.argument("layout")
@click.option("--route", "routes", multiple=True, metavar="ROUTE", help="Only this route; may be given again.")
@click.option("--full", is_flag=True, help="Every case, not one of each pattern. It takes many times as long.")
@click.option("--first", is_flag=True, help="Stop at the first violation.")
@click.option("--most-states", type=click.IntRange(min=0), help="Stop after about this many; 0 for no bound.")
@click.option("--jobs", type=click.IntRange(1, 60), help="How many processes; by default one for each core.")
@click.option("--script", type=click.Path(path_type=Path), help="Write the first violation's action script here.")
@json_option
@click.pass_context
def verify(
    ctx: click.Context,
    layout: str,
    routes: tuple[str, ...],
    full: bool,
    first: bool,
    most_states: int | None,
    jobs: int | None,
    script: Path | None,
    as_json: bool,
) -> None:
    """Explore the interlocking's states on a layout. The exit status is 1 if any is unsafe."""
    from signalbox.files.fields import BadValue
    from signalbox.layout.loading import load_layout
    from signalbox.railway.script.words import known
    from signalbox.verification import running

    opened = load_layout(layout)
    try:
        chosen = [known(text("route"), name, opened.table.routes) for name in routes]
    except BadValue as error:
        raise InputError("--route", Mistake(error.cause)) from None
    try:
        with _interruptible() as interrupted:
            report = running.verify(
                opened,
                _show_progress,
                interrupted,
                routes=chosen or None,
                full=full,
                workers=jobs,
                most_states=running.MOST_STATES if most_states is None else most_states,
                most_violations=1 if first else running.MOST_VIOLATIONS,
            )
    except BrokenExecutor:
        click.echo(tr("A worker process ended early, perhaps for lack of memory. Try --jobs 1."), err=True)
        ctx.exit(WORKER_LOST)
    if sys.stderr.isatty():
        click.echo(err=True)
    print_as(as_json, report.as_json(), report.lines())
    if script and report.violations:
        try:
            write_whole(script, report.violations[0].script.encode())
        except OSError as error:
            click.echo(
                tr("The script could not be written to {file}: {why}", file=script, why=error.strerror), err=True
            )
    ctx.exit(VIOLATION if report.violations else INTERRUPTED if report.cancelled else 0)


def _show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        click.echo("\r" + tr("Verifying: {percent}%", percent=100 * done // max(total, 1)), nl=False, err=True)


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """Ctrl+C ends the run, and the report still says what had been covered."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return
    usual = signal.signal(signal.SIGINT, lambda *_: asked.set())
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
