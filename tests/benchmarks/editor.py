"""Time the station editor on a layout: python -m tests.benchmarks editor LAYOUT"""

import os
import statistics
import sys
import time
from functools import partial

from PySide6.QtWidgets import QApplication

from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.laying import lay_track
from signalbox.authoring.station.review import review
from signalbox.files.reading import find_file
from signalbox.gui.editors.station.window import StationEditor

RUNS = 3


def thread_s(job):
    """The processor time of this thread alone, which is what the window waits for."""
    start = time.thread_time()
    job()
    return time.thread_time() - start


def main(name):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    editor = StationEditor(None)
    editor.resize(1366, 700)
    editor.show()
    opened = editor.opened
    opened.open(StationDocument.open(find_file(name, "layouts")))
    left, top, _, _ = opened.sheet.bounds

    def draw(row):
        opened.attempt(lambda draft: lay_track(draft, ((left, top - row), (left + 9, top - row))))
        editor.canvas.grab()

    times = {"edit and repaint": [thread_s(partial(draw, row)) for row in range(1, RUNS + 1)]}
    while not opened.up_to_date:
        application.processEvents()
        time.sleep(0.05)
    times["control table"] = [thread_s(partial(review, opened.draft)) for _ in range(RUNS)]
    times["save"] = [thread_s(opened.document.content) for _ in range(RUNS)]
    print(", ".join(f"{what} {statistics.median(runs):.2f} s" for what, runs in times.items()))


if __name__ == "__main__":
    main(sys.argv[1])
