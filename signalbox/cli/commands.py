"""The commands. Each imports what it needs when it runs, so that none pays for the others."""

import io
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.i18n import LANGUAGES, set_language, tr
from signalbox.shipped import shipped_files

BAD_INPUT = 2

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program.")
seed_option = click.option("--seed", type=int, default=0, help="Which variation to run; 0 is the lesson as written.")


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT)


def _print(as_json: bool, data: object, lines: Iterable[str]) -> None:
    click.echo(json.dumps(data) if as_json else "\n".join(lines))


@click.group(cls=Commands, invoke_without_command=True)
@click.option("--language", type=click.Choice(list(LANGUAGES)), help="Instead of the system's language.")
@click.version_option(package_name="signalbox")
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
        from signalbox.gui.launch import launch

        ctx.exit(launch(language))


@main.command()
@click.argument("file")
@json_option
def check(file: str, as_json: bool) -> None:
    """Check a layout or a lesson, and list the station's siting warnings."""
    from signalbox.files.toml_file import TomlFile
    from signalbox.layout.loading import parse_layout
    from signalbox.layout.siting import siting_warnings
    from signalbox.training.lesson import parse_lesson

    path = find_file(file, "lessons" if file in shipped_files("lessons") else "layouts")
    content = read_text(path)
    is_lesson = any(key.lower() == "layout" for key in TomlFile(str(path), content).data)
    layout = parse_lesson(content, path).layout if is_lesson else parse_layout(content, str(path))
    rows = [
        {"rule": w.rule, "item": w.item, "message": str(w.message), "source": w.source} for w in siting_warnings(layout)
    ]
    lines = ["{rule} {item}: {message} ({source})".format(**row) for row in rows]
    _print(as_json, {"warnings": rows}, lines or [tr("{file} is valid, with no warnings.", file=file)])


@main.command()
@click.argument("layout")
@json_option
def table(layout: str, as_json: bool) -> None:
    """Print a layout's control table."""
    from signalbox.cli.tables import table_lines
    from signalbox.layout.loading import load_layout

    data = load_layout(layout).table.as_json()
    _print(as_json, data, table_lines(data))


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
        _print(as_json, state, state_lines(state))


@main.command()
@json_option
def layouts(as_json: bool) -> None:
    """List the shipped stations."""
    from signalbox.layout.loading import load_layout

    rows = [{"id": name, "title": load_layout(str(path)).name} for name, path in shipped_files("layouts").items()]
    _print(as_json, rows, ("{id:24}{title}".format(**row) for row in rows))


@main.command()
@json_option
def lessons(as_json: bool) -> None:
    """List the shipped lessons, in the order of the course."""
    from signalbox.training.lesson import shipped_lessons

    rows = [
        {"id": lesson.id, "title": str(lesson.title), "layout": lesson.layout.id, "rules": lesson.entries.rules}
        for lesson in shipped_lessons()
    ]
    _print(as_json, rows, ("{id:28}{layout:16}{title}".format(**row) for row in rows))


@main.command()
@click.argument("lesson")
@click.argument("script", type=click.Path(path_type=Path))
@seed_option
@json_option
def grade(lesson: str, script: Path, seed: int, as_json: bool) -> None:
    """Mark an action script as an attempt at a lesson, which then runs to its end."""
    from signalbox.cli.state import result_json, result_lines
    from signalbox.training.attempt import Attempt
    from signalbox.training.lesson import load_lesson
    from signalbox.training.playing import Player

    opened = load_lesson(lesson)
    player = Player(Attempt(opened, seed))
    player.play_through(read_text(script), str(script))
    player.attempt.advance_to(opened.duration_ms)
    result = result_json(player, player.attempt.result())
    _print(as_json, result, result_lines(result))
