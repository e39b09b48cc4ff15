"""Questions, complaints and the choosing of files. None blocks: each calls back once it is answered."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QIODevice, QSaveFile, QStandardPaths, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QPlainTextEdit, QToolTip, QWidget

from signalbox.files.errors import InputError
from signalbox.gui.waiting import wait_for
from signalbox.gui.widgets import STRETCH, Button, Label, column, literal, plain_tip, row
from signalbox.i18n import text, tr


def tell(parent: QWidget, heading: object, words: object) -> None:
    box = _box(parent, heading, words)
    box.addButton(tr("Close"), QMessageBox.ButtonRole.RejectRole)
    box.open()


def confirm(parent: QWidget, heading: object, words: object, yes: object, job: Callable[[], object]) -> None:
    box = _box(parent, heading, words)
    box.addButton(literal(yes), QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: job())
    box.setDefaultButton(box.addButton(tr("Go back"), QMessageBox.ButtonRole.RejectRole))
    box.open()


def show_input_error(parent: QWidget, error: InputError) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("The file cannot be opened"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    mistakes = QPlainTextEdit(str(InputError("", *error.mistakes)), readOnly=True)
    mistakes.setAccessibleName(tr("Mistakes in the file"))
    close = Button(text("Close"), "primary")
    close.clicked.connect(dialog.reject)
    heading = Label(text("The file cannot be opened"), "heading")
    dialog.setLayout(column(heading, Label(error.source), mistakes, row(STRETCH, close), margin=16, spacing=10))
    dialog.resize(680, 320)
    dialog.open()


def choose_file(parent: QWidget, title: str, kinds: str, job: Callable[[Path], object]) -> None:
    dialog = _file_dialog(parent, title, kinds, job)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def save_as(parent: QWidget, name: str, suffix: str, content: Callable[[], bytes]) -> None:
    """Ask where, and write the content there whole or not at all."""
    dialog = _file_dialog(parent, tr("Save"), f"{suffix.upper()} (*.{suffix})", lambda to: _write(parent, to, content))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(re.sub(r"\W+", "-", name).strip("-") + f".{suffix}")
    dialog.open()


def bring_forward(window: QWidget) -> None:
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.raise_()
    window.activateWindow()


def save_slowly(parent: QWidget, name: str, suffix: str, content: Callable[[], bytes]) -> None:
    """As `save_as`, for content that may take long, and that can be made without widgets or the records."""
    save_as(parent, name, suffix, lambda: wait_for(parent, text("Writing the file…"), content))


def _box(parent: QWidget, heading: object, words: object) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setWindowTitle(str(heading))
    box.setText(f"{heading}\n\n{words}")
    return box


def _file_dialog(parent: QWidget, title: str, kinds: str, job: Callable[[Path], object]) -> QFileDialog:
    folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, title, folder if Path(folder).is_dir() else "", kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Folder:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Kind of file:"))
    dialog.fileSelected.connect(lambda name: job(Path(name)))
    return dialog


def _write(parent: QWidget, path: Path, content: Callable[[], bytes]) -> None:
    file = QSaveFile(str(path))
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        saved = file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(content()) >= 0 and file.commit()
    finally:
        QApplication.restoreOverrideCursor()
    if saved:
        QToolTip.showText(QCursor.pos(), plain_tip(text("Saved as {name}", name=path.name)))
    else:
        tell(parent, text("The file was not saved"), f"{path}: {file.errorString()}")
