"""The frame of an editor: its title and bar, the question on closing, and the change of language."""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QSize, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QFrame, QMainWindow, QWidget

from signalbox.gui.editors.common.menus import MenuBar
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.gui.editors.common.saving import DocumentFiles
from signalbox.gui.help.guide_window import open_help
from signalbox.gui.help.guides import Guide
from signalbox.gui.kit.tab_order import tab_within
from signalbox.gui.kit.theme import Tone, icon, style_sheet
from signalbox.gui.kit.widgets import Button, ElidedLabel, framed, retranslate_within, row, size_to_screen
from signalbox.i18n import language, text

FIRST_SIZE = QSize(1500, 900)


class EditorWindow(QMainWindow):
    try_requested = Signal(object)
    """Carries the Layout or the Lesson as it stands, saved or not."""
    saved = Signal(object)
    """Carries the Path."""

    opened: OpenDocument[Any]
    files: DocumentFiles[Any]

    def __init__(self, name: object, parent: QWidget | None) -> None:
        super().__init__(parent)
        self._name, self._language, self._may_close = name, language(), False
        self._title = ElidedLabel(role="heading")
        self.menus = MenuBar()
        self.save, self.try_it = Button(text("Save")), Button(text("Try it"), "primary", icon("play"))
        self.undo = Button(role="flat", icon=icon("draw-undo", Tone.WHITE), tip=text("Undo"))
        self.redo = Button(role="flat", icon=icon("draw-redo", Tone.WHITE), tip=text("Redo"))
        self.setStyleSheet(style_sheet())
        self.setMenuBar(self.menus)
        size_to_screen(self, FIRST_SIZE)

    def finish_typing(self) -> None:
        """Enter whatever is half typed."""
        raise NotImplementedError

    def changeEvent(self, event: QEvent) -> None:
        # Qt tells every window when its own words change language, but an installation may lack those.
        if event.type() in (QEvent.Type.LanguageChange, QEvent.Type.ActivationChange) and language() != self._language:
            self._language = language()
            self.finish_typing()
            retranslate_within(self)
            self.opened.announce()
        super().changeEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return tab_within(self, forward)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if self.opened.document.modified and not self._may_close:
            event.ignore()
            self.files.when_safe(self._close_anyway)
        else:
            self._may_close = False
            self.files.autosave.clear()

    def _close_anyway(self) -> None:
        self._may_close = True
        self.close()

    def _add_help(self) -> None:
        menu = self.menus.menu(text("&Help"))
        self.menus.add(menu, Guide.INSTRUCTOR.label, "Shift+F1", partial(open_help, self, Guide.INSTRUCTOR))

    def _bar(self, *buttons: Button) -> QFrame:
        """They stand between the buttons that every editor has."""
        bar = row(self._title, self.undo, self.redo, *buttons, self.try_it, margin=6)
        bar.insertSpacing(0, 4)
        bar.setStretchFactor(self._title, 1)
        return framed(bar, "bar")

    def _follow_edit(self) -> None:
        document = self.opened.document
        self._title.say(f"{document.title} •" if document.modified else document.title)
        self.setWindowTitle(f"{'• ' * document.modified}{document.title} · {self._name}".replace("[*]", "[*][*]"))
        self.undo.setEnabled(document.can_undo)
        self.redo.setEnabled(document.can_redo)
