"""Time loading a layout and deriving its whole control table, conflicts included.

Usage: python -m tests.benchmarks table LAYOUT [RUNS]
"""

import statistics
import time

import click

from signalbox.files.errors import InputError
from signalbox.layout.loading import load_layout


@click.command()
@click.argument("layout")
@click.argument("runs", type=click.IntRange(min=1), default=5)
def main(layout: str, runs: int) -> None:
    """LAYOUT is a path or the id of a shipped station."""
    times_s = []
    for _ in range(runs):
        started = time.perf_counter()
        try:
            table = load_layout(layout).table
        except InputError as error:
            raise click.UsageError(str(error)) from error
        table.as_json()
        times_s.append(time.perf_counter() - started)
    pairs = sum(map(len, table.conflicts.values())) // 2
    click.echo(f"{len(table.plan.points)} points, {len(table.routes)} routes, {pairs} conflicting pairs")
    click.echo(f"first {times_s[0]:.2f} s, median of {runs} {statistics.median(times_s):.2f} s")


if __name__ == "__main__":
    main()
