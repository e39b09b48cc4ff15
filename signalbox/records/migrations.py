"""The store's tables. Each format is one step from the last; a step that has been released is never edited."""

from sqlite_utils import Database
from sqlite_utils.migrations import Migrations

MIGRATIONS = Migrations("signalbox")

# AUTOINCREMENT, because another running copy may still hold the id of a row that has been deleted.
_FORMAT_1 = """
CREATE TABLE profiles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    created_s INTEGER NOT NULL,
    used_s REAL NOT NULL DEFAULT 0
);
CREATE TABLE texts (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE,
    content TEXT NOT NULL
);
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL UNIQUE,
    profile INTEGER NOT NULL REFERENCES profiles (id) ON DELETE CASCADE,
    writer TEXT NOT NULL,
    program TEXT NOT NULL,
    started_s INTEGER NOT NULL,
    saved_s REAL NOT NULL,
    layout_id TEXT NOT NULL,
    layout_text INTEGER NOT NULL REFERENCES texts (id),
    lesson_id TEXT NOT NULL,
    lesson_text INTEGER NOT NULL REFERENCES texts (id),
    rules_text INTEGER NOT NULL REFERENCES texts (id),
    seed TEXT NOT NULL,
    with_timetable INTEGER NOT NULL,
    title_it TEXT NOT NULL,
    title_en TEXT NOT NULL,
    station TEXT NOT NULL,
    taught TEXT NOT NULL,
    mode TEXT NOT NULL,
    session TEXT NOT NULL,
    hints INTEGER NOT NULL,
    shown INTEGER NOT NULL,
    branched_from TEXT,
    branched_at_ms INTEGER,
    drill INTEGER NOT NULL,
    state TEXT NOT NULL,
    reached_ms INTEGER NOT NULL,
    pass_mark INTEGER NOT NULL,
    objectives_met INTEGER NOT NULL,
    assessed_score INTEGER NOT NULL,
    score INTEGER NOT NULL,
    passed INTEGER NOT NULL,
    missed TEXT NOT NULL,
    reaction_ms INTEGER
);
CREATE INDEX attempts_by_profile ON attempts (profile, started_s);
CREATE INDEX attempts_by_session ON attempts (session);
CREATE TABLE actions (
    attempt INTEGER NOT NULL REFERENCES attempts (id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    time_ms INTEGER NOT NULL,
    line TEXT NOT NULL,
    PRIMARY KEY (attempt, number)
) WITHOUT ROWID;
CREATE TABLE findings (
    attempt INTEGER NOT NULL REFERENCES attempts (id) ON DELETE CASCADE,
    number INTEGER NOT NULL,
    rule TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    nth INTEGER NOT NULL,
    severity TEXT NOT NULL,
    cost INTEGER NOT NULL,
    message_it TEXT NOT NULL,
    message_en TEXT NOT NULL,
    PRIMARY KEY (attempt, number)
) WITHOUT ROWID;
CREATE TABLE annotations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    attempt INTEGER NOT NULL REFERENCES attempts (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    rule TEXT,
    nth INTEGER,
    words TEXT NOT NULL,
    author TEXT NOT NULL,
    score INTEGER,
    written_s INTEGER NOT NULL
);
CREATE INDEX annotations_by_attempt ON annotations (attempt)
"""

# Whatever format 1 holds was made under behaviour 1, in which only a critical finding failed an attempt by itself.
_FORMAT_2 = """
ALTER TABLE attempts ADD COLUMN behaviour INTEGER NOT NULL DEFAULT 1;
ALTER TABLE attempts ADD COLUMN instructed INTEGER NOT NULL DEFAULT 0;
UPDATE attempts SET instructed = 1 WHERE session != '';
ALTER TABLE attempts ADD COLUMN claimed_score INTEGER;
ALTER TABLE attempts ADD COLUMN objectives_cost INTEGER NOT NULL DEFAULT 0;
ALTER TABLE attempts ADD COLUMN unjudged INTEGER NOT NULL DEFAULT 0;
ALTER TABLE attempts ADD COLUMN scene_changed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE findings ADD COLUMN fails INTEGER NOT NULL DEFAULT 0;
UPDATE findings SET fails = 1 WHERE severity = 'critical';
CREATE TABLE traces (
    attempt INTEGER PRIMARY KEY REFERENCES attempts (id) ON DELETE CASCADE,
    content BLOB NOT NULL
)
"""


@MIGRATIONS()
def format_1(db: Database) -> None:
    for statement in _FORMAT_1.split(";"):
        db.execute(statement)


@MIGRATIONS()
def format_2(db: Database) -> None:
    for statement in _FORMAT_2.split(";"):
        db.execute(statement)
