"""The window's hold on the records: whose they are, and what to do when they cannot be kept."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from signalbox.gui.review.trace_maker import TraceMaker
from signalbox.i18n import text, tr
from signalbox.records.errors import RecordsError
from signalbox.records.location import IN_MEMORY, store_path
from signalbox.records.model import Circumstances, Entry, Profile
from signalbox.training.attempt import Attempt

if TYPE_CHECKING:
    from signalbox.records.recorder import Recorder
    from signalbox.records.store import Store


class TraineeRecords(QObject):
    """The store is opened when it is first needed, and made when there is first something to keep."""

    changed = Signal()
    """Another trainee is at the desk, or her attempts are different."""
    troubled = Signal()
    """`trouble` is different."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.profile: Profile | None = None
        self.profiles: list[Profile] = []
        self.entries: list[Entry] = []
        self.interrupted: Entry | None = None
        """The attempt that she worked on last, if it was not finished."""
        self._store: Store | None = None
        self._unusable: object | None = None
        self._failure: object | None = None
        self._unsaved: list[Recorder] = []
        self._read_at: object = None
        self._traces = TraceMaker(self)
        self._traces.failed.connect(self._report_failure)

    @property
    def trouble(self) -> object | None:
        return self._failure or self._unusable

    @property
    def safe(self) -> bool:
        """Whether all that she has done would outlast the program."""
        return not self._unsaved and self._unusable is None

    @property
    def name(self) -> str:
        return self.profile.name if self.profile else tr("Trainee")

    @property
    def store(self) -> "Store":
        """If the file cannot be used, one in memory, so that she can still train and be debriefed."""
        from signalbox.records.store import Store

        if self._store is None:
            try:
                self._store = Store()
            except RecordsError as error:
                self._store = Store(IN_MEMORY)
                self._unusable = text(
                    "{cause} Until then, attempts are kept only while Signalbox is open. ({file})",
                    cause=error.cause,
                    file=error.source,
                )
                self.troubled.emit()
        return self._store

    def reread(self) -> None:
        """Another copy of the program may have written meanwhile."""
        for recorder in list(self._unsaved):
            self.save(recorder)
        if self._store or store_path().exists():
            with self.guarded():
                revision = self.store.file.revision()
                if self._read_at == (revision, self.profile):
                    return
                self.profiles = self.store.profiles()
                own = (known for known in self.profiles if self.profile and known.id == self.profile.id)
                self.profile = profile = next(own, None) or self.store.usual_profile()
                self.entries = self.store.entries(profile) if profile else []
                latest = self.store.last_worked(profile) if profile else None
                self.interrupted = latest if latest and latest.resumable else None
                self._read_at = revision, profile
        self.changed.emit()

    def at_risk(self) -> bool:
        """Whether closing the program now would lose anything, after one more try at saving it."""
        for recorder in list(self._unsaved):
            self.save(recorder)
        return bool(self._unsaved or (self._unusable and self.store.profiles()))

    def choose(self, profile: Profile) -> None:
        self.profile = profile
        with self.guarded():
            self.store.use_profile(profile)
        self.reread()

    def delete(self, profile: Profile) -> None:
        with self.guarded():
            self.store.delete_profile(profile)
        self.reread()

    def abandon(self, entry: Entry) -> None:
        with self.guarded():
            self.store.abandon(entry.id)
        self.reread()

    def recorder(self, attempt: Attempt, circumstances: Circumstances) -> "Recorder":
        from signalbox.records.recorder import Recorder

        if self.profile is None:
            self.reread()
        return Recorder(self.store, self.profile or self.name, attempt, circumstances)

    def save(self, recorder: "Recorder") -> None:
        """One that fails is tried again with the next, and whenever the start screen is shown."""
        if recorder not in self._unsaved:
            self._unsaved.append(recorder)
        with self.guarded():
            while self._unsaved:
                self._unsaved[-1].save(with_trace=False)
                self._traces.add(self._unsaved.pop())
            self._report(None)
            if self.profile is None and isinstance(recorder.profile, str):
                self.profile = self.store.profile_named(recorder.profile)
                self.store.use_profile(self.profile)

    def holding(self, recorder: "Recorder") -> "tuple[Store, int]":
        """A store that has the whole of the attempt, and its row there."""
        from signalbox.records.recorder import Recorder
        from signalbox.records.store import Store

        if recorder.id is not None and recorder not in self._unsaved:
            self._traces.wait()
            return recorder.store, recorder.id
        spare = Store(IN_MEMORY)
        profile = spare.add_profile(self.name, self.profile.uid if self.profile else None)
        copy = Recorder(spare, profile, recorder.attempt, recorder.circumstances, recorder.uid)
        row = copy.save(with_trace=False)
        self._traces.add(copy)
        self._traces.wait()
        return spare, row

    def close(self) -> None:
        self._traces.close()
        if self._store:
            self._store.close()
            self._store = self._read_at = None

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """A failure of the store ends the block, and is shown as trouble."""
        try:
            yield
        except RecordsError as error:
            self._report_failure(error)

    def _report_failure(self, error: RecordsError) -> None:
        self._report(text("Not saved. {cause} ({file})", cause=error.cause, file=error.source))

    def _report(self, failure: object | None) -> None:
        if failure != self._failure:
            self._failure = failure
            self.troubled.emit()
