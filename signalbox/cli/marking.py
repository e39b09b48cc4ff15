"""The commands that mark attempts."""

from pathlib import Path

import click

from signalbox.cli.options import json_option, print_as, rules_option, seed_option
from signalbox.files.reading import read_text


@click.command()
@click.argument("lesson")
@click.argument("script", type=click.Path(path_type=Path))
@seed_option
@rules_option
@json_option
def grade(lesson: str, script: Path, seed: int, rules_file: str | None, as_json: bool) -> None:
    """Mark an action script as an attempt at a lesson, which then runs to its end."""
    from signalbox.cli.state import result_json, result_lines
    from signalbox.rules.settings import load_rule_settings
    from signalbox.training.attempt import Attempt
    from signalbox.training.lesson import load_lesson
    from signalbox.training.playing import Player

    opened = load_lesson(lesson)
    player = Player(Attempt(opened, seed, rules=load_rule_settings(rules_file)))
    player.play_through(read_text(script), str(script))
    player.attempt.advance_to(opened.duration_ms)
    result = result_json(player, player.attempt.result())
    print_as(as_json, result, result_lines(result))
