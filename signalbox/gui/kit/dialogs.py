"""Questions, complaints and the choosing of files. None blocks: each calls back once it is answered."""

import logging
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, QStandardPaths, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QPlainTextEdit, QToolTip, QWidget

from signalbox.files.errors import InputError
from signalbox.files.writing import write_whole
from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, literal, plain_tip, row, size_to_screen
from signalbox.i18n import text, tr

PathJob = Callable[[Path], object]
KIND_COLUMN = 2
WRITING = text("Writing the file…")

_log = logging.getLogger(__name__)
_last_folder: list[Path] = []


def tell(parent: QWidget, heading: object, words: object) -> None:
    box = message_box(parent, heading, words)
    box.addButton(tr("Close"), QMessageBox.ButtonRole.RejectRole)
    box.open()


def confirm(parent: QWidget, heading: object, words: object, yes: object, job: Callable[[], object]) -> None:
    box = message_box(parent, heading, words)
    box.addButton(literal(yes), QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: job())
    box.setDefaultButton(box.addButton(tr("Go back"), QMessageBox.ButtonRole.RejectRole))
    box.open()


def show_input_error(parent: QWidget, error: InputError) -> None:
    _log.info("A file cannot be opened: %s", error)
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("The file cannot be opened"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    mistakes = QPlainTextEdit(str(InputError("", *error.mistakes)), readOnly=True)
    mistakes.setAccessibleName(tr("Mistakes in the file"))
    close = Button(text("Close"), "primary")
    close.clicked.connect(dialog.reject)
    heading = Label(text("The file cannot be opened"), "heading")
    dialog.setLayout(column(heading, Label(error.source), mistakes, row(STRETCH, close), margin=16, spacing=10))
    size_to_screen(dialog, QSize(680, 320))
    dialog.open()


def choose_file(parent: QWidget, title: str, kinds: str, job: PathJob, folder: Path | None = None) -> None:
    """Unless it is given a folder, it opens where the last file was chosen, or in the user's documents."""
    dialog = _file_dialog(parent, title, kinds, job, folder)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def choose_where(parent: QWidget, name: str, job: PathJob, folder: Path | None = None) -> None:
    """The suffix of the name that is suggested gives the kind of file."""
    suffix = name.rpartition(".")[2]
    dialog = _file_dialog(parent, tr("Save"), f"{suffix.upper()} (*.{suffix})", job, folder)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(name)
    dialog.open()


def save_as(parent: QWidget, name: str, suffix: str, content: Callable[[], bytes]) -> None:
    """Ask where, and write the content there whole or not at all. Making it may raise InputError."""
    choose_where(parent, re.sub(r"\W+", "-", name).strip("-") + f".{suffix}", lambda to: _write(parent, to, content))


def bring_forward(window: QWidget) -> None:
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.raise_()
    window.activateWindow()


def save_slowly(parent: QWidget, name: str, suffix: str, content: Callable[[], bytes]) -> None:
    """As `save_as`, for content that may take long. It is made as `wait_for` does a job."""
    save_as(parent, name, suffix, lambda: wait_for(parent, WRITING, content))


def message_box(parent: QWidget, heading: object, words: object) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    # A title bar has less room than the box, and would cut the heading short.
    box.setWindowTitle("Signalbox")
    box.setAccessibleName(str(heading))
    box.setText(f"{heading}\n\n{words}")
    return box


def _file_dialog(parent: QWidget, title: str, kinds: str, job: PathJob, folder: Path | None) -> QFileDialog:
    # Qt sets a class up when it is imported, and the start screen needs neither.
    from PySide6.QtWidgets import QHeaderView, QTreeView

    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    known = (each for each in (folder, *_last_folder, documents) if each and each.is_dir())
    dialog = QFileDialog(parent, title, str(next(known, Path.home())), kinds)
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Folder:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Kind of file:"))
    # Only where the system has no dialog of its own. The kinds in that column are never in the program's language.
    if files := dialog.findChild(QTreeView):
        files.header().hideSection(KIND_COLUMN)
        files.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        files.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        files.header().setStretchLastSection(False)

    def take(name: str) -> None:
        # The job may take long.
        dialog.hide()
        if folder is None:
            _last_folder[:] = [Path(name).parent]
        job(Path(name))

    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(take)
    return dialog


def _write(parent: QWidget, path: Path, content: Callable[[], bytes]) -> None:
    try:
        made = content()
    except InputError as error:
        _log.info("A %s file was not made: %s", path.suffix, error)
        tell(parent, text("The file was not saved"), error)
        return
    try:
        wait_for(parent, WRITING, partial(write_whole, path, made))
    except OSError as error:
        _log.info("A %s file was not written: %s", path.suffix, error.strerror)
        tell(parent, text("The file was not saved"), f"{path}: {error.strerror}")
    else:
        QToolTip.showText(QCursor.pos(), plain_tip(text("Saved as {name}", name=path.name)))
