"""A copy of unsaved work, from which the editor takes up again after a crash."""

import base64
from pathlib import Path

from pydantic import BaseModel, ValidationError

from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import Ref
from signalbox.authoring.station.notation import as_text, read_draft
from signalbox.files.errors import InputError, Mistake
from signalbox.files.writing import write_whole
from signalbox.home import home_folder
from signalbox.i18n import text


class Kept(BaseModel):
    """The draft is kept beside the file that it came from, not merged into it, which is slow for a large plan."""

    name: str
    path: str | None
    original: str
    on_disk: str | None
    draft: str
    origins: list[tuple[Ref, str]]
    unnamed: list[Ref]
    estimated: list[str]
    incidental: list[str]


def recovery_folder() -> Path:
    return home_folder() / "recovery" / "stations"


def keep(document: StationDocument, path: Path) -> None:
    """Raises OSError."""
    draft = document.draft
    kept = Kept(
        name=draft.settings.name,
        path=str(document.path.absolute()) if document.path else None,
        original=base64.b64encode(document.original).decode(),
        on_disk=base64.b64encode(document.on_disk).decode() if document.on_disk else None,
        draft=as_text(draft),
        origins=list(draft.origins.items()),
        unnamed=list(draft.unnamed),
        estimated=list(draft.estimated),
        incidental=list(draft.incidental),
    )
    write_whole(path, kept.model_dump_json().encode())


def kept_name(path: Path) -> str:
    """The name of the station in a recovery file. Raises InputError."""
    return _read(path).name


def recover(path: Path) -> StationDocument:
    """The unsaved work comes back as one edit, which can be undone. Raises InputError."""
    kept = _read(path)
    try:
        original, on_disk = base64.b64decode(kept.original), base64.b64decode(kept.on_disk or "")
    except ValueError as error:
        raise InputError(str(path), Mistake(text("is damaged"))) from error
    document = StationDocument(original, str(path), Path(kept.path) if kept.path else None)
    draft = read_draft(kept.draft, str(path))
    draft.origins, draft.unnamed = dict(kept.origins), set(kept.unnamed)
    draft.estimated, draft.incidental = draft.tracks.keys() & kept.estimated, draft.nodes.keys() & kept.incidental
    document.on_disk = on_disk or None
    document.adopt(draft)
    document.forget_saving()
    return document


def _read(path: Path) -> Kept:
    try:
        return Kept.model_validate_json(path.read_bytes())
    except (OSError, ValidationError) as error:
        raise InputError(str(path), Mistake(text("is damaged"))) from error
