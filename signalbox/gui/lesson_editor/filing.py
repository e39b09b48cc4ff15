"""Saving the lesson and moving its timetable in and out, with the questions that keep work from being lost."""

import contextlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from signalbox.authoring.lesson.timetable import read_timetable, timetable_csv, with_timetable
from signalbox.authoring.station.draft import Refused
from signalbox.files.errors import InputError
from signalbox.gui.dialogs import choose_file, confirm, save_as, show_input_error, tell
from signalbox.gui.lesson_editor.autosave import Autosave
from signalbox.gui.lesson_editor.bench import Bench
from signalbox.i18n import joined, text, tr

Job = Callable[[], object]


class Filing(QObject):
    saved = Signal(object)
    """Carries the Path."""
    told = Signal(object)
    """Carries words for the message line."""

    def __init__(self, bench: Bench, window: QWidget, finish_typing: Job) -> None:
        super().__init__(window)
        self._bench, self._window, self._finish_typing = bench, window, finish_typing
        self.autosave = Autosave(bench)

    def save(self, then: Job = lambda: None) -> None:
        self._finish_typing()
        document, write = self._bench.document, partial(self._write, None, then)
        if document.changed_on_disk:
            words = text("Another program has changed {file} since you opened it.", file=document.path)
            confirm(self._window, text("Replace the file?"), words, text("Replace it"), write)
        else:
            write()

    def save_as(self) -> None:
        self._finish_typing()
        path = self._bench.document.suggested_path()
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        dialog = QFileDialog(self._window, tr("Save"), str(path.parent), "TOML (*.toml)")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("toml")
        dialog.selectFile(path.name)
        dialog.fileSelected.connect(lambda name: self._write(Path(name), lambda: None))
        dialog.open()

    def ask_before(self, job: Job) -> None:
        """Do something that drops the lesson, once she has said what becomes of its changes."""
        self.autosave.write()
        box = QMessageBox(self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setWindowTitle(tr("Lesson editor"))
        box.setText(tr("“{name}” has changes that are not saved.", name=self._bench.entries.title.prose()))
        save = box.addButton(tr("Save"), QMessageBox.ButtonRole.AcceptRole)
        save.clicked.connect(lambda: self.save(job))
        box.addButton(tr("Do not save"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: job())
        box.addButton(tr("Go back"), QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(save)
        box.open()

    def choose_timetable(self) -> None:
        kinds = tr("Spreadsheets (*.csv *.xlsx *.txt *.tsv);;All files (*)")
        choose_file(self._window, tr("Import a timetable"), kinds, self.import_timetable)

    def import_timetable(self, path: Path) -> None:
        bench = self._bench
        if bench.layout is None:
            bench.refused.emit(text("Choose a station first."))
            return
        try:
            trains, notes = read_timetable(path, bench.layout)
        except InputError as error:
            show_input_error(self._window, error)
            return
        replaced = len({train.number for train in trains} & {train.number for train in bench.entries.trains})
        if bench.edit(lambda lesson: with_timetable(lesson, trains)):
            counts = text(
                "Trains added: {added}; replaced: {replaced}.", added=len(trains) - replaced, replaced=replaced
            )
            self.told.emit(joined((counts, *notes), " "))

    def export_timetable(self) -> None:
        self._finish_typing()
        name = f"{tr('Timetable')} {self._bench.entries.title.prose()}"
        save_as(self._window, name, "csv", lambda: timetable_csv(self._bench.entries.trains))

    def _write(self, path: Path | None, then: Job) -> None:
        try:
            path = self._bench.document.save(path)
        except Refused as refusal:
            tell(self._window, text("The file was not saved"), refusal.reason)
            return
        self._bench.announce()
        self.autosave.clear()
        self.told.emit(text("Saved as {file}", file=path))
        self.saved.emit(path)
        then()
