import threading

import pytest

from signalbox.gui.home import drill_dialog
from signalbox.gui.home.drill_dialog import DrillDialog
from signalbox.gui.kit import background, seeds
from signalbox.shipped import shipped_files
from signalbox.training.drills import generate_drill
from signalbox.training.topics import Difficulty, Topic


@pytest.fixture
def gate(monkeypatch):
    """Holds the making of a drill back until it is set. The window would hang if that were done on its own thread."""
    gate = threading.Event()
    monkeypatch.setattr(drill_dialog, "generate_drill", lambda *wishes: gate.wait(20) and generate_drill(*wishes))
    yield gate
    gate.set()


def test_a_drill_on_a_station_from_a_file(trainee, tmp_path, monkeypatch, gate):
    monkeypatch.setattr(seeds, "fresh", lambda: 5)
    (tmp_path / "mine.toml").write_bytes(shipped_files("layouts")["campolieto"].read_bytes())
    trainee.window.open_file(tmp_path / "mine.toml")
    trainee.click(trainee.window.start.drill)
    dialog = trainee.dialog(DrillDialog)
    layout = dialog.station.value
    assert layout.id == "mine" and Topic.CROSSINGS not in dict(dialog.topic.options)
    trainee.pick(dialog.topic, Topic.SIGNALS)
    trainee.pick(dialog.difficulty, Difficulty.EASY)
    trainee.click(dialog.make)
    assert dialog.progress.isVisible() and not dialog.make.isEnabled()
    gate.set()
    trainee.qtbot.waitUntil(lambda: trainee.desk is not None, timeout=60_000)
    checked = generate_drill(layout, "mine", 5, Topic.SIGNALS, Difficulty.EASY)
    assert trainee.attempt.lesson.entries == checked.lesson.entries


def test_a_drill_that_is_cancelled_does_not_open(trainee, gate):
    trainee.click(trainee.window.start.drill)
    dialog, before = trainee.dialog(DrillDialog), set(threading.enumerate())
    trainee.click(dialog.make)
    (worker,) = set(threading.enumerate()) - before
    trainee.click(dialog.cancel)
    gate.set()
    worker.join()
    trainee.qtbot.wait(3 * background.POLL_MS)
    assert trainee.desk is None


def test_a_drill_that_cannot_be_made_says_so(trainee, monkeypatch):
    monkeypatch.setattr(drill_dialog, "topics_for", lambda layout: list(Topic))
    trainee.click(trainee.window.start.drill)
    dialog = trainee.dialog(DrillDialog)
    trainee.pick(dialog.topic, Topic.CROSSINGS)
    trainee.click(dialog.make)
    trainee.qtbot.waitUntil(dialog.notice.isVisible, timeout=60_000)
    assert "No such drill" in dialog.notice.text() and dialog.make.isEnabled()
