"""What is read on a thread while the porch is in view.

None of it imports Qt, whose classes are set up on first use and must be so on the interface thread.
"""

import importlib
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from signalbox.layout.loading import Layout
    from signalbox.training.lesson import Lesson

# sqlite-utils imports these if it can, only to know their number types. They would cost a desk 15 MB or more.
_UNWANTED = ("numpy", "pandas")


def read_course() -> "list[Lesson]":
    from signalbox.training.lesson import shipped_lessons

    _import_the_core()
    return shipped_lessons()


def read_subject(path: Path) -> "Lesson | Layout":
    """Its board is laid out too, and is then found in a cache. Raises InputError."""
    from signalbox.layout.geometry.board import lay_out_board
    from signalbox.training.course import open_lesson_or_layout
    from signalbox.training.lesson import Lesson

    _import_the_core()
    subject = open_lesson_or_layout(path)
    lay_out_board(subject.layout if isinstance(subject, Lesson) else subject)
    return subject


def _import_the_core() -> None:
    hidden = [name for name in _UNWANTED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        importlib.import_module("signalbox.records.recorder")
    finally:
        for name in hidden:
            del sys.modules[name]
