"""The open station, as every part of the window shares it."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.review import StationRemark, StationReview, review
from signalbox.authoring.station.sheet import Sheet
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.gui.kit.background import JobWatcher
from signalbox.layout.documents import StationTable, control_table

# Paths multiply with points, so it is they that make a plan slow to derive.
MOST_JUNCTIONS_AT_ONCE, MOST_TRACKS_AT_ONCE = 12, 150


class Verdict(NamedTuple):
    draft: Draft
    review: StationReview
    table: StationTable | None


def _judge(draft: Draft, layout_id: str) -> Verdict:
    found = review(draft, layout_id)
    return Verdict(draft, found, control_table(found.layout) if found.layout else None)


class OpenStation(OpenDocument[StationDocument]):
    replaced = Signal()
    reviewed = Signal()

    def __init__(self, document: StationDocument, parent: QObject) -> None:
        super().__init__(document, parent)
        self.sheet = Sheet(document.draft)
        self.verdict: Verdict | None = None
        """The latest. For a large plan it may be of an earlier draft."""
        self._reviewing = JobWatcher(self)
        self._reviewing.done.connect(self._take_verdict)
        self._pending_for = document

    @property
    def draft(self) -> Draft:
        return self.document.draft

    @property
    def up_to_date(self) -> bool:
        return self.verdict is not None and self.verdict.draft is self.draft

    @property
    def remarks(self) -> list[StationRemark]:
        return [remark for remark in self.verdict.review.remarks if self.draft.has(remark.ref)] if self.verdict else []

    def open(self, document: StationDocument) -> None:
        self.document, self.verdict = document, None
        self.announce()
        self.replaced.emit()

    def attempt(self, change: Callable[[Draft], object]) -> None:
        """Raises Refused."""
        self.document.edit(change)
        self.announce()

    def edit(self, change: Callable[[Draft], object]) -> bool:
        try:
            self.attempt(change)
        except Refused as refusal:
            self.refused.emit(refusal.reason)
            return False
        return True

    def select(self, refs: Iterable[Ref]) -> None:
        self.draft.selection = [ref for ref in dict.fromkeys(refs) if self.draft.has(ref)]
        self.selected.emit()

    def announce(self) -> None:
        self.sheet = Sheet(self.draft)
        super().announce()
        self._review()

    def _review(self) -> None:
        draft, path = self.draft, self.document.path
        layout_id = path.stem if path else "layout"
        if len(draft.junctions) <= MOST_JUNCTIONS_AT_ONCE and len(draft.tracks) <= MOST_TRACKS_AT_ONCE:
            self.verdict = _judge(draft, layout_id)
        elif not self._reviewing.busy:
            self._pending_for = self.document
            self._reviewing.start(partial(_judge, draft, layout_id))
        self.reviewed.emit()

    def _take_verdict(self, verdict: Verdict) -> None:
        """Edits made meanwhile are not queued: only the latest draft is reviewed next."""
        if self._pending_for is self.document and not self.up_to_date:
            self.verdict = verdict
        self.reviewed.emit() if self.up_to_date else self._review()
