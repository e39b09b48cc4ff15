"""Copies of unsaved work, from which an editor takes up again after a crash."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from signalbox.authoring.document import Document
from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.home import home_folder
from signalbox.i18n import text

Open = TypeVar("Open", bound=Document[Any])
Kept = TypeVar("Kept", bound=BaseModel)


@dataclass(frozen=True)
class Recovery(Generic[Open, Kept]):
    """For one kind of document."""

    name: str
    kind: type[Kept]
    pack: Callable[[Open], Kept]
    unpack: Callable[[Kept, str], Open]
    """It is also given the file's name. It may raise InputError or ValueError."""
    title: Callable[[Kept], object]

    @property
    def folder(self) -> Path:
        return home_folder() / "recovery" / self.name

    def keep(self, document: Open, path: Path) -> None:
        """Raises OSError."""
        write_whole(path, self.pack(document).model_dump_json().encode())

    def title_in(self, path: Path) -> object:
        """Raises InputError."""
        return self.title(self._read(path))

    def recover(self, path: Path) -> Open:
        """Raises InputError."""
        try:
            return self.unpack(self._read(path), str(path))
        except ValueError as error:
            raise _damaged(path) from error

    def _read(self, path: Path) -> Kept:
        try:
            return self.kind.model_validate_json(path.read_bytes())
        except (OSError, ValidationError) as error:
            raise _damaged(path) from error


def _damaged(path: Path) -> InputError:
    return InputError(str(path), Mistake(text("is damaged")))
