"""The rows of the speed table that need a window, each from real `signalbox` processes.

Usage: python -m tests.benchmarks window [LARGE_LAYOUT]

They run on a 1920x1080 Xvfb, or offscreen where there is none. Each has an empty data folder. A first run is thrown
away, so that bytecode and the disk's cache are as a second day finds them.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from signalbox.files.reading import find_file
from signalbox.i18n import LANGUAGES

LARGEST_SHIPPED = "montenovo"
STARTS = 11
BARE_WINDOW = """
import os
from PySide6.QtWidgets import QApplication, QWidget
application, window = QApplication([]), QWidget()
window.show()
application.processEvents()
os._exit(0)
"""


@contextmanager
def display() -> Iterator[dict[str, str]]:
    """What a process needs in its environment to use it."""
    if not shutil.which("Xvfb"):
        yield {"QT_QPA_PLATFORM": "offscreen"}
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8") as server:
        try:
            assert server.stdout
            yield {"QT_QPA_PLATFORM": "xcb", "DISPLAY": f":{server.stdout.readline().strip()}"}
        finally:
            server.terminate()


def run(environment: dict[str, str], task: str, layout: Path, language: str = "it") -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "tests.benchmarks._probe", task, str(layout), language, str(time.time())]
        done = subprocess.run(
            command, env=environment | {"SIGNALBOX_HOME": home}, capture_output=True, encoding="utf-8"
        )
    if done.returncode:
        raise SystemExit(done.stderr)
    figures: dict[str, Any] = json.loads(done.stdout.splitlines()[-1])
    return figures


def bare_start_s(environment: dict[str, str]) -> float:
    """An empty PySide6 window, which shows how fast the machine is at the moment."""
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", BARE_WINDOW], env=environment, capture_output=True, check=True)
    return time.perf_counter() - began


def starting(environment: dict[str, str], layout: Path) -> Iterator[str]:
    """The kinds of start take turns, so that a busy spell of the machine slows them alike."""
    times_s = defaultdict(list)
    for _ in range(STARTS):
        times_s["a bare PySide6 window"].append(bare_start_s(environment))
        for task, goal in (("window", "first window"), ("desk", "a working desk")):
            for code, name in LANGUAGES.items():
                times_s[f"{goal}, {name}"].append(run(environment, task, layout, code)["wall_s"])
    for goal, each in times_s.items():
        yield f"Start to {goal}: {statistics.median(each):.2f} s ({min(each):.2f} to {max(each):.2f})"


def report(layout: Path) -> None:
    with display() as screen, tempfile.TemporaryDirectory() as bytecode:
        environment = {"PYTHONPYCACHEPREFIX": bytecode, **os.environ, **screen, "PYTHONDONTWRITEBYTECODE": ""}
        run(environment, "desk", layout)
        print(f"On {screen['QT_QPA_PLATFORM']}, with {layout.stem}; starts are medians of {STARTS}")
        print(*starting(environment, layout), sep="\n")
        found = run(environment, "work", layout)
    repaint_ms, zoom_ms = (statistics.median(found[key]) for key in ("repaints_ms", "zooms_ms"))
    clicks_ms = found["clicks_ms"]
    print(f"Whole-window repaint at {found['size']}: {repaint_ms:.1f} ms ({zoom_ms:.0f} ms when the zoom has changed)")
    print(
        f"Click to lamp, 99th percentile of {len(clicks_ms)}: {statistics.quantiles(clicks_ms, n=100)[98]:.1f} ms "
        f"(median {statistics.median(clicks_ms):.1f} ms)"
    )
    print(f"Processor use with nothing moving: {found['idle']:.1%}")
    print(f"Memory at a desk: {found['memory']}")
    print(f"Memory after those clicks, with any sound library loaded: {found['memory_in_use']}")


if __name__ == "__main__":
    report(find_file(sys.argv[1] if sys.argv[1:] else LARGEST_SHIPPED, "layouts"))
