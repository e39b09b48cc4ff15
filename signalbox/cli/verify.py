"""The `verify` command."""

from pathlib import Path

import click

from signalbox.cli.long_runs import FOUND, INTERRUPTED, jobs_option, long_run, progress_line
from signalbox.cli.options import json_option, print_as
from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.i18n import text, tr


@click.command()
@click.argument("layout")
@click.option("--route", "routes", multiple=True, metavar="ROUTE", help="Only this route; may be given again.")
@click.option("--full", is_flag=True, help="Every case, not one of each pattern. It takes many times as long.")
@click.option("--first", is_flag=True, help="Stop at the first violation.")
@click.option("--most-states", type=click.IntRange(min=0), help="Stop after about this many; 0 for no bound.")
@jobs_option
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
    with long_run(ctx) as interrupted:
        report = running.verify(
            opened,
            progress_line(lambda percent: tr("Verifying: {percent}%", percent=percent)),
            interrupted,
            routes=chosen or None,
            full=full,
            workers=jobs,
            most_states=running.MOST_STATES if most_states is None else most_states,
            most_violations=1 if first else running.MOST_VIOLATIONS,
        )
    print_as(as_json, report.as_json(), report.lines())
    if script and report.violations:
        try:
            write_whole(script, report.violations[0].script.encode())
        except OSError as error:
            click.echo(
                tr("The script could not be written to {file}: {why}", file=script, why=error.strerror), err=True
            )
    ctx.exit(FOUND if report.violations else INTERRUPTED if report.cancelled else 0)
