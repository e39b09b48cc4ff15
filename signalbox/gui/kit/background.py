"""How a window uses `signalbox.background`: it waits for a job behind a busy box, or goes on and is told of it.

A job may touch a widget, or a database that the window has open, only through `on_interface_thread`.
"""

import importlib
import sys
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from threading import Event, current_thread, main_thread
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QDeadlineTimer, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QDialog, QProgressBar, QWidget

from signalbox.background import BackgroundJob, start_job
from signalbox.gui.kit.widgets import Label, column
from signalbox.i18n import Text, text

Answer = TypeVar("Answer")
StoppableWork = Callable[[Callable[[Any], object], Callable[[], bool]], object]
"""It is given a way to report its progress, and a way to ask whether it is to stop."""

# Most jobs are over within a frame or two, and nothing else need happen meanwhile.
UNNOTICED_S = 0.03
# Anything quicker is over before a box could be read.
BOX_AFTER_MS = 150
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


def wait_for(parent: QWidget | None, words: object, work: Callable[[], Answer]) -> Answer:
    """Returns what the work does, or raises what it does. With no parent, the box is over the active window."""
    if current_thread() is not main_thread():
        return work()
    job = start_job(work)
    if not job.ready_within(UNNOTICED_S):
        wait_until(parent, words, lambda: job.ready)
    # The program may have been told to end meanwhile.
    while not job.ready_within(POLL_MS / 1000):
        _run_an_errand()
    return job.outcome()


def import_in_background(parent: QWidget | None, words: object, *names: str) -> None:
    """The slow modules that a screen needs. None may import Qt, whose classes belong to the interface thread."""
    if missing := [name for name in names if name not in sys.modules]:
        wait_for(parent, words, lambda: [importlib.import_module(name) for name in missing])


def wait_until(parent: QWidget | None, words: object, done: Callable[[], bool]) -> None:
    """Timers, sockets and painting go on meanwhile, but no window takes the mouse or the keyboard."""
    if done():
        return
    _waits.append(leftovers := [])
    try:
        if not _turn_until(done, QDeadlineTimer(BOX_AFTER_MS), QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents):
            box = BusyBox(parent.window() if parent else QApplication.activeWindow(), words)
            leftovers.append(box)
            box.show()
            _turn_until(done, QDeadlineTimer(QDeadlineTimer.ForeverConstant.Forever))
            box.accept()
    finally:
        for widget in _waits.pop():
            widget.deleteLater()


def _turn_until(
    done: Callable[[], bool],
    deadline: QDeadlineTimer,
    events: QEventLoop.ProcessEventsFlag = QEventLoop.ProcessEventsFlag.AllEvents,
) -> bool:
    """Runs the event loop. False if the deadline came first."""
    loop, poll = QEventLoop(), QTimer(interval=POLL_MS)

    def look() -> None:
        _run_an_errand()
        if done():
            loop.quit()
        elif deadline.hasExpired():
            loop.exit(1)

    poll.timeout.connect(look)
    poll.start()
    expired = loop.exec(events) == 1
    poll.stop()
    return not expired


@dataclass(slots=True)
class _Following:
    """All that the thread touches, so that it may outlive the window."""

    stop: Event = field(default_factory=Event)
    progress: object = None

    def report(self, progress: object) -> None:
        self.progress = progress


class JobWatcher(QObject):
    """For work that the window need not wait for. It follows one job at a time, the latest."""

    progressed = Signal(object)
    done = Signal(object)
    """Carries what the work returned."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._following = _Following()
        self._job: BackgroundJob[object] | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._collect)
        # Work that has processes of its own would keep the program from ending.
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.abandon)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[], object]) -> None:
        self.abandon()
        self._following = _Following()
        self._job = start_job(work)
        self._poll.start()

    def start_stoppable(self, work: StoppableWork) -> None:
        following = _Following()
        self.start(partial(work, following.report, following.stop.is_set))
        self._following = following
        self.destroyed.connect(lambda: following.stop.set())

    def cut_short(self) -> None:
        """It is asked to stop, and what it returns then is still delivered."""
        self._following.stop.set()

    def abandon(self) -> None:
        self.cut_short()
        self._job = None
        self._poll.stop()

    def _collect(self) -> None:
        _run_an_errand()
        if self._following.progress is not None:
            self.progressed.emit(self._following.progress)
        if self._job and self._job.ready:
            finished = self._job
            self.abandon()
            self.done.emit(finished.outcome())


def on_interface_thread(errand: Callable[[], Answer]) -> Answer:
    """For a job that has a short part that needs a widget or the records."""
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
