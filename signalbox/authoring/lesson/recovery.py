"""A copy of unsaved work, from which the editor takes up again after a crash."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from signalbox.authoring.lesson.document import LessonDocument, read_entries
from signalbox.authoring.lesson.keys import written
from signalbox.authoring.lesson.rewriting import as_text
from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.home import home_folder
from signalbox.i18n import text


class Kept(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    path: Path | None
    folder: Path
    original: bytes
    on_disk: bytes | None
    entries: str


def recovery_folder() -> Path:
    return home_folder() / "recovery" / "lessons"


def keep(document: LessonDocument, path: Path) -> None:
    """Raises OSError."""
    kept = Kept(
        path=document.path,
        folder=document.folder,
        original=document.original,
        on_disk=document.on_disk,
        entries=as_text(written(document.entries)),
    )
    write_whole(path, kept.model_dump_json().encode())


def recover(path: Path) -> LessonDocument:
    """The unsaved work comes back as one edit, which can be undone. Raises InputError."""
    try:
        kept = Kept.model_validate_json(path.read_bytes())
    except (OSError, ValidationError) as error:
        raise InputError(str(path), Mistake(text("is damaged"))) from error
    document = LessonDocument(kept.original, str(path), kept.path)
    document.folder, document.on_disk = kept.folder, kept.on_disk
    document.adopt(read_entries(kept.entries, str(path)))
    document.forget_saving()
    return document
