"""The commands that mark attempts and report on them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from signalbox.cli.options import json_option, output_option, print_as, print_file, rules_option, save_file, seed_option
from signalbox.files.errors import InputError, Mistake, unknown
from signalbox.files.reading import read_text
from signalbox.i18n import text, tr

if TYPE_CHECKING:
    from signalbox.records.model import Entry
    from signalbox.training.result import Result


@click.command()
@click.argument("lesson")
@click.argument("script", type=click.Path(path_type=Path))
@seed_option
@rules_option
@click.option("--trainee", metavar="NAME", help="Also record the attempt, in the profile of this name.")
@json_option
def grade(lesson: str, script: Path, seed: int, rules_file: str | None, trainee: str | None, as_json: bool) -> None:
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
    if trainee is not None:
        from signalbox.records.recorder import Recorder
        from signalbox.records.store import Store

        with Store() as store:
            Recorder(store, trainee, player.attempt).save()
    result = result_json(player, player.attempt.result())
    print_as(as_json, result, result_lines(result))


@click.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--trainee", metavar="NAME", help="Only the attempts of this trainee.")
@click.option("--class", "session", metavar="NAME", help="Only the attempts made in this class.")
@click.option("--csv", "as_table", is_flag=True, help="Print CSV, for an Italian Excel.")
@click.option("--xlsx", type=click.Path(path_type=Path), metavar="FILE", help="Also write an Excel workbook.")
@click.option("--afresh", is_flag=True, help="Beside each mark, show what this version would give. No mark is changed.")
@json_option
@output_option
def report(
    files: tuple[Path, ...],
    trainee: str | None,
    session: str | None,
    as_table: bool,
    xlsx: Path | None,
    afresh: bool,
    as_json: bool,
    output: Path | None,
) -> None:
    """List the finished attempts in the records, oldest first.

    With FILES, list those handed-in attempts instead, each marked again from its actions.
    """
    from signalbox.files.spreadsheet import as_csv
    from signalbox.records import exports
    from signalbox.records.model import State, tidy_name

    if as_table and as_json:
        raise click.UsageError(tr("Choose --json or --csv, not both."))
    if afresh and files:
        raise click.UsageError(tr("Files are always marked afresh, so --afresh is only for the records."))
    every = _marked_again(files) if files else _recorded()
    entries = [e for e in every if e.state is State.FINISHED and session in (None, e.circumstances.session)]
    if trainee is not None:
        names, wanted = {entry.trainee for entry in every}, tidy_name(trainee)
        if wanted not in names:
            raise InputError("--trainee", Mistake(unknown(text("trainee"), trainee, names)))
        entries = [entry for entry in entries if entry.trainee == wanted]
    today = _marked_afresh(entries) if afresh and entries else {}
    columns = (*exports.COLUMNS, *(exports.afresh_columns(today) if afresh else ()))
    if xlsx:
        save_file(xlsx, exports.attempts_xlsx(entries, columns))
    if as_table:
        print_file(as_csv(exports.keyed_rows(entries, columns)), output)
        return
    lines = [
        f"{exports.started(e):%Y-%m-%d %H:%M}  {e.trainee:23} {e.lesson or e.layout:27} {e.score:3}  {e.verdict}"
        + "".join(f"  ({aside})" for aside in _asides(e, today))
        for e in entries
    ]
    print_as(as_json, exports.as_json(entries, columns), lines or [tr("No attempt has been recorded.")], output)


def _asides(entry: "Entry", today: "Mapping[int, Result | None]") -> Iterator[str]:
    from signalbox.records.model import verdict_of

    if entry.claimed_score is not None:
        yield tr("the file claimed {score}", score=entry.claimed_score)
    if result := today.get(entry.id):
        yield tr(
            "afresh: {score}, {verdict}",
            score=result.score,
            verdict=verdict_of(result.passed, result.unjudged),
        )
    elif entry.id in today:
        yield tr("this version cannot play it again")


def _marked_afresh(entries: "list[Entry]") -> "dict[int, Result | None]":
    from signalbox.records.store import Store

    today: dict[int, Result | None] = dict.fromkeys(entry.id for entry in entries)
    with Store() as store:
        for entry in entries:
            transcript = store.transcript(entry.id)
            with suppress(InputError):
                today[entry.id] = transcript.replayed().result()
    return today


def _recorded() -> "list[Entry]":
    from signalbox.records.location import store_path
    from signalbox.records.store import Store

    if not store_path().exists():
        return []
    with Store() as store:
        return store.entries()


def _marked_again(files: tuple[Path, ...]) -> "list[Entry]":
    from signalbox.records.attempt_file import open_attempt_file, receive
    from signalbox.records.location import IN_MEMORY
    from signalbox.records.store import Store

    with Store(IN_MEMORY) as store:
        for path in files:
            handed = open_attempt_file(path)
            # Handing it in ends it.
            handed.attempt.finish()
            receive(store, handed, with_trace=False)
        return store.entries()
