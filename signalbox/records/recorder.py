"""Keeping a live attempt in the store."""

import time
from dataclasses import asdict, replace
from uuid import uuid4

from sqlite_utils import Database

from signalbox import __version__
from signalbox.i18n import Prose, text
from signalbox.records import rows
from signalbox.records.errors import RecordsError
from signalbox.records.model import Circumstances, KeptFinding, Profile, State, finding_keys
from signalbox.records.store import Store
from signalbox.records.traces import packed
from signalbox.records.transcript import Setup, as_actions
from signalbox.rules.findings import FULL_MARKS, Finding
from signalbox.training.attempt import Attempt
from signalbox.training.modes import Assistance
from signalbox.training.result import Result
from signalbox.training.review.reactions import usual_reaction_ms
from signalbox.training.review.trace import AttemptTrace, as_prose
from signalbox.training.review.tracer import trace_of


class Recorder:
    """Call `save` after each action, and now and then as time passes. Nothing is written before the first."""

    def __init__(
        self,
        store: Store,
        profile: Profile | str,
        attempt: Attempt,
        circumstances: Circumstances | None = None,
        uid: str | None = None,
        started_s: int | None = None,
    ) -> None:
        """Given a name for a profile, it finds or makes that profile when it first saves."""
        self.store, self.profile, self.attempt = store, profile, attempt
        self.circumstances = circumstances or Circumstances()
        self.uid = uid or uuid4().hex
        self.id: int | None = None
        """Its row, once it has been saved."""
        self.started_s = int(time.time()) if started_s is None else started_s
        self.trace: AttemptTrace | None = None
        """Of the finished attempt. Whoever has made it already, away from the window's thread, puts it here."""
        self._writer = uuid4().hex
        self._marked_before = False
        self._actions_saved = 0
        self._findings_saved: tuple[Finding, ...] | None = None

    @staticmethod
    def resume(store: Store, attempt: int) -> "Recorder":
        """Its `attempt` stands where the saved one stopped. Raises InputError if that cannot be replayed."""
        with store.file.reading():
            entry, transcript = store.entry(attempt), store.transcript(attempt)
            profile = next(profile for profile in store.profiles() if profile.id == entry.profile)
        replayed = transcript.replayed(str(store.path))
        recorder = Recorder(store, profile, replayed, entry.circumstances, entry.uid, entry.started_s)
        recorder.id, recorder._actions_saved = attempt, len(transcript.actions)
        recorder._marked_before = transcript.finished
        with store.file.writing() as db:
            # If another copy has played on meanwhile, the row stays its own.
            count = "SELECT count(*) FROM actions WHERE attempt = :id"
            db.execute(
                f"UPDATE attempts SET writer = :writer WHERE id = :id AND state = :state AND ({count}) = :count",
                {"writer": recorder._writer, "id": attempt, "state": entry.state, "count": len(transcript.actions)},
            )
        return recorder

    def note_help(self, assistance: Assistance) -> None:
        """All that she has had so far. It is written with the next save."""
        self.circumstances = replace(self.circumstances, **asdict(assistance))

    def save(self, with_trace: bool = True) -> int:
        """Everything so far is on the disk when it returns the attempt's id.

        After a RecordsError the next call writes what this one could not. If another copy of the program has resumed
        the attempt, this one goes on as an attempt of its own, so that neither loses anything.

        A finished attempt is played again to make its `trace`, unless it has one or `with_trace` is false.
        """
        attempt = self.attempt
        if self._marked_before and self.id is not None:
            # It was finished when it was taken up, perhaps by other rules. The mark that it was given stands.
            return self.id
        if with_trace and attempt.finished and self.trace is None:
            self.trace = trace_of(attempt)
        result = attempt.result()
        with self.store.file.writing() as db:
            row, uid, actions, findings = self.id, self.uid, self._actions_saved, self._findings_saved
            ours = db.execute("SELECT 1 FROM attempts WHERE id = ? AND writer = ?", [row, self._writer]).fetchone()
            if row is None or not ours:
                uid = uuid4().hex if self.store.entry_with_uid(uid) else uid
                row, actions, findings = self._add(db, uid, result), 0, None
            for number, action in enumerate(as_actions(attempt.log[actions:]), actions):
                rows.insert(db, "actions", {"attempt": row, "number": number, **action._asdict()})
            standing = self._standing(result)
            settings = ", ".join(f"{column} = ?" for column in standing)
            db.execute(f"UPDATE attempts SET {settings} WHERE id = ?", [*standing.values(), row])
            if findings != result.findings or attempt.finished:
                rows.write_findings(db, row, kept_findings(result))
                rows.work_out_mark(db, row)
            if self.trace:
                self._write_trace(db, row, self.trace)
        self.id, self.uid = row, uid
        self._actions_saved, self._findings_saved = len(attempt.log), result.findings
        return row

    def keep_trace(self, trace: AttemptTrace) -> None:
        """For a finished attempt that was saved without it. Raises RecordsError."""
        self.trace = trace
        if self.id is not None and not self._marked_before:
            with self.store.file.writing() as db:
                self._write_trace(db, self.id, trace)

    def _write_trace(self, db: Database, row: int, trace: AttemptTrace) -> None:
        query = "INSERT OR REPLACE INTO traces SELECT id, ? FROM attempts WHERE id = ? AND writer = ? AND state = ?"
        db.execute(query, [packed(trace), row, self._writer, State.FINISHED])

    def _add(self, db: Database, uid: str, result: Result) -> int:
        profile = self.store.profile_named(self.profile) if isinstance(self.profile, str) else self.profile
        if not db.table("profiles").count_where("id = ?", [profile.id]):
            raise RecordsError(self.store.path, text("The profile of {name} has been deleted.", name=profile.name))
        attempt, lesson, setup = self.attempt, self.attempt.lesson, Setup.of(self.attempt)
        title = lesson.title if lesson else Prose()
        row = {
            "uid": uid,
            "profile": profile.id,
            "writer": self._writer,
            "started_s": self.started_s,
            "layout_id": setup.layout_id,
            "lesson_id": setup.lesson_id,
            **{f"{kind}_text": rows.keep_text(db, getattr(setup, kind)) for kind in ("layout", "lesson", "rules")},
            # A seed may be too large for an SQLite integer.
            "seed": str(setup.seed),
            "with_timetable": setup.with_timetable,
            "behaviour": attempt.behaviour,
            "instructed": attempt.instructed,
            "title_it": title.it,
            "title_en": title.en,
            "station": attempt.layout.name,
            "taught": " ".join(r for r in lesson.entries.rules if r not in attempt.rules.off) if lesson else "",
            "pass_mark": result.pass_mark,
            "score": FULL_MARKS,
            "passed": False,
            "missed": "",
        }
        return rows.insert(db, "attempts", row | self._standing(result))

    def _standing(self, result: Result) -> dict[str, object]:
        attempt, over = self.attempt, self.attempt.finished
        return {
            **asdict(self.circumstances),
            "program": __version__,
            "saved_s": time.time(),
            "state": State.FINISHED if over else State.OPEN,
            "reached_ms": attempt.now_ms,
            "assessed_score": result.score,
            "objectives_met": over and result.objectives_met,
            "objectives_cost": result.objectives_cost,
            "unjudged": over and result.unjudged,
            "scene_changed": result.scene_changed,
            "reaction_ms": usual_reaction_ms(attempt) if over else None,
        }


def kept_findings(result: Result) -> list[KeptFinding]:
    return [
        KeptFinding(key, finding.severity, debit.cost, as_prose(finding.message), debit.fails)
        for key, finding, debit in zip(finding_keys(result.findings), result.findings, result.debits, strict=True)
    ]
