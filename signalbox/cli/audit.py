"""The `audit` command."""

import click

from signalbox.cli.long_runs import FOUND, INTERRUPTED, jobs_option, long_run, progress_line
from signalbox.cli.options import json_option, print_as
from signalbox.i18n import tr


@click.command()
@click.argument("lesson")
@click.option("--runs", type=click.IntRange(1, 10_000_000), default=1000, show_default=True)
@click.option("--seed", type=int, default=0, help="The same seed gives the same runs.")
@jobs_option
@json_option
@click.pass_context
def audit(ctx: click.Context, lesson: str, runs: int, seed: int, jobs: int | None, as_json: bool) -> None:
    """Have careless and eccentric trainees play a lesson. The exit status is 1 if any run is marked wrongly."""
    from signalbox.audit import running
    from signalbox.training.lesson import load_lesson

    opened = load_lesson(lesson)
    progress = progress_line(lambda percent: tr("Auditing: {percent}%", percent=percent))
    with long_run(ctx) as interrupted:
        report = running.audit(opened, runs, seed, progress, interrupted, workers=jobs)
    print_as(as_json, report.as_json(), report.lines())
    ctx.exit(FOUND if report.flaws else INTERRUPTED if report.cancelled else 0)
