"""The open lesson, as every part of the window shares it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject

from signalbox.authoring.lesson.adding import Added
from signalbox.authoring.lesson.changing import set_key
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.keys import Place, has
from signalbox.authoring.refusal import Refused
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.training.schema import LessonFile


class OpenLesson(OpenDocument[LessonDocument]):
    def __init__(self, document: LessonDocument, parent: QObject) -> None:
        super().__init__(document, parent)
        self.review = document.review()
        self.place: Place = ()
        """The selected entry."""

    @property
    def entries(self) -> LessonFile:
        return self.document.entries

    @property
    def layout(self) -> Layout | None:
        return self.document.layout

    def set_key(self, place: Place, name: str, value: Any) -> None:
        """Raises Refused."""
        self.adopt(set_key(self.entries, self.layout, place, name, value))

    def edit(self, change: Callable[[LessonFile], LessonFile], then: Place | None = None) -> bool:
        try:
            entries = change(self.entries)
        except Refused as refusal:
            self.refused.emit(refusal.reason)
            return False
        self.adopt(entries, then)
        return True

    def add(self, addition: Callable[[LessonFile, Layout], Added]) -> None:
        """The new entry is selected."""
        if self.layout is None:
            self.refused.emit(text("Choose a station first."))
            return
        try:
            self.adopt(*addition(self.entries, self.layout))
        except Refused as refusal:
            self.refused.emit(refusal.reason)

    def adopt(self, entries: LessonFile, then: Place | None = None) -> None:
        self.document.adopt(entries)
        self.place = self.place if then is None else then
        self.announce()

    def select(self, place: Place) -> None:
        self.place = place
        self.selected.emit()

    def announce(self) -> None:
        while not has(self.entries, self.place):
            index = int(self.place[-1])
            self.place = (*self.place[:-1], index - 1) if index else self.place[:-2]
        self.review = self.document.review()
        super().announce()
