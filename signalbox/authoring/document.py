"""What an open station and an open lesson have in common: a history of edits, and the file that they came from."""

from abc import ABC, abstractmethod
from collections import deque
from pathlib import Path
from typing import Generic, TypeVar

from signalbox.authoring.refusal import Refused
from signalbox.files.reading import MOST_BYTES
from signalbox.files.writing import write_whole
from signalbox.i18n import text
from signalbox.shipped import shipped_folder

State = TypeVar("State")
MOST_UNDO_STEPS = 200


def is_shipped(path: Path) -> bool:
    folders = (shipped_folder("layouts"), shipped_folder("lessons"), shipped_folder("assets"))
    return any(path.resolve().is_relative_to(folder.resolve()) for folder in folders)


class Document(ABC, Generic[State]):
    def __init__(self, original: bytes, path: Path | None, opened: State) -> None:
        self.original = original
        self.path = path
        """None until it has a file of the author's own."""
        self.on_disk = original if path else None
        self._opened = self._state = opened
        self._saved: State | None = opened
        self._past: deque[State] = deque(maxlen=MOST_UNDO_STEPS)
        self._future: list[State] = []

    @property
    @abstractmethod
    def title(self) -> object: ...

    @abstractmethod
    def suggested_path(self) -> Path:
        """Named after its title. It is no existing file, and has the id of nothing shipped."""

    @abstractmethod
    def save(self, path: Path | None = None) -> Path:
        """To its own file, or a new one in the data folder. Raises Refused."""

    @abstractmethod
    def _same(self, one: State, other: State) -> bool:
        """Whether they would give the same file."""

    @property
    def modified(self) -> bool:
        return self._saved is None or not self._same(self._state, self._saved)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def changed_on_disk(self) -> bool:
        """Whether another program has written to its file since it was opened or saved."""
        try:
            return self.path is not None and self.path.read_bytes() != self.on_disk
        except OSError:
            return False

    def adopt(self, state: State) -> None:
        """One step of undo, if it changes anything."""
        if not self._same(state, self._state):
            self._past.append(self._state)
            self._future.clear()
        self._state = state

    def undo(self) -> None:
        if self._past:
            self._future.append(self._state)
            self._state = self._past.pop()

    def redo(self) -> None:
        if self._future:
            self._past.append(self._state)
            self._state = self._future.pop()

    def forget_saving(self) -> None:
        """It counts as modified until it is saved, whatever it holds."""
        self._saved = None

    def take_up(self, unsaved: State, on_disk: bytes | None) -> None:
        """Work that a crash left comes back as one edit, which can be undone."""
        self.on_disk = on_disk
        self.adopt(unsaved)
        self.forget_saving()

    def _encoded(self, content: str) -> bytes:
        """With the line ends that the file had."""
        return (content.replace("\n", "\r\n") if b"\r" in self.original else content).encode()

    def _write(self, path: Path, content: bytes) -> None:
        """Raises Refused."""
        if is_shipped(path):
            raise Refused(text("That folder belongs to Signalbox itself. Save the file among your own."))
        if len(content) > MOST_BYTES:
            raise Refused(text("The file would be larger than the limit of {most} MB.", most=MOST_BYTES // 10**6))
        try:
            write_whole(path, content)
        except OSError as error:
            raise Refused(text("{file} was not saved: {why}", file=path, why=error.strerror)) from error
        self._saved, self.path, self.on_disk = self._state, path, content
