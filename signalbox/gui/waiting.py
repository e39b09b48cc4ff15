"""Slow work whose caller needs the answer: it runs on a thread, while the window shows that it is busy."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from signalbox.gui.widgets import Label, column

Answer = TypeVar("Answer")
# Anything quicker is over before a box could be read.
UNNOTICED_S = 0.15
POLL_MS = 15


class BusyBox(QDialog):
    def __init__(self, parent: QWidget, words: object) -> None:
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


def wait_for(parent: QWidget, words: object, job: Callable[[], Answer]) -> Answer:
    """Returns what the job does, or raises what it does. The job must touch no widget and no open database."""
    with ThreadPoolExecutor(1, "waiting") as worker:
        future = worker.submit(job)
        if wait([future], UNNOTICED_S).not_done:
            box, loop, poll = BusyBox(parent, words), QEventLoop(), QTimer(interval=POLL_MS)
            poll.timeout.connect(lambda: loop.quit() if future.done() else None)
            poll.start()
            box.show()
            loop.exec()
            poll.stop()
            box.accept()
            box.deleteLater()
    return future.result()
