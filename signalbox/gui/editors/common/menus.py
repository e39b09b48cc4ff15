"""An editor's menus, which also hold its keys, and can change language."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from signalbox.gui.kit.widgets import add_entry


class MenuBar(QMenuBar):
    def __init__(self) -> None:
        super().__init__()
        self._worded: list[tuple[QAction, object]] = []

    def menu(self, words: object, within: QMenu | None = None) -> QMenu:
        """An ampersand in its words marks the letter that opens it."""
        menu = (within or self).addMenu(str(words))
        self._worded.append((menu.menuAction(), words))
        return menu

    def add(self, menu: QMenu, words: object, keys: str, job: Callable[[], object]) -> QAction:
        action = add_entry(menu, words, job)
        action.setShortcuts(QKeySequence.listFromString(keys))
        self._worded.append((action, words))
        return action

    def retranslate(self) -> None:
        for action, words in self._worded:
            action.setText(str(words))
