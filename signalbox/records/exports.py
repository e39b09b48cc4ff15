"""Attempts as rows, for a program or a spreadsheet, and a whole profile as one archive."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from signalbox.files.spreadsheet import as_csv, as_xlsx
from signalbox.i18n import Text, text, tr
from signalbox.records.attempt_file import attempt_file
from signalbox.records.location import ATTEMPT_SUFFIX
from signalbox.records.model import Entry, Profile
from signalbox.records.progress import Progress
from signalbox.records.store import Store
from signalbox.rules.catalogue import rule_title
from signalbox.training.result import Result


def started(entry: Entry) -> datetime:
    """In local time."""
    return datetime.fromtimestamp(entry.started_s)


class Column(NamedTuple):
    key: str
    heading: Text
    value: Callable[[Entry], object]


COLUMNS = (
    Column("trainee", text("Trainee"), lambda entry: entry.trainee),
    Column("lesson", text("Lesson"), lambda entry: entry.lesson or None),
    Column("score", text("Score"), lambda entry: entry.score),
    Column("passed", text("Passed"), lambda entry: entry.passed),
    Column("started", text("Started"), started),
    Column("title", text("Title"), lambda entry: str(entry.name)),
    Column("layout", text("Station"), lambda entry: entry.layout),
    Column("mode", text("Mode"), lambda entry: entry.circumstances.mode),
    Column("drill", text("Drill"), lambda entry: entry.circumstances.drill),
    Column("session", text("Class"), lambda entry: entry.circumstances.session),
    Column("counts", text("Counts as a pass"), lambda entry: entry.counts_as_pass),
    Column("hints", text("Hints"), lambda entry: entry.circumstances.hints),
    Column("shown", text("Shown how"), lambda entry: entry.circumstances.shown),
    Column("branched", text("Branched"), lambda entry: entry.circumstances.branched_from is not None),
    Column("assessed_score", text("Score before overruling"), lambda entry: entry.assessed_score),
    Column("duration_s", text("Duration (s)"), lambda entry: entry.reached_ms / 1000),
    Column("reaction_s", text("Reaction (s)"), lambda e: None if e.reaction_ms is None else e.reaction_ms / 1000),
    Column("missed", text("Rules missed"), lambda entry: entry.missed),
    Column("rule_settings", text("Rule settings"), lambda entry: entry.rule_settings or None),
    Column("behaviour", text("Behaviour version"), lambda entry: entry.behaviour),
    Column("claimed_score", text("Score claimed by the file"), lambda entry: entry.claimed_score),
    Column("unjudged", text("Not judged"), lambda entry: entry.unjudged),
    Column("scene_changed", text("Scene changed"), lambda entry: entry.scene_changed),
)


def afresh_columns(today: Mapping[int, Result | None]) -> Sequence[Column]:
    """From what this version makes of each attempt, by its id; None where it cannot play one."""
    return (
        Column("afresh_score", text("Score if marked afresh"), lambda e: (now := today[e.id]) and now.score),
        Column("afresh_passed", text("Passed if marked afresh"), lambda e: (now := today[e.id]) and now.passed),
    )


def as_json(entries: Iterable[Entry], columns: Sequence[Column] = COLUMNS) -> list[dict[str, object]]:
    def plain(value: object) -> object:
        return value.astimezone().isoformat() if isinstance(value, datetime) else value

    return [{column.key: plain(column.value(entry)) for column in columns} for entry in entries]


def keyed_rows(entries: Iterable[Entry], columns: Sequence[Column] = COLUMNS) -> list[Sequence[object]]:
    """Under the same headings, and with the same words for yes and no, in every language."""
    return [[column.key for column in columns], *(_cells(entry, columns, "true", "false") for entry in entries)]


def attempt_rows(entries: Iterable[Entry], columns: Sequence[Column] = COLUMNS) -> list[Sequence[object]]:
    yes, no = tr("Yes"), tr("No")
    rows: list[Sequence[object]] = [[str(column.heading) for column in columns]]
    for entry in entries:
        words = {
            "mode": str(entry.circumstances.mode.label),
            "missed": "; ".join(str(rule_title(rule)) for rule in entry.missed),
        }
        rows.append(
            [words.get(column.key, cell) for column, cell in zip(columns, _cells(entry, columns, yes, no), strict=True)]
        )
    return rows


def _cells(entry: Entry, columns: Sequence[Column], yes: str, no: str) -> list[object]:
    values = (column.value(entry) for column in columns)
    return [(yes if v else no) if isinstance(v, bool) else " ".join(v) if isinstance(v, tuple) else v for v in values]


def mastery_rows(entries: Iterable[Entry]) -> list[Sequence[object]]:
    by_profile: dict[int, list[Entry]] = {}
    for entry in entries:
        by_profile.setdefault(entry.profile, []).append(entry)
    headings = tr("Trainee"), tr("Rule"), tr("Title"), tr("Source"), tr("Kept"), tr("Missed"), tr("Mastery (%)")
    rows: list[Sequence[object]] = [headings]
    for hers in by_profile.values():
        for known in Progress(hers).rules.values():
            if known.kept or known.missed:
                about = hers[0].trainee, known.rule.id, known.rule.title, known.rule.source
                rows.append((*about, known.kept, known.missed, round(known.level * 100)))
    return rows


def attempts_csv(entries: Iterable[Entry]) -> bytes:
    return as_csv(attempt_rows(entries))


def attempts_xlsx(entries: Sequence[Entry], columns: Sequence[Column] = COLUMNS) -> bytes:
    return as_xlsx({tr("Attempts"): attempt_rows(entries, columns), tr("Rules"): mastery_rows(entries)})


def file_name(entry: Entry) -> str:
    """Without its suffix. It is safe on any system, whatever the names hold."""
    parts = (re.sub(r"\W+", "-", part).strip("-")[:40] for part in (entry.trainee, entry.lesson or entry.layout))
    return "-".join(filter(None, (*parts, f"{started(entry):%Y%m%d-%H%M}")))


def profile_archive(store: Store, profile: Profile) -> bytes:
    """A ZIP of all that is kept about her: each attempt as its own file, and the results as a table."""
    content = io.BytesIO()
    with store.file.reading(), zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        entries = store.entries(profile)
        archive.writestr("profile.json", json.dumps({"name": profile.name, "uid": profile.uid}, ensure_ascii=False))
        archive.writestr("attempts.csv", attempts_csv(Progress(entries).entries))
        for number, entry in enumerate(entries, 1):
            archive.writestr(f"attempts/{number:05}-{file_name(entry)}.{ATTEMPT_SUFFIX}", attempt_file(store, entry.id))
    return content.getvalue()
