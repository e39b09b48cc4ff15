"""One attempt as one file, to hand to an instructor. Whoever opens it marks it again from the actions."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from signalbox import __version__
from signalbox.files.errors import InputError, Mistake
from signalbox.files.reading import MOST_BYTES, read_bytes
from signalbox.i18n import Text, text, tr
from signalbox.railway.script.parsing import MOST_LINES
from signalbox.records.model import LONGEST_NAME, Annotation, Circumstances, Entry, FindingKey, Remark
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.records.traces import as_json, read_trace, unpacked
from signalbox.records.transcript import Action, Setup, Transcript
from signalbox.training.attempt import Attempt
from signalbox.training.modes import Mode
from signalbox.training.review.trace import AttemptTrace, parting_ms
from signalbox.training.review.tracer import trace_of

KIND = "signalbox-attempt"
NEWEST_FORMAT = 2
LONGEST_MS = 30 * 86_400_000
YEAR_2200_S = 7_258_118_400

Name = Annotated[str, Field(max_length=LONGEST_NAME)]
Uid = Annotated[str, Field(min_length=1, max_length=LONGEST_NAME)]
Instant = Annotated[int, Field(ge=0, le=LONGEST_MS)]
Date = Annotated[int, Field(ge=0, le=YEAR_2200_S)]
Count = Annotated[int, Field(ge=0, le=1_000_000)]


class _Part(BaseModel):
    """Keys that a later version adds within one format are passed over."""

    model_config = ConfigDict(strict=True, frozen=True)


class _Note(_Part):
    kind: Remark
    time_ms: Instant
    words: str
    author: str
    finding: tuple[Name, Instant, Count] | None
    written_s: Date


class _File(_Part):
    kind: Literal["signalbox-attempt"]
    format: Literal[1, 2]
    program: Name
    uid: Uid
    trainee: Annotated[Name, Field(pattern=r"\S")]
    trainee_uid: Uid
    started_s: Date
    mode: Mode
    session: str
    hints: Count
    shown: bool
    branched_from: Uid | None
    branched_at_ms: Instant | None
    drill: bool
    score: Annotated[int, Field(ge=-1_000_000, le=1_000_000)]
    """As the sender's copy had it."""
    finished: bool
    reached_ms: Instant
    seed: Annotated[str, Field(pattern=r"^-?[0-9]{1,4000}$")]
    with_timetable: bool
    actions: Annotated[list[tuple[Instant, str]], Field(max_length=MOST_LINES)]
    annotations: list[_Note]
    lesson_id: str
    lesson: str
    layout_id: str
    layout: str
    rules: str


class _SecondFile(_File):
    behaviour: Annotated[int, Field(ge=1, le=1_000_000)]


@dataclass(frozen=True)
class AttemptFile:
    """What a file says, none of it checked against its actions."""

    transcript: Transcript
    uid: str
    trainee: str
    trainee_uid: str
    started_s: int
    circumstances: Circumstances
    annotations: Sequence[Annotation]
    """Comments and bookmarks. An overruling that the file claims is among them as a comment, and alters no score."""
    claimed_score: int
    claimed_trace: AttemptTrace | None
    """It is only ever compared with the one that is made here, and is neither shown nor kept."""


@dataclass(frozen=True)
class HandedIn:
    file: AttemptFile
    attempt: Attempt
    """Played and marked here."""

    @cached_property
    def trace(self) -> AttemptTrace:
        return trace_of(self.attempt)

    def parting_ms(self) -> int | None:
        """From when it goes otherwise here than the file's own trace says."""
        own, claimed = self.trace, self.file.claimed_trace
        return parting_ms(own, claimed) if claimed else None


def attempt_file(store: Store, attempt: int) -> bytes:
    """Its trace is left out if the file would be too large to open with it."""
    with store.file.reading():
        entry, transcript, notes = store.entry(attempt), store.transcript(attempt), store.annotations(attempt)
        trainee_uid = next(profile.uid for profile in store.profiles() if profile.id == entry.profile)
        trace = unpacked(store.packed_trace(attempt))
    written = {
        "kind": KIND,
        "format": NEWEST_FORMAT,
        "program": __version__,
        "behaviour": transcript.behaviour,
        "uid": entry.uid,
        "trainee": entry.trainee,
        "trainee_uid": trainee_uid,
        "started_s": entry.started_s,
        **asdict(entry.circumstances),
        "score": entry.score,
        "finished": transcript.finished,
        "reached_ms": transcript.reached_ms,
        "actions": transcript.actions,
        "annotations": [{name: getattr(note, name) for name in _Note.model_fields} for note in notes],
        **asdict(transcript.setup),
        "seed": str(transcript.setup.seed),
    }
    lines = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in written.items())
    start, end = ("{\n" + ",\n".join(lines) + ',\n "trace": ').encode(), b"\n}\n"
    traced = as_json(trace) if trace else b""
    return start + (traced if 0 < len(traced) <= MOST_BYTES - len(start + end) else b"null") + end


