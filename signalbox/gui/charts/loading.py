"""Importing pyqtgraph, which is slow, and which cannot be done in the background since it uses Qt."""

import importlib
import sys
from collections.abc import Iterator

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.background import wait_until

CLASSES_AT_ONCE = 100


def load_charts(parent: QWidget | None, words: object) -> None:
    """A step at a time, between which the window goes on."""
    if "pyqtgraph" not in sys.modules:
        steps = _steps()
        wait_until(parent, words, lambda: next(steps, True))


def _steps() -> Iterator[bool]:
    # Half of the time goes on Qt's classes: pyqtgraph asks for them all, and PySide sets each up when first asked.
    classes = [(module, name) for module in (QtCore, QtGui, QtWidgets) for name in dir(module)]
    for first in range(0, len(classes), CLASSES_AT_ONCE):
        for module, name in classes[first : first + CLASSES_AT_ONCE]:
            getattr(module, name)
        yield False
    importlib.import_module("pyqtgraph")
    yield False
