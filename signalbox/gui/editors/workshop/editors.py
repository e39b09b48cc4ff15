"""The open editors. Each is a window of its own, which outlasts the main one, and is imported when first wanted."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from signalbox.authoring.library.contents import every_station
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.stations import reference_to, shelved
from signalbox.files.errors import InputError
from signalbox.gui.editors.common.wording import first_lines
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.dialogs import bring_forward, show_input_error, tell
from signalbox.gui.kit.double_click import ignore_second_click
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt

if TYPE_CHECKING:
    from signalbox.authoring.lesson.document import LessonDocument
    from signalbox.gui.editors.lesson.window import LessonEditor
    from signalbox.gui.editors.station.window import StationEditor

MOST_NOTES_SHOWN = 12


class Editors(QObject):
    try_requested = Signal(object, object)
    """Carries a Lesson or a Layout, and the editor that it came from."""
    saved = Signal(object)
    """Carries the Path."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.open: list[LessonEditor | StationEditor] = []

    def edit_station(self, path: Path | None = None) -> None:
        if not self._raise(path):
            wait_for(self._window, opening(text("Station editor")), _read_station_names)
            from signalbox.gui.editors.station.window import StationEditor

            editor = StationEditor(path)
            editor.verify_requested.connect(partial(self.verify, parent=editor))
            self._show(editor)

    def edit_lesson(self, path: Path) -> None:
        from signalbox.authoring.lesson.document import LessonDocument

        try:
            if not self._raise(path):
                self.show_lesson(wait_for(self._window, opening(path.name), partial(LessonDocument.open, path)))
        except InputError as error:
            show_input_error(self._window, error)

    def new_lesson(self, station: Path) -> None:
        from signalbox.authoring.lesson.document import LessonDocument

        try:
            self.show_lesson(wait_for(self._window, opening(station.name), partial(LessonDocument.blank, station)))
        except InputError as error:
            show_input_error(self._window, error)

    def lesson_from(self, attempt: Attempt) -> None:
        """What was staged in it, as a lesson that is not yet saved."""
        from signalbox.authoring.lesson.document import LessonDocument
        from signalbox.authoring.lesson.improvised import improvised_lesson

        try:
            station = shelved(attempt.layout)
        except OSError as error:
            why = text("{file} was not saved: {why}", file=attempt.layout.name, why=error.strerror)
            tell(self._window, text("The file was not saved"), why)
            return
        self.saved.emit(station)
        entries, notes = improvised_lesson(attempt, reference_to(station, LibraryFolder.LESSONS.folder))
        editor = self.show_lesson(LessonDocument.unsaved(entries))
        if notes:
            tell(editor, text("Not everything could be carried over as it was"), first_lines(notes, MOST_NOTES_SHOWN))

    def show_lesson(self, document: "LessonDocument") -> "LessonEditor":
        wait_for(self._window, opening(text("Lesson editor")), partial(_read_for_lesson, document))
        from signalbox.gui.editors.lesson.window import LessonEditor

        editor = LessonEditor(document)
        self._show(editor)
        return editor

    def verify(self, layout: Layout, parent: QWidget | None = None) -> None:
        from signalbox.gui.editors.workshop.verify_dialog import VerifyDialog

        VerifyDialog(layout, parent or self._window).open()

    def _raise(self, path: Path | None) -> bool:
        """Two editors on one file would each undo the other's saving."""
        editor = next((e for e in self.open if path and e.isVisible() and e.opened.document.path == path), None)
        if editor:
            bring_forward(editor)
        return editor is not None

    def _show(self, editor: "LessonEditor | StationEditor") -> None:
        ignore_second_click(self._window)
        self.open.append(editor)
        editor.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        editor.destroyed.connect(lambda *_, editors=self.open: editors.remove(editor))
        editor.try_requested.connect(lambda subject: self.try_requested.emit(subject, editor))
        editor.saved.connect(self.saved)
        bring_forward(editor)


def _read_station_names() -> None:
    """For the station editor's menus, which then find them in a cache."""
    from signalbox.authoring.station.document import station_name, templates

    for path in (*templates(), *shipped_files("layouts").values()):
        station_name(path)


def _read_for_lesson(document: "LessonDocument") -> None:
    """The lesson editor's list of stations and its quadro, which it then finds in their caches."""
    from signalbox.layout.geometry.board import lay_out_board

    every_station()
    if document.layout:
        lay_out_board(document.layout)
