"""Time `signalbox verify`, by the clock and by the CPU time of all its processes.

Usage: python -m tests.benchmarks verify [--jobs N] [--full] LAYOUT...
"""

import os
import time

import click

from signalbox.files.errors import InputError
from signalbox.layout.loading import load_layout
from signalbox.verification import verify
from signalbox.verification.programme import ProgrammePart


@click.command()
@click.argument("layouts", nargs=-1, required=True)
@click.option("--jobs", type=click.IntRange(min=1), default=2, show_default=True)
@click.option("--full", is_flag=True)
def main(layouts: tuple[str, ...], jobs: int, full: bool) -> None:
    """Each LAYOUT is a path or the id of a shipped station. On Windows the CPU time leaves out the workers."""
    for name in layouts:
        started, used = time.perf_counter(), sum(os.times()[:4])
        try:
            report = verify(load_layout(name), full=full, workers=jobs)
        except InputError as error:
            raise click.UsageError(str(error)) from error
        click.echo(
            f"{report.layout.name}: {report.routes} routes, {report.parts[ProgrammePart.PAIRS].planned} pairs, "
            f"{report.states} states, {report.transitions} transitions, {len(report.violations)} violations, "
            f"{'complete' if report.complete else 'incomplete'}; "
            f"{time.perf_counter() - started:.1f} s, {sum(os.times()[:4]) - used:.1f} s of CPU"
        )
        for violation in report.violations:
            click.echo(violation.script)


if __name__ == "__main__":
    main()
