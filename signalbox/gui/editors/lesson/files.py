"""Moving the lesson's timetable in and out."""

from functools import partial
from pathlib import Path

from signalbox.authoring.lesson.timetable import read_timetable, timetable_csv, with_timetable
from signalbox.files.errors import InputError
from signalbox.gui.editors.common.saving import DocumentFiles
from signalbox.gui.editors.common.wording import SPREADSHEETS
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.dialogs import choose_file, save_as, show_input_error
from signalbox.i18n import joined, text, tr


class LessonFiles(DocumentFiles[OpenLesson]):
    def choose_timetable(self) -> None:
        choose_file(self._window, tr("Import a timetable"), str(SPREADSHEETS), self.import_timetable)

    def import_timetable(self, path: Path) -> None:
        opened = self._opened
        if opened.layout is None:
            opened.refused.emit(text("Choose a station first."))
            return
        try:
            trains, notes = wait_for(self._window, opening(path.name), partial(read_timetable, path, opened.layout))
        except InputError as error:
            show_input_error(self._window, error)
            return
        replaced = len({train.number for train in trains} & {train.number for train in opened.entries.trains})
        if opened.edit(lambda lesson: with_timetable(lesson, trains)):
            counts = text(
                "Trains added: {added}; replaced: {replaced}.", added=len(trains) - replaced, replaced=replaced
            )
            self.told.emit(joined((counts, *notes), " "))

    def export_timetable(self) -> None:
        self._finish_typing()
        name = f"{tr('Timetable')} {self._opened.document.title}"
        save_as(self._window, name, "csv", lambda: timetable_csv(self._opened.entries.trains))
