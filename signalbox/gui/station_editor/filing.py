"""Opening, saving and recovering, with the questions that keep work from being lost."""

import contextlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QSizePolicy, QWidget

from signalbox.authoring.station.document import StationDocument, own_layouts_folder
from signalbox.authoring.station.draft import Refused
from signalbox.authoring.station.recovery import kept_name, recover
from signalbox.files.errors import InputError
from signalbox.gui.dialogs import confirm, show_input_error, tell
from signalbox.gui.station_editor.autosave import Autosave, abandoned, discard
from signalbox.gui.station_editor.bench import Bench
from signalbox.gui.waiting import wait_for
from signalbox.gui.widgets import Button, Line, framed, row
from signalbox.i18n import text, tr

Job = Callable[[], object]


class Filing(QObject):
    saved = Signal(object)
    """Carries the Path."""

    def __init__(self, bench: Bench, window: QWidget, finish_typing: Job) -> None:
        super().__init__(window)
        self._bench, self._window, self._finish_typing = bench, window, finish_typing
        self.autosave = Autosave(bench)
        self._offered: Path | None = None
        self._offer = Line(role="strong")
        self.recover, self.discard = Button(text("Recover it"), "primary"), Button(text("Throw it away"))
        self.banner = framed(row(self._offer, self.recover, self.discard, margin=6), "guide")
        self._offer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.recover.clicked.connect(lambda: self.when_safe(self._recover))
        self.discard.clicked.connect(self._discard)

    def offer_recovery(self) -> None:
        self._offered = None
        for path in abandoned():
            with contextlib.suppress(InputError):
                self._offer.say(text("Unsaved work on “{name}” was found.", name=kept_name(path)))
                self._offered = path
                break
        self.banner.setVisible(self._offered is not None)

    def new(self) -> None:
        self.when_safe(lambda: self._show(StationDocument.blank()))

    def open(self, path: Path) -> None:
        try:
            document = StationDocument.open(path)
        except InputError as error:
            show_input_error(self._window, error)
        else:
            self.when_safe(lambda: self._show(document))

    def choose_and_open(self) -> None:
        dialog = self._dialog(tr("Open a station"), self.open)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def save(self, then: Job = lambda: None) -> None:
        self._finish_typing()
        document = self._bench.document
        if document.changed_on_disk:
            words = text("Another program has changed {file} since you opened it.", file=document.path)
            confirm(
                self._window, text("Replace the file?"), words, text("Replace it"), partial(self._write, None, then)
            )
        else:
            self._write(None, then)

    def save_as(self) -> None:
        self._finish_typing()
        document = self._bench.document
        dialog = self._dialog(tr("Save"), lambda path: self._write(path, lambda: None))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("toml")
        dialog.selectFile(str(document.path or document.suggested_path()))
        dialog.open()

    def when_safe(self, job: Job) -> None:
        """Do something that drops the open station, once she has said what becomes of its changes."""
        self._finish_typing()
        if not self._bench.document.modified:
            job()
            return
        self.autosave.write()
        box = QMessageBox(self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setWindowTitle(tr("Station editor"))
        box.setText(tr("“{name}” has changes that are not saved.", name=self._bench.draft.settings.name))
        save = box.addButton(tr("Save"), QMessageBox.ButtonRole.AcceptRole)
        save.clicked.connect(lambda: self.save(job))
        box.addButton(tr("Do not save"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: job())
        box.addButton(tr("Go back"), QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(save)
        box.open()

    def _show(self, document: StationDocument) -> None:
        self.autosave.clear()
        self._bench.open(document)

    def _write(self, path: Path | None, then: Job) -> None:
        try:
            path = wait_for(self._window, text("Writing the file…"), partial(self._bench.document.save, path))
        except Refused as refusal:
            tell(self._window, text("The file was not saved"), refusal.reason)
            return
        self._bench.announce()
        self.autosave.clear()
        self.saved.emit(path)
        then()

    def _recover(self) -> None:
        if path := self._offered:
            try:
                self._show(recover(path))
            except InputError as error:
                show_input_error(self._window, error)
                return
            if self.autosave.write():
                discard(path)
            self.offer_recovery()

    def _discard(self) -> None:
        if self._offered:
            discard(self._offered)
        self.offer_recovery()

    def _dialog(self, title: str, job: Callable[[Path], object]) -> QFileDialog:
        with contextlib.suppress(OSError):
            own_layouts_folder().mkdir(parents=True, exist_ok=True)
        dialog = QFileDialog(self._window, title, str(own_layouts_folder()), "TOML (*.toml)")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda name: job(Path(name)))
        return dialog
