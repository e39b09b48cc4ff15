"""What the recovery copy of a station holds."""

import base64
from pathlib import Path

from pydantic import BaseModel

from signalbox.authoring.recovery import Recovery
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import Ref
from signalbox.authoring.station.notation import as_text, read_draft


class UnsavedStation(BaseModel):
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


def _pack(document: StationDocument) -> UnsavedStation:
    draft = document.draft
    return UnsavedStation(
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


def _unpack(kept: UnsavedStation, source: str) -> StationDocument:
    document = StationDocument(base64.b64decode(kept.original), source, Path(kept.path) if kept.path else None)
    draft = read_draft(kept.draft, source)
    draft.origins, draft.unnamed = dict(kept.origins), set(kept.unnamed)
    draft.estimated, draft.incidental = draft.tracks.keys() & kept.estimated, draft.nodes.keys() & kept.incidental
    document.take_up(draft, base64.b64decode(kept.on_disk or "") or None)
    return document


STATION_RECOVERY = Recovery("stations", UnsavedStation, _pack, _unpack, lambda kept: kept.name)
