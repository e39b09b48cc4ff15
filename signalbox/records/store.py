"""The store: profiles, their attempts, and what has been written on them. Every failure is a RecordsError."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Self
from uuid import uuid4

from sqlite_utils.migrations import Migrations

from signalbox.i18n import text
from signalbox.records import rows
from signalbox.records.database import StoreFile
from signalbox.records.errors import RecordsError
from signalbox.records.location import store_path
from signalbox.records.migrations import MIGRATIONS
from signalbox.records.model import (
    LONGEST_NAME,
    Annotation,
    Entry,
    KeptFinding,
    Profile,
    Remark,
    State,
    tidy_name,
)
from signalbox.records.transcript import Action, Setup, Transcript


class Store:
    """One connection, for the thread that opened it. Any number of stores may be open on one file."""

    def __init__(self, path: Path | None = None, migrations: Migrations = MIGRATIONS) -> None:
        self.path = path or store_path()
        self.file = StoreFile(self.path, migrations)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.file.close()

    # Profiles

    def profiles(self) -> list[Profile]:
        with self.file.reading() as db:
            return [Profile(*row) for row in db.execute("SELECT id, uid, name FROM profiles ORDER BY id")]

    def usual_profile(self) -> Profile | None:
        """The one that last sat at this desk, or else the only one. An instructor's pupils never sat at hers."""
        with self.file.reading() as db:
            used = db.execute("SELECT id, uid, name FROM profiles WHERE used_s ORDER BY used_s DESC").fetchone()
            every = self.profiles()
        return Profile(*used) if used else every[0] if len(every) == 1 else None

    def add_profile(self, name: str, uid: str | None = None) -> Profile:
        """A new one, even if the name is taken. A `uid` that is here already gives that profile instead."""
        name, uid = self._checked(name), uid or uuid4().hex
        with self.file.writing() as db:
            if known := db.execute("SELECT id, uid, name FROM profiles WHERE uid = ?", [uid]).fetchone():
                return Profile(*known)
            row = {"uid": uid, "name": name, "created_s": int(time.time())}
            return Profile(rows.insert(db, "profiles", row), uid, name)

    def profile_named(self, name: str) -> Profile:
        """The oldest of that name, or else a new one."""
        with self.file.writing() as db:
            query = "SELECT id, uid, name FROM profiles WHERE name = ? ORDER BY id"
            known = db.execute(query, [self._checked(name)]).fetchone()
            return Profile(*known) if known else self.add_profile(name)

    def use_profile(self, profile: Profile) -> None:
        with self.file.writing() as db:
            db.execute("UPDATE profiles SET used_s = ? WHERE id = ?", [time.time(), profile.id])

    def rename_profile(self, profile: Profile, name: str) -> Profile:
        renamed = replace(profile, name=self._checked(name))
        with self.file.writing() as db:
            db.execute("UPDATE profiles SET name = ? WHERE id = ?", [renamed.name, profile.id])
        return renamed

    def delete_profile(self, profile: Profile) -> None:
        """With all her attempts, leaving nothing of them in the file."""
        with self.file.writing() as db:
            db.execute("DELETE FROM profiles WHERE id = ?", [profile.id])
            used = " UNION ".join(f"SELECT {kind}_text FROM attempts" for kind in ("layout", "lesson", "rules"))
            db.execute(f"DELETE FROM texts WHERE id NOT IN ({used})")
        self.file.scrub()

    def _checked(self, name: str) -> str:
        tidy = tidy_name(rows.storable(name))
        if not 0 < len(tidy) <= LONGEST_NAME:
            raise RecordsError(self.path, text("A trainee's name has 1 to {most} characters.", most=LONGEST_NAME))
        return tidy

    # Attempts. A Recorder writes them.

    def entries(
        self, profile: Profile | None = None, state: State | None = None, session: str | None = None
    ) -> list[Entry]:
        """Oldest first."""
        with self.file.reading() as db:
            return rows.read_entries(db, {"profile": profile and profile.id, "state": state, "session": session})

    def entry(self, attempt: int) -> Entry:
        with self.file.reading() as db:
            found = rows.read_entries(db, {"id": attempt})
        if not found:
            raise RecordsError(self.path, text("That attempt is no longer in the records."))
        return found[0]

    def entry_with_uid(self, uid: str) -> Entry | None:
        with self.file.reading() as db:
            return next(iter(rows.read_entries(db, {"uid": uid})), None)

    def last_worked(self, profile: Profile) -> Entry | None:
        """Outside any class."""
        with self.file.reading() as db:
            query = "SELECT id FROM attempts WHERE profile = ? AND session = '' ORDER BY saved_s DESC, id DESC LIMIT 1"
            return next((self.entry(attempt) for (attempt,) in db.execute(query, [profile.id]).fetchall()), None)

    def sessions(self) -> list[str]:
        """The latest first."""
        with self.file.reading() as db:
            query = "SELECT session FROM attempts WHERE session != '' GROUP BY session ORDER BY max(id) DESC"
            return [session for (session,) in db.execute(query)]

    def transcript(self, attempt: int) -> Transcript:
        with self.file.reading() as db:
            entry = self.entry(attempt)
            row = next(db.query("SELECT * FROM attempts WHERE id = ?", [attempt]))
            layout, lesson, rules = (
                db.table("texts").get(row[f"{kind}_text"])["content"] for kind in ("layout", "lesson", "rules")
            )
            lines = db.execute("SELECT time_ms, line FROM actions WHERE attempt = ? ORDER BY number", [attempt])
            actions = tuple(map(Action._make, lines))
        setup = Setup(entry.layout, layout, entry.lesson, lesson, rules, int(row["seed"]), bool(row["with_timetable"]))
        finished = entry.state is State.FINISHED
        return Transcript(setup, actions, entry.reached_ms, finished, entry.behaviour, bool(row["instructed"]))

    def packed_trace(self, attempt: int) -> bytes | None:
        """Only a finished attempt has one, and none that was finished before format 2."""
        with self.file.reading() as db:
            found = db.execute("SELECT CAST(content AS BLOB) FROM traces WHERE attempt = ?", [attempt]).fetchone()
        return bytes(found[0]) if found else None

    def findings(self, attempt: int) -> list[KeptFinding]:
        with self.file.reading() as db:
            return rows.read_findings(db, attempt)

    def abandon(self, attempt: int) -> None:
        """It is kept, but is no longer offered for resuming."""
        with self.file.writing() as db:
            query = "UPDATE attempts SET state = ? WHERE id = ? AND state = ?"
            db.execute(query, [State.ABANDONED, attempt, State.OPEN])

    # Annotations

    def annotations(self, attempt: int) -> list[Annotation]:
        """In the order in which they were written."""
        with self.file.reading() as db:
            return rows.read_annotations(db, attempt)

    def annotate(self, attempt: int, annotation: Annotation) -> Annotation:
        """An overruled finding stays on record, and costs nothing. A ruling comes back with the resulting score."""
        ruling = annotation.kind in (Remark.OVERRULED, Remark.REINSTATED)
        written = replace(annotation, written_s=annotation.written_s or int(time.time()))
        with self.file.writing() as db:
            self.entry(attempt)
            if ruling and not annotation.words.strip():
                raise RecordsError(self.path, text("A finding is overruled or reinstated only with a reason."))
            if ruling and annotation.finding not in [finding.key for finding in rows.read_findings(db, attempt)]:
                raise RecordsError(self.path, text("The attempt has no such finding."))
            written = replace(written, id=rows.write_annotation(db, attempt, written))
            if ruling:
                written = replace(written, score=rows.work_out_mark(db, attempt))
                db.table("annotations").update(written.id, {"score": written.score})
        return written