def open_attempt_file(path: Path) -> HandedIn:
    """Raises InputError."""
    return parse_attempt_file(read_bytes(path), str(path))


def parse_attempt_file(content: bytes, source: str) -> HandedIn:
    file = read_attempt_file(content, source)
    try:
        return HandedIn(file, file.transcript.replayed(source))
    except InputError as error:
        inner = "" if error.source == source else error.source
        raise InputError(source, *(replace(m, key=f"{inner} {m.key}".strip()) for m in error.mistakes)) from error


def read_attempt_file(content: bytes, source: str) -> AttemptFile:
    file, trace = _validated(content.removeprefix(b"\xef\xbb\xbf"), source)
    files = file.layout_id, file.layout, file.lesson_id, file.lesson, file.rules
    setup, actions = Setup(*files, int(file.seed), file.with_timetable), tuple(map(Action._make, file.actions))
    behaviour = file.behaviour if isinstance(file, _SecondFile) else 1
    transcript = Transcript(setup, actions, file.reached_ms, file.finished, behaviour)
    how = Circumstances(**{field.name: getattr(file, field.name) for field in fields(Circumstances)})
    who, notes = (file.uid, file.trainee, file.trainee_uid), [_annotation(note) for note in file.annotations]
    return AttemptFile(transcript, *who, file.started_s, how, notes, file.score, read_trace(trace))


def receive(store: Store, handed: HandedIn, with_trace: bool = True) -> Entry:
    """Put it in the records under its trainee's profile. The same attempt handed in twice is kept once."""
    file, trace = handed.file, handed.trace if with_trace and handed.attempt.finished else None
    with store.file.writing() as db:
        profile, transcript = store.add_profile(file.trainee, file.trainee_uid), Transcript.of(handed.attempt)
        for entry in store.entries(profile):
            if entry.started_s == file.started_s and store.transcript(entry.id) == transcript:
                return entry
        if (earlier := store.entry_with_uid(file.uid)) and earlier.profile == profile.id:
            # If that was handed in unfinished, this is how it went on.
            store.abandon(earlier.id)
        recorder = Recorder(store, profile, handed.attempt, file.circumstances, file.uid, file.started_s)
        recorder.trace = trace
        row = recorder.save(with_trace)
        db.execute("UPDATE attempts SET claimed_score = ? WHERE id = ?", [file.claimed_score, row])
        for annotation in file.annotations:
            store.annotate(row, annotation)
        return store.entry(row)


def _validated(content: bytes, source: str) -> tuple[_File, object]:
    """With whatever stands where the trace belongs."""

    def refuse(cause: Text) -> InputError:
        return InputError(source, Mistake(cause))

    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        raise refuse(text("is not a Signalbox attempt, or has been cut short")) from None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise refuse(text("is not a Signalbox attempt, or has been cut short"))
    if isinstance(found := data.get("format"), int) and found > NEWEST_FORMAT:
        raise refuse(text("is an attempt of format {found}, from a newer Signalbox; update this one", found=found))
    try:
        return (_File if found == 1 else _SecondFile).model_validate_json(content), data.get("trace")
    except ValidationError as error:
        keys = dict.fromkeys(".".join(map(str, problem["loc"])) for problem in error.errors())
        raise InputError(source, *(Mistake(text("is missing or damaged"), key=key) for key in keys)) from None


def _annotation(note: _Note) -> Annotation:
    words = {
        Remark.OVERRULED: tr("The file says that this was overruled: {reason}", reason=note.words),
        Remark.REINSTATED: tr("The file says that this was reinstated: {reason}", reason=note.words),
    }.get(note.kind, note.words)
    kind = Remark.BOOKMARK if note.kind is Remark.BOOKMARK else Remark.COMMENT
    finding = FindingKey(*note.finding) if note.finding else None
    return Annotation(kind, note.time_ms, words, note.author, finding, written_s=note.written_s)
