"""One thing to do with the mouse or the keyboard. It can be pointed at for the trainee, or done for her.

A page that sends commands has a `way_to(command)`, which gives the next gesture from however the page stands.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QAbstractButton, QLineEdit, QWidget

from signalbox.gui.kit.widgets import Choice, Tabs

Picks = Iterable[tuple[Choice[Any], object]]


@dataclass(frozen=True, slots=True)
class Gesture:
    widget: QWidget
    perform: Callable[[], object] = field(compare=False)
    words: str = ""
    """What to choose in it, or to write."""
    part: QRect | None = None
    """Where it is not the whole widget."""


def press(button: QAbstractButton) -> Gesture:
    return Gesture(button, button.click)


def check(button: QAbstractButton, checked: bool = True) -> Gesture | None:
    return None if button.isChecked() == checked else press(button)


def turn_to(tabs: Tabs, page: QWidget) -> Gesture | None:
    index, bar = tabs.index_holding(page), tabs.tabBar()
    turn = partial(tabs.setCurrentIndex, index)
    return None if tabs.currentIndex() == index else Gesture(bar, turn, part=bar.tabRect(index))


def pick(picks: Picks) -> Gesture | None:
    """The first that is still to be made. Raises LookupError if its value is not on offer."""
    for choice, value in picks:
        if choice.value != value:
            index = next((index for index, (option, _) in enumerate(choice.options) if option == value), None)
            if index is None:
                raise LookupError(value)
            return Gesture(choice, partial(_choose, choice, index), choice.itemText(index))
    return None


def write(blank: QLineEdit, words: str) -> Gesture | None:
    return None if blank.text() == words else Gesture(blank, partial(_type, blank, words), words)


def _choose(choice: Choice[Any], index: int) -> None:
    choice.setCurrentIndex(index)
    choice.activated.emit(index)


def _type(blank: QLineEdit, words: str) -> None:
    blank.setText(words)
    blank.textEdited.emit(words)
