"""What the recovery copy of a lesson holds."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict

from signalbox.authoring.lesson.document import LessonDocument, read_entries
from signalbox.authoring.lesson.keys import written
from signalbox.authoring.lesson.rewriting import as_text
from signalbox.authoring.recovery import Recovery


class UnsavedLesson(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    path: Path | None
    folder: Path
    original: bytes
    on_disk: bytes | None
    entries: str


def _pack(document: LessonDocument) -> UnsavedLesson:
    return UnsavedLesson(
        path=document.path,
        folder=document.folder,
        original=document.original,
        on_disk=document.on_disk,
        entries=as_text(written(document.entries)),
    )


def _unpack(kept: UnsavedLesson, source: str) -> LessonDocument:
    document = LessonDocument(kept.original, source, kept.path)
    document.folder = kept.folder
    document.take_up(read_entries(kept.entries, source), kept.on_disk)
    return document


LESSON_RECOVERY = Recovery(
    "lessons", UnsavedLesson, _pack, _unpack, lambda kept: read_entries(kept.entries).title.prose()
)
