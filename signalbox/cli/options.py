"""What the commands share: their usual options, and printing for a person or a program."""

import json
from collections.abc import Iterable

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program.")
seed_option = click.option("--seed", type=int, default=0, help="Which variation to run; 0 is the lesson as written.")
rules_option = click.option("--rules", "rules_file", metavar="FILE", help="A school's own rule settings.")


def print_as(as_json: bool, data: object, lines: Iterable[str]) -> None:
    click.echo(json.dumps(data) if as_json else "\n".join(lines))
