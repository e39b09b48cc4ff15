"""The commands. Each imports what it needs when it runs, so that none pays for the others."""

import io
import sys
from pathlib import Path
from typing import Any

import click

from signalbox import __version__
from signalbox.cli.audit import audit
from signalbox.cli.classroom import classroom, understudy
from signalbox.cli.exercises import demo, drill
from signalbox.cli.marking import grade, report
from signalbox.cli.options import json_option, output_option, print_as
from signalbox.cli.verify import verify
from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.i18n import LANGUAGES, set_language, tr
from signalbox.shipped import shipped_files

BAD_INPUT = 2


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=Commands, invoke_without_command=True)
@click.option("--language", type=click.Choice(list(LANGUAGES)), help="Instead of the system's language.")
@click.version_option(__version__)
@click.pass_context
def main(ctx: click.Context, language: str | None) -> None:
    """A training simulator for Italian signallers. With no command, it opens the window.

    LAYOUT and LESSON are paths, or the ids of shipped ones.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if language:
        set_language(language)
    if ctx.invoked_subcommand is None:
        from signalbox.gui.app.launch import launch

        ctx.exit(launch(language))


@main.command("open")
@click.argument("file")
@click.pass_context
def open_file(ctx: click.Context, file: str) -> None:
    """Open the window straight on a layout, a lesson or a handed-in attempt."""
    from signalbox.gui.app.launch import launch

    ctx.exit(launch(ctx.find_root().params["language"], _lesson_or_layout(file)))


def _lesson_or_layout(name: str) -> Path:
    return find_file(name, "lessons" if name in shipped_files("lessons") else "layouts")


@main.command()
@click.argument("file")
@json_option
def check(file: str, as_json: bool) -> None:
    """Check a layout or a lesson, and list the station's siting warnings."""
    from signalbox.layout.siting.warnings import siting_warnings
    from signalbox.training.course import open_lesson_or_layout
    from signalbox.training.lesson import Lesson

    opened = open_lesson_or_layout(_lesson_or_layout(file))
    layout = opened.layout if isinstance(opened, Lesson) else opened
    rows = [
        {"rule": w.rule, "item": w.item, "message": str(w.message), "source": str(w.source)}
        for w in siting_warnings(layout)
    ]
    lines = ["{rule} {item}: {message} ({source})".format(**row) for row in rows]
    print_as(as_json, {"warnings": rows}, lines or [tr("{file} is valid, with no warnings.", file=file)])


@main.command()
@click.argument("layout")
@json_option
@output_option
def table(layout: str, as_json: bool, output: Path | None) -> None:
    """Print a layout's control table."""
    from signalbox.cli.tables import table_lines
    from signalbox.layout.loading import load_layout

    data = load_layout(layout).table.as_json()
    print_as(as_json, data, table_lines(data), output)


@main.command()
@click.argument("layout")
@click.argument("script", type=click.Path(path_type=Path))
@json_option
def run(layout: str, script: Path, as_json: bool) -> None:
    """Play an action script on a layout, printing the state at each `show`."""
    from signalbox.cli.state import state_json, state_lines
    from signalbox.layout.loading import load_layout
    from signalbox.training.attempt import Attempt
    from signalbox.training.playing import Player

    player = Player(Attempt(load_layout(layout)))
    for _ in player.play(read_text(script), str(script)):
        state = state_json(player)
        print_as(as_json, state, state_lines(state))


@main.command()
@json_option
def layouts(as_json: bool) -> None:
    """List the shipped stations."""
    from signalbox.layout.loading import load_layout

    rows = [{"id": name, "title": load_layout(str(path)).name} for name, path in shipped_files("layouts").items()]
    print_as(as_json, rows, ("{id:24}{title}".format(**row) for row in rows))


@main.command()
@json_option
def lessons(as_json: bool) -> None:
    """List the shipped lessons, in the order of the course."""
    from signalbox.training.lesson import shipped_lessons

    rows = [
        {"id": lesson.id, "title": str(lesson.title), "layout": lesson.layout.id, "rules": lesson.entries.rules}
        | {"core": lesson.entries.core}
        for lesson in shipped_lessons()
    ]
    print_as(as_json, rows, ("{id:28}{layout:16}{title}".format(**row) for row in rows))


main.add_command(grade)
main.add_command(report)
main.add_command(demo)
main.add_command(drill)
main.add_command(verify)
main.add_command(audit)
main.add_command(classroom)
main.add_command(understudy)
