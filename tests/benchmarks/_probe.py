"""The `signalbox` command with a stopwatch in place of its event loop. window.py starts it."""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from signalbox.cli import main

# isort: split
# Qt comes after the command line, as it does in the real program.
from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QApplication, QWidget

CLICKS, REPAINTS, ZOOMS = 400, 100, 10
IDLE_MS = 10_000
SETTLING_MS = 3000


class Painted(QObject):
    def __init__(self, widget: QWidget) -> None:
        super().__init__()
        self._widget, self._seen = widget, False
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        self._seen |= event.type() == QEvent.Type.Paint
        return False

    def wait(self) -> None:
        give_up = time.monotonic() + 30
        while not self._seen:
            assert time.monotonic() < give_up, "it was never painted"
            QApplication.processEvents()
        self._widget.removeEventFilter(self)


def idle(time_ms: int) -> float:
    """The share of one processor that is used meanwhile."""
    loop, used_s, began = QEventLoop(), time.process_time(), time.perf_counter()
    QTimer.singleShot(time_ms, loop.quit)
    loop.exec()
    return (time.process_time() - used_s) / (time.perf_counter() - began)


def taken_ms(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return 1000 * (time.perf_counter() - began)


def memory() -> str:
    status = Path("/proc/self/status")
    if not status.exists():
        return "not measured on this system"
    fields = (line.split() for line in status.read_text(encoding="utf-8").splitlines() if line.endswith("kB"))
    size_mb = {name: int(size_kb) / 1024 for name, size_kb, _ in fields}
    return f"{size_mb['VmRSS:']:.0f} MB resident, of which {size_mb['RssAnon:']:.0f} MB is not shared libraries"


def clicks_ms(desk: Any) -> list[float]:
    """Routes pressed and pulled in turn: from the click until it is saved and the banco and the quadro show it."""
    from PySide6.QtTest import QTest

    from signalbox.interlocking.commands import PressRoute, PullRoute

    attempt, times_ms = desk.shift.attempt, []
    routes = list(attempt.layout.table.routes)
    for index in range(CLICKS):
        command = (PullRoute if index % 2 else PressRoute)(routes[index // 2 * 7 % len(routes)])
        sent = len(attempt.log)
        while len(attempt.log) == sent:
            control, point, button = desk.banco.locate(command)
            QApplication.processEvents()
            painted, began = Painted(control), time.perf_counter()
            QTest.mouseClick(control, button, pos=point)
            painted.wait()
            took_ms = 1000 * (time.perf_counter() - began)
        times_ms.append(took_ms)
        desk.shift.advance(10_000)
    return times_ms


def work(window: Any) -> dict[str, object]:
    desk = window.main.desk
    window.showNormal()
    window.setGeometry(0, 0, 1920, 1080)
    # As the pointer would, on its way over the board.
    desk.quadro.item_at(desk.quadro.rect().center())
    idle(SETTLING_MS)
    figures: dict[str, object] = {"idle": idle(IDLE_MS), "memory": memory(), "clicks_ms": clicks_ms(desk)}
    figures["memory_in_use"] = memory()
    figures["size"] = f"{window.width()}x{window.height()}"
    figures["repaints_ms"] = [taken_ms(window.repaint) for _ in range(REPAINTS)]
    figures["zooms_ms"] = [taken_ms(lambda: (desk.quadro.zoom_by(1.1), window.repaint())) for _ in range(ZOOMS)]
    return figures


def measure(task: str, layout: Path, started: float) -> dict[str, object]:
    frame: Any = next(widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    Painted(frame.loading).wait()
    if task != "window":
        while frame.main is None:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        window = frame.main
        if task == "work":
            idle(500)
            window.open_file(layout)
            window.start.practise.click()
        Painted(window.desk.quadro).wait()
    return work(frame) if task == "work" else {"wall_s": time.time() - started}


def in_place_of_the_loop(*_: object) -> None:
    task, layout, _language, started = sys.argv[1:]
    print(json.dumps(measure(task, Path(layout), float(started))), flush=True)
    os._exit(0)


if __name__ == "__main__":
    QApplication.exec = in_place_of_the_loop  # type: ignore[method-assign,assignment]
    main(["--language", sys.argv[3], *(["open", sys.argv[2]] if sys.argv[1] == "desk" else [])])
