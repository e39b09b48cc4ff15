"""The commands that put the demonstrator to work."""

from pathlib import Path

import click

from signalbox.cli.options import output_option, print_file, seed_option
from signalbox.files.reading import find_file
from signalbox.shipped import shipped_files
from signalbox.training.topics import Difficulty, Topic


@click.command()
@click.argument("lesson")
@seed_option
@output_option
def demo(lesson: str, seed: int, output: Path | None) -> None:
    """Print the demonstrator's action script for a lesson."""
    from signalbox.railway.script.writing import as_script
    from signalbox.training.attempt import Attempt
    from signalbox.training.demonstrator import demonstrate
    from signalbox.training.lesson import load_lesson

    attempt = Attempt(load_lesson(lesson), seed)
    demonstrate(attempt)
    print_file(as_script(attempt.log).encode(), output)


@click.command()
@click.argument("layout")
@click.option("--seed", type=int, default=0, help="Each seed gives another drill.")
@click.option("--topic", type=click.Choice(list(map(str, Topic))), help="By default, any that the station allows.")
@click.option("--difficulty", type=click.Choice(list(map(str, Difficulty))), default="medium", show_default=True)
@output_option
def drill(layout: str, seed: int, topic: str | None, difficulty: str, output: Path | None) -> None:
    """Print a generated lesson for a station, which the demonstrator has passed."""
    from signalbox.layout.loading import load_layout
    from signalbox.training.drills import generate_drill

    path = find_file(layout, "layouts").resolve()
    name = path.stem if path in shipped_files("layouts").values() else str(path)
    made = generate_drill(load_layout(layout), name, seed, Topic(topic) if topic else None, Difficulty(difficulty))
    print_file(made.content.encode(), output)
