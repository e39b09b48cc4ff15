"""Times the debrief's seeking and the progress screen: `python -m tests.benchmarks records [LAYOUT]`.

It works in a temporary data folder, and needs no display. The exit status is 1 if either misses its target.
"""

import os
import random
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter, process_time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication

from signalbox.gui.app.main_window import MainWindow
from signalbox.gui.kit.theme import apply_theme
from signalbox.layout.loading import load_layout
from signalbox.railway.commands import EnterTrain
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import shipped_lessons
from signalbox.training.review.replay import play
from signalbox.training.review.tracer import trace_of

TWO_HOURS_MS, TRAIN_EVERY_MS, SEEKS, SEEK_TARGET_MS = 7_200_000, 360_000, 300, 100
ATTEMPTS, OPENINGS, OPEN_TARGET_MS = 10_000, 5, 500


def timed(job: Callable[[], object]) -> tuple[float, float]:
    """Milliseconds of wall clock and of processor, with the painting that follows."""
    wall_s, cpu_s = perf_counter(), process_time()
    job()
    for _ in range(3):
        QApplication.processEvents()
    return (perf_counter() - wall_s) * 1000, (process_time() - cpu_s) * 1000


def tell(what: str, times: list[tuple[float, float]]) -> float:
    wall, cpu = zip(*times, strict=True)
    print(f"{what}: median {median(wall):.0f} ms, worst {max(wall):.0f} ms (processor: worst {max(cpu):.0f} ms)")
    return max(wall)


def busy_shift(name: str) -> Attempt:
    """The station's timetable with a further train every six minutes, worked by the demonstrator."""
    attempt = Attempt(load_layout(name), with_timetable=True)
    lines = [line.id for line in attempt.layout.table.lines.values() if line.end and line.home]
    for number, time_ms in enumerate(range(TRAIN_EVERY_MS, TWO_HOURS_MS + 1, TRAIN_EVERY_MS)):
        attempt.execute(EnterTrain(str(90_000 + number), lines[number % len(lines)]))
        demonstrate(attempt, time_ms, pace_ms=3000)
    attempt.finish()
    return attempt


def seeking(window: MainWindow, name: str) -> float:
    attempt, store = busy_shift(name), window.records.store
    recorder = Recorder(store, "Benchmark", attempt)
    tracing = timed(recorder.save)
    entry = store.entry(recorder.id)
    ran = sum(train.rake is not None for train in attempt.railway.trains.values())
    print(f"Two hours at {attempt.layout.name}: {ran} trains, {len(attempt.log)} actions")
    tell(f"Making and saving its trace, of {len(store.packed_trace(entry.id)) / 1000:.0f} kB", [tracing])
    tell("Opening its debrief", [timed(partial(window.open_debrief, entry))])
    assert window.debrief
    instants = random.Random(0).sample(range(TWO_HOURS_MS), SEEKS)
    return tell(f"{SEEKS} seeks", [timed(partial(window.debrief.playback.seek, time_ms)) for time_ms in instants])


def fill(store: Store) -> None:
    """Each lesson, worked well and with some steps left out, saved again and again with all its actions."""
    chance, attempts = random.Random(0), []
    for lesson in shipped_lessons():
        model = Attempt(lesson)
        demonstrate(model, pace_ms=chance.randrange(8000))
        careless = play(model.afresh(), [step for step in model.log if chance.random() > 0.2], model.now_ms)
        attempts += [(attempt, trace_of(attempt)) for attempt in (model, careless)]
    with store.file.writing():
        profile = store.add_profile("Veteran")
        for number in range(ATTEMPTS):
            attempt, trace = chance.choice(attempts)
            recorder = Recorder(store, profile, attempt, started_s=1_700_000_000 + 3600 * number)
            recorder.trace = trace
            recorder.save()
        store.use_profile(profile)


def progress(window: MainWindow) -> float:
    with Store() as store:
        fill(store)
    print(f"{ATTEMPTS} attempts in one profile: {store.path.stat().st_size / 1e6:.1f} MB")
    tell("Start screen, which checks the store and reads them all", [timed(window.show_start)])
    times = []
    for _ in range(1 + OPENINGS):
        times.append(timed(window.open_progress))
        assert window.progress and len(window.progress.progress.entries) == ATTEMPTS
        timed(window.show_start)
    return max(tell("Progress screen, the first time", times[:1]), tell("Progress screen, again", times[1:]))


def main() -> int:
    application = QApplication([])
    apply_theme(application)
    with tempfile.TemporaryDirectory() as os.environ["SIGNALBOX_HOME"]:
        window = MainWindow()
        window.showNormal()
        window.resize(1366, 700)
        # First, so that it is the one to load pyqtgraph.
        opening_ms = progress(window)
        seek_ms = seeking(window, sys.argv[1] if sys.argv[1:] else "montenovo")
        window.close()
    return int(seek_ms >= SEEK_TARGET_MS or opening_ms >= OPEN_TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
