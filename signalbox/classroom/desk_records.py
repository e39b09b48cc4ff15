"""A desk's own copy of its class work.

It is kept apart from the trainee's records until it is finished, or the start screen would offer to resume an exam
with hints.
"""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from signalbox.classroom.exercise import Exercise
from signalbox.classroom.keeping import FolderLock, keep
from signalbox.classroom.messages import Pace, Terms
from signalbox.classroom.ticket import LOG_FILE, TICKET_FILE, Ticket
from signalbox.files.errors import InputError
from signalbox.records.model import Annotation, as_comment
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store


class DeskRecords:
    """A disk that fails stops nobody: the console has a copy too."""

    def __init__(self, folder: Path, ticket: Ticket, records: Store | None = None) -> None:
        """Finished work is copied to `records`."""
        self.folder, self.ticket = folder, ticket
        self.trouble: InputError | None = None
        self.trace_later: Callable[[Recorder], None] | None = None
        """A window takes the tracing of filed work off its own thread with this."""
        self._records = records
        self._unfiled: set[str] = set()
        self._store: Store | None = None
        self._claim: FolderLock | None = None
        self._recorders: dict[Exercise, Recorder] = {}
        with self._noting_trouble():
            self._claim = FolderLock(folder)
            self._store = Store(folder / LOG_FILE)

    def close(self, throw_away: bool = False) -> None:
        """Work that could not be filed is never thrown away."""
        if self._store:
            self._store.close()
        if self._claim:
            self._claim.release()
            if throw_away and not self._unfiled:
                shutil.rmtree(self.folder, ignore_errors=True)
        self._store = self._claim = None

    def save_ticket(self) -> None:
        with self._noting_trouble():
            if self._claim:
                keep(self.folder / TICKET_FILE, self.ticket)

    def recall(self, terms: Terms, pace: Pace) -> Exercise | None:
        with self._noting_trouble():
            if self._store and (entry := self._store.entry_with_uid(pace.work)):
                recorder = Recorder.resume(self._store, entry.id)
                exercise = Exercise(recorder.attempt, terms, pace, entry.circumstances.assistance)
                self._recorders[exercise] = recorder
                return exercise
        return None

    def save(self, exercise: Exercise) -> None:
        if self._store is None:
            return
        with self._noting_trouble():
            if exercise not in self._recorders:
                self._recorders[exercise] = self._first_record(self._store, exercise)
            recorder = self._recorders[exercise]
            recorder.note_help(exercise.assistance)
            recorder.save(with_trace=False)
            self.trouble = None

    def forget(self, exercise: Exercise) -> None:
        """It stays on the disk."""
        self._recorders.pop(exercise, None)

    def file(self, exercise: Exercise) -> None:
        """Where the console shares these records, it has the attempt there already."""
        records, ticket = self._records, self.ticket
        self._unfiled.add(exercise.uid)
        with self._noting_trouble():
            if records and exercise.begun and not records.entry_with_uid(exercise.uid):
                profile = records.add_profile(ticket.name, ticket.profile)
                filed = Recorder(records, profile, exercise.attempt, exercise.circumstances(ticket.title), exercise.uid)
                filed.save(with_trace=self.trace_later is None)
                if self.trace_later:
                    self.trace_later(filed)
            self._unfiled.discard(exercise.uid)

    def file_remarks(self, work: str, remarks: Sequence[Annotation]) -> None:
        records = self._records
        with self._noting_trouble():
            if records and (entry := records.entry_with_uid(work)) and entry.circumstances.session == self.ticket.title:
                had = [_gist(remark) for remark in records.annotations(entry.id)]
                known = {kept.key for kept in records.findings(entry.id)}
                # A console of another version may rule on a finding that this desk never made.
                for remark in (each if each.finding in known else as_comment(each) for each in remarks):
                    if _gist(remark) in had:
                        had.remove(_gist(remark))
                    else:
                        records.annotate(entry.id, _gist(remark))

    def _first_record(self, store: Store, exercise: Exercise) -> Recorder:
        """Each piece of work has a profile of its own here, so that a stale copy of it can be deleted."""
        if store.entry_with_uid(exercise.uid):
            store.delete_profile(store.add_profile(self.ticket.name, exercise.uid))
        profile = store.add_profile(self.ticket.name, exercise.uid)
        return Recorder(store, profile, exercise.attempt, exercise.circumstances(self.ticket.title), exercise.uid)

    @contextmanager
    def _noting_trouble(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.trouble = error


def _gist(remark: Annotation) -> Annotation:
    return replace(remark, id=0, score=None)
