"""Slow work whose caller needs the answer: it runs on a thread, while the window shows that it is busy."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from queue import SimpleQueue
from threading import current_thread, main_thread
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QProgressBar, QWidget

from signalbox.gui.kit.widgets import Label, column
from signalbox.i18n import Text, text

Answer = TypeVar("Answer")
# Anything quicker is over before a box could be read.
UNNOTICED_S = 0.15
POLL_MS = 15

_errands: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
_waits: list[list[QWidget]] = []
"""For each wait that is going on, what is to be deleted when it ends."""


def opening(title: object) -> Text:
    return text("Opening “{title}”…", title=title)


class BusyBox(QDialog):
    def __init__(self, parent: QWidget | None, words: object) -> None:
        super().__init__(parent)
        self.setWindowTitle("Signalbox")
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        self.setModal(True)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setAccessibleName(str(words))
        self.setLayout(column(Label(words), bar, margin=20, spacing=12))
        self.setMinimumWidth(340)

    def reject(self) -> None:
        """The work cannot be stopped half way, and until it ends nothing that it reads may be changed."""


def wait_for(parent: QWidget | None, words: object, job: Callable[[], Answer]) -> Answer:
    """Returns what the job does, or raises what it does. With no parent, the box is over the active window.

    The job may touch a widget or an open database only through `on_interface_thread`.
    """
    if current_thread() is not main_thread():
        return job()
    with ThreadPoolExecutor(1, "waiting") as worker:
        future = worker.submit(job)

        def done() -> bool:
            _run_an_errand()
            return future.done()

        if wait([future], UNNOTICED_S).not_done:
            wait_until(parent, words, done)
        # The program may have been told to end meanwhile.
        while not done():
            wait([future], POLL_MS / 1000)
    return future.result()


def wait_until(parent: QWidget | None, words: object, done: Callable[[], bool]) -> None:
    """Timers and sockets go on meanwhile, but no window takes the mouse or the keyboard."""
    if done():
        return
    box = BusyBox(parent.window() if parent else QApplication.activeWindow(), words)
    loop, poll = QEventLoop(), QTimer(interval=POLL_MS)
    poll.timeout.connect(lambda: loop.quit() if done() else None)
    poll.start()
    box.show()
    _waits.append([box])
    loop.exec()
    poll.stop()
    box.accept()
    for widget in _waits.pop():
        widget.deleteLater()


def on_interface_thread(errand: Callable[[], Answer]) -> Answer:
    """For a job of `wait_for`, which has a short part that needs a widget or the records."""
    if current_thread() is main_thread():
        return errand()
    answer: Future[Answer] = Future()
    _errands.put((errand, answer))
    return answer.result()


def delete_when_idle(widget: QWidget) -> None:
    """For a screen that a timer or a socket takes away, while it may itself be waiting for something."""
    if _waits:
        _waits[0].append(widget)
    else:
        widget.deleteLater()


def _run_an_errand() -> None:
    if not _errands.empty():
        errand, answer = _errands.get()
        try:
            answer.set_result(errand())
        except Exception as error:
            answer.set_exception(error)
