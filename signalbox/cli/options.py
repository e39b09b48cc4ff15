"""What the commands share: their usual options, and printing for a person or a program."""

import json
from collections.abc import Iterable
from pathlib import Path

import click

from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.i18n import text

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program.")
seed_option = click.option("--seed", type=int, default=0, help="Which variation to run; 0 is the lesson as written.")
rules_option = click.option("--rules", "rules_file", metavar="FILE", help="A school's own rule settings.")
# The ">" of PowerShell 5 decodes what a program prints by the console's code page, which garbles accents.
output_option = click.option(
    "--output", type=click.Path(path_type=Path), metavar="FILE", help="Write this file, in UTF-8, instead of printing."
)


def print_as(as_json: bool, data: object, lines: Iterable[str], output: Path | None = None) -> None:
    words = json.dumps(data) if as_json else "\n".join(lines)
    if output:
        save_file(output, f"{words}\n".encode(errors="backslashreplace"))
    else:
        click.echo(words)


def print_file(content: bytes, output: Path | None) -> None:
    """The same bytes either way, whatever the console's encoding."""
    if output:
        save_file(output, content)
    else:
        click.echo(content, nl=False)


def save_file(path: Path, content: bytes) -> None:
    """Raises InputError."""
    try:
        write_whole(path, content)
    except OSError as error:
        raise InputError(str(path), Mistake(text("cannot be written: {why}", why=error.strerror))) from error
