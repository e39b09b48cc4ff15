"""The open station, as every part of the window shares it."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.review import Remark, Review, review
from signalbox.authoring.station.sheet import Sheet
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.layout.documents import Document, control_table

# Paths multiply with points, so it is they that make a plan slow to derive.
MOST_JUNCTIONS_AT_ONCE, MOST_TRACKS_AT_ONCE = 12, 150
POLL_MS = 30


class Verdict(NamedTuple):
    draft: Draft
    review: Review
    table: Document | None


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
        self._worker = ThreadPoolExecutor(1, "station-review")
        self._pending: Future[Verdict] | None = None
        self._pending_for = document
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._collect)

    @property
    def draft(self) -> Draft:
        return self.document.draft

    @property
    def up_to_date(self) -> bool:
        return self.verdict is not None and self.verdict.draft is self.draft

    @property
    def remarks(self) -> list[Remark]:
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
        elif self._pending is None:
            self._pending, self._pending_for = self._worker.submit(_judge, draft, layout_id), self.document
            self._poll.start()
        self.reviewed.emit()

    def _collect(self) -> None:
        """Edits made meanwhile are not queued: only the latest draft is reviewed next."""
        if self._pending and self._pending.done():
            finished, self._pending = self._pending, None
            self._poll.stop()
            if self._pending_for is self.document and not self.up_to_date:
                self.verdict = finished.result()
            self.reviewed.emit() if self.up_to_date else self._review()
