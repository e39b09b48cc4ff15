"""A console's window, and forty desks played by the demonstrator, each in a process of its own. All on loopback.

It exits with 1 if any score on the console differs from its desk's own.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

import click
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from signalbox.classroom.handout import Handout
from signalbox.classroom.messages import Terms
from signalbox.classroom.pupil import Pupil
from signalbox.gui.classroom.console_window import ConsoleWindow
from signalbox.gui.classroom.host import Host
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.gui.kit.theme import apply_theme
from signalbox.railway.commands import InjectFault
from signalbox.railway.field.faults import Fault, FaultKind, fault_targets
from signalbox.training.lesson import shipped_lessons
from signalbox.training.modes import Mode
from signalbox.training.schema import Chapter

KINDS = (FaultKind.DETECTION, FaultKind.OCCUPIED, FaultKind.DARK, FaultKind.STUCK)
FAULT_EVERY_S = 0.1
PULSE_MS = 10
PATIENCE_S = 300


def run_until(done: Callable[[], object]) -> None:
    loop, timer, deadline = QEventLoop(), QTimer(interval=50), time.monotonic() + PATIENCE_S
    timer.timeout.connect(lambda: (done() or time.monotonic() > deadline) and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()
    if not done():
        raise click.ClickException("The class did not get there in time.")


class Pulse:
    """How long a click would have waited, had it come at any of these instants."""

    def __init__(self) -> None:
        self._waits_s: list[float] = []
        self._due_s = time.monotonic()
        self._cpu_s, self._longest_s = time.thread_time(), 0.0
        self._timer = QTimer(interval=PULSE_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._beat)
        self._timer.start()

    def _beat(self) -> None:
        self._cpu_s, self._longest_s = time.thread_time(), max(self._longest_s, time.thread_time() - self._cpu_s)
        while self._due_s <= (now_s := time.monotonic()):
            self._waits_s.append(now_s - self._due_s)
            self._due_s += PULSE_MS / 1000

    def taken(self) -> str:
        told = f"{spread(self._waits_s)}; at most {1000 * self._longest_s:.0f} ms of it the console's own work"
        self._waits_s, self._longest_s = [], 0.0
        return told


def spread(times_s: list[float]) -> str:
    ms = sorted(1000 * time_s for time_s in times_s)
    return f"median {ms[len(ms) // 2]:.0f} ms, 99th percentile {ms[len(ms) * 99 // 100]:.0f} ms, worst {ms[-1]:.0f} ms"


def start_desk(folder: Path, host: Host, name: str, idle: bool) -> "subprocess.Popen[bytes]":
    # The desks stand for other computers, so on this one they give way to the console.
    nice = "import os; hasattr(os, 'nice') and os.nice(10)"
    program = f"{nice}; from signalbox.cli.classroom import understudy; understudy()"
    with (folder / f"{name}.jsonl").open("w", encoding="utf-8") as output:
        return subprocess.Popen(
            [sys.executable, "-c", program, host.address, host.roll.code, name, "--minutes", "15", *["--idle"] * idle],
            stdout=output,
            env=os.environ | {"SIGNALBOX_HOME": str(folder / name)},
        )


def events(folder: Path, pupil: Pupil, kind: str) -> list[dict[str, Any]]:
    *lines, _ = (folder / f"{pupil.seat.name}.jsonl").read_text(encoding="utf-8").split("\n")
    return [event for event in map(json.loads, lines) if event["event"] == kind]


def inject_for(host: Host, seconds: float) -> dict[Pupil, list[float]]:
    """Each fault is timed from when it was due, so a console that is busy is charged for its wait."""
    rng, sent, start_s, count = Random(1), defaultdict(list), time.time(), 0

    def inject() -> None:
        nonlocal count
        while (due_s := start_s + count * FAULT_EVERY_S) <= min(time.time(), start_s + seconds):
            count += 1
            pupil, kind = rng.choice(host.console.pupils), rng.choice(KINDS)
            assert pupil.work is not None
            fault = Fault(kind, rng.choice(fault_targets(pupil.work.attempt.layout, kind)))
            if not host.console.order([pupil], InjectFault(fault, for_s=rng.choice((20, 90)))):
                sent[pupil].append(due_s)

    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(inject)
    timer.start()
    run_until(lambda: time.time() > start_s + seconds + 1)
    timer.stop()
    return sent


def teach(folder: Path, window: ConsoleWindow, speed: int, seconds: float) -> bool:
    host, pupils = window.host, window.console.pupils
    exams = [lesson for lesson in shipped_lessons() if lesson.entries.chapter is Chapter.EXAMS]
    pulse, began_s = Pulse(), time.monotonic()
    for index, exam in enumerate(exams):
        host.hand_out(
            pupils[index :: len(exams)],
            Handout(exam, Terms(mode=Mode.EXAM), 1, same_seed=False),
            False,
        )
    window.turn_to(window.to_wall)
    run_until(lambda: all(pupil.work and pupil.work.mirror.last_report for pupil in pupils))
    print(f"Handed out {len(exams)} exams in {time.monotonic() - began_s:.1f} s. A click waits: {pulse.taken()}")

    window.console.set_pace(pupils, running=True, speed=speed)
    cpu_s = time.process_time()
    sent = inject_for(host, seconds)
    print(f"Running at {speed}x. A click waits: {pulse.taken()}")
    print(f"The console takes {(time.process_time() - cpu_s) / (seconds + 1):.0%} of one core")

    began_s = time.monotonic()
    window.console.end(pupils)
    run_until(lambda: not any(pupil.owes_work for pupil in pupils))
    print(f"Ended and marked in {time.monotonic() - began_s:.1f} s. A click waits: {pulse.taken()}")
    run_until(lambda: all(events(folder, pupil, "finished") for pupil in pupils))

    arrivals = (zip(sent[pupil], events(folder, pupil, "order"), strict=True) for pupil in pupils)
    delays_s = [order["unix_s"] - due_s for pairs in arrivals for due_s, order in pairs]
    print(f"{len(delays_s)} faults, from due at the console to in force at the desk: {spread(delays_s)}")
    own = [(e["score"], e["passed"], e["script"]) for pupil in pupils for e in events(folder, pupil, "finished")]
    marked = [(work.score, work.passed, work.attempt.script()) for pupil in pupils if (work := pupil.work)]
    equal = sum(ours == theirs for ours, theirs in zip(marked, own, strict=True))
    print(f"Score, outcome and whole log equal on {equal} of {len(pupils)} desks")
    actions = sum(len(pupil.work.attempt.log) for pupil in pupils if pupil.work)
    print(f"Actions: {actions}. Scores: {sorted({score for score, *_ in own})}")
    return equal == len(pupils)


@click.command()
@click.option("--desks", type=click.IntRange(1, 64), default=40)
@click.option("--speed", type=click.IntRange(1, 20), default=10)
@click.option("--seconds", type=click.FloatRange(1, 240), default=100)
@click.option(
    "--idle", type=click.IntRange(0), default=0, help="Desks that do nothing, so that not every score is 100."
)
def main(desks: int, idle: int, speed: int, seconds: float) -> None:
    if speed * (seconds + 10) > 1200:
        raise click.UsageError("The exams last 20 minutes: lower the speed or the seconds.")
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    apply_theme(application)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["SIGNALBOX_HOME"] = str(folder / "console")
        window = ConsoleWindow(Host(port=0), Preferences(UserSettings(), None, application))
        window.resize(1366, 700)
        window.show()
        processes = [start_desk(folder, window.host, f"Trainee {number + 1}", number < idle) for number in range(desks)]
        try:
            run_until(lambda: sum(pupil.connected for pupil in window.console.pupils) == desks)
            agreed = teach(folder, window, speed, seconds)
        finally:
            for process in processes:
                process.kill()
                process.wait()
            window.close()
    sys.exit(not agreed)


if __name__ == "__main__":
    main()
