"""Between the tables' rows and the model. Each function works inside its caller's transaction."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from sqlite_utils import Database

from signalbox.i18n import Prose
from signalbox.records.model import (
    Annotation,
    Circumstances,
    Entry,
    FindingKey,
    KeptFinding,
    Remark,
    State,
    overruled_keys,
)
from signalbox.rules.rule import Severity
from signalbox.rules.settings import parse_rule_settings
from signalbox.training.modes import Mode
from signalbox.training.result import Debit, mark

_ENTRIES = """
SELECT a.id, a.uid, profile, name, lesson_id, layout_id, title_it, title_en, station, mode, session, hints, shown,
    branched_from, branched_at_ms, drill, state, started_s, reached_ms, assessed_score, score, pass_mark,
    objectives_met, passed, reaction_ms, taught, missed, t.content, behaviour, claimed_score, unjudged,
    scene_changed
FROM attempts AS a JOIN profiles AS p ON p.id = profile JOIN texts AS t ON t.id = rules_text
"""


def storable(words: str) -> str:
    """Without the lone surrogates by which Python carries a file name or an argument that is not UTF-8."""
    return words.encode(errors="replace").decode()


def insert(db: Database, table: str, row: Mapping[str, object]) -> int:
    """Table.insert looks the table over each time, which costs more than the write itself."""
    values = [storable(value) if isinstance(value, str) else value for value in row.values()]
    cursor = db.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", values)
    return cursor.lastrowid or 0


def keep_text(db: Database, content: str) -> int:
    """A thousand attempts at one lesson share one copy of it."""
    sha256 = hashlib.sha256(storable(content).encode()).hexdigest()
    found = db.execute("SELECT id FROM texts WHERE sha256 = ?", [sha256]).fetchone()
    return int(found[0]) if found else insert(db, "texts", {"sha256": sha256, "content": content})


def read_entries(db: Database, wanted: Mapping[str, object]) -> list[Entry]:
    """Oldest first. A column whose wanted value is None may hold anything."""
    given = {column: value for column, value in wanted.items() if value is not None}
    where = " AND ".join(f"a.{column} = ?" for column in given) or "1"
    rows = db.execute(f"{_ENTRIES} WHERE {where} ORDER BY started_s, a.id", list(given.values()))
    return [_entry(row) for row in rows]


# Thousands of attempts have a few dozen of each of these between them.
_title = lru_cache(1024)(Prose)
_state = cache(State)


@lru_cache(1024)
def _circumstances(
    mode: str, session: str, hints: int, shown: int, parent: str | None, at_ms: int, drill: int
) -> Circumstances:
    return Circumstances(Mode(mode), session, hints, bool(shown), parent, at_ms, bool(drill))


@lru_cache(1024)
def _rules(ids: str) -> tuple[str, ...]:
    return tuple(ids.split())


@lru_cache(64)
def _settings_name(content: str) -> str:
    return parse_rule_settings(content).name if content else ""


def _entry(row: Any) -> Entry:
    named = (*row[:6], _title(*row[6:8]), row[8], _circumstances(*row[9:16]), _state(row[16]))
    marks = (*row[17:22], bool(row[22]), bool(row[23]), row[24])
    later = row[28], row[29], bool(row[30]), bool(row[31])
    return Entry._make((*named, *marks, _rules(row[25]), _rules(row[26]), _settings_name(row[27]), *later))


def read_annotations(db: Database, attempt: int) -> list[Annotation]:
    return [
        Annotation(
            Remark(row["kind"]),
            row["time_ms"],
            row["words"],
            row["author"],
            FindingKey(row["rule"], row["time_ms"], row["nth"]) if row["rule"] else None,
            row["score"],
            row["written_s"],
            row["id"],
        )
        for row in db.query("SELECT * FROM annotations WHERE attempt = ? ORDER BY id", [attempt])
    ]


def write_annotation(db: Database, attempt: int, annotation: Annotation) -> int:
    key = annotation.finding
    about = {"rule": key.rule, "time_ms": key.time_ms, "nth": key.nth} if key else {"time_ms": annotation.time_ms}
    said = {name: getattr(annotation, name) for name in ("kind", "words", "author", "score", "written_s")}
    return insert(db, "annotations", {"attempt": attempt, **about, **said})


def read_findings(db: Database, attempt: int) -> list[KeptFinding]:
    overruled = overruled_keys(read_annotations(db, attempt))
    findings = []
    for row in db.query("SELECT * FROM findings WHERE attempt = ? ORDER BY number", [attempt]):
        key, message = FindingKey(row["rule"], row["time_ms"], row["nth"]), Prose(row["message_it"], row["message_en"])
        severity = Severity(row["severity"])
        findings.append(KeptFinding(key, severity, row["cost"], message, bool(row["fails"]), key in overruled))
    return findings


def write_findings(db: Database, attempt: int, findings: Iterable[KeptFinding]) -> None:
    db.execute("DELETE FROM findings WHERE attempt = ?", [attempt])
    for number, finding in enumerate(findings):
        charge = {"severity": finding.severity, "cost": finding.cost, "fails": finding.fails}
        message = {"message_it": finding.message.it, "message_en": finding.message.en}
        insert(db, "findings", {"attempt": attempt, "number": number, **finding.key._asdict(), **charge, **message})


def work_out_mark(db: Database, attempt: int) -> int:
    """Bring the attempt's score up to date with its findings and their overrulings, and return it."""
    row = next(db.query("SELECT * FROM attempts WHERE id = ?", [attempt]))
    standing = [finding for finding in read_findings(db, attempt) if not finding.overruled]
    # By the terms that it was marked on, which are kept with it, and not by today's.
    terms = row["objectives_cost"], bool(row["objectives_met"]), row["pass_mark"], bool(row["unjudged"])
    score, passed = mark((Debit(finding.cost, finding.fails) for finding in standing), *terms)
    missed = " ".join(dict.fromkeys(finding.key.rule for finding in standing))
    db.execute(
        "UPDATE attempts SET score = ?, passed = ?, missed = ? WHERE id = ?",
        [score, passed and row["state"] == State.FINISHED, missed, attempt],
    )
    return score
