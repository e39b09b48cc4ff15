"""The small files that let a console or a desk carry on after it has been killed."""

import sqlite3
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.home import home_folder
from signalbox.i18n import text

Kept = TypeVar("Kept", bound=BaseModel)


def classroom_folder() -> Path:
    return home_folder() / "classroom"


def make_private(folder: Path) -> None:
    """They hold keys, so the folder is the user's alone. Raises InputError."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritten(folder, error) from error


class FolderLock:
    """One running program's hold on a folder. It is SQLite's lock, which every system frees when a program dies."""

    def __init__(self, folder: Path) -> None:
        """Raises InputError."""
        make_private(folder)
        try:
            self._lock = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None)
        except sqlite3.Error as error:
            raise InputError(str(folder), Mistake(text("cannot be written: {why}", why=str(error)))) from error
        try:
            self._lock.execute("PRAGMA journal_mode = OFF")
            self._lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self._lock.close()
            raise InputError(str(folder), Mistake(text("is in use by another Signalbox window"))) from error

    def release(self) -> None:
        self._lock.close()


def keep(path: Path, content: BaseModel) -> None:
    """Raises InputError."""
    make_private(path.parent)
    try:
        write_whole(path, content.model_dump_json().encode())
    except OSError as error:
        raise _unwritten(path, error) from error


def recall(path: Path, kind: type[Kept]) -> Kept | None:
    """None if there is no such file. Raises InputError."""
    try:
        return kind.model_validate_json(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(str(path), Mistake(text("cannot be read: {why}", why=error.strerror))) from error
    except ValidationError:
        raise InputError(
            str(path),
            Mistake(text("is damaged, or from another version of Signalbox; move it elsewhere to start afresh")),
        ) from None


def _unwritten(path: Path, error: OSError) -> InputError:
    return InputError(str(path), Mistake(text("cannot be written: {why}", why=error.strerror)))
