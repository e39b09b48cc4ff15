import sys
import wave
from array import array
from pathlib import Path
from types import SimpleNamespace

import pytest

from signalbox.gui.kit.sounds import Sound, Sounds
from signalbox.shipped import shipped_folder


def fit_audio(monkeypatch, outputs):
    """Stand in for the sound card, and return the files that reach it."""
    heard = []

    class Effect:
        def __init__(self, parent):
            self.file = None

        def setSource(self, url):
            self.file = Path(url.toLocalFile())

        def play(self):
            heard.append(self.file)

    module = SimpleNamespace(QMediaDevices=SimpleNamespace(audioOutputs=lambda: outputs), QSoundEffect=Effect)
    monkeypatch.setitem(sys.modules, "PySide6.QtMultimedia", module)
    return heard


@pytest.fixture
def sounds(qapp):
    return Sounds()


@pytest.fixture
def rung(sounds):
    seen = []
    sounds.rang.connect(seen.append)
    return seen


@pytest.mark.parametrize("sound", Sound)
def test_every_sound_is_audible_and_unclipped(sound):
    with wave.open(str(shipped_folder("assets") / "sounds" / f"{sound}.wav")) as file:
        levels = array("h", file.readframes(file.getnframes()))
    assert 5000 < max(map(abs, levels)) < 32767


def test_a_bell_is_heard_and_shown(monkeypatch, sounds, rung):
    heard = fit_audio(monkeypatch, ["speaker"])
    sounds.play(Sound.ALARM)
    assert heard == [shipped_folder("assets") / "sounds" / "alarm.wav"]
    assert rung == [Sound.ALARM]
    assert rung[0] is Sound.ALARM


def test_a_muted_bell_is_only_shown(monkeypatch, sounds, rung):
    heard = fit_audio(monkeypatch, ["speaker"])
    sounds.muted = True
    sounds.play(Sound.TELEPHONE)
    assert (heard, rung) == ([], [Sound.TELEPHONE])


def test_bells_still_show_with_no_audio_device(monkeypatch, sounds, rung):
    heard = fit_audio(monkeypatch, [])
    sounds.play(Sound.ALARM)
    assert (sounds.available, heard, rung) == (False, [], [Sound.ALARM])


def test_bells_still_show_when_qt_multimedia_cannot_load(monkeypatch, sounds, rung):
    monkeypatch.setitem(sys.modules, "PySide6.QtMultimedia", None)
    sounds.play(Sound.ALARM)
    assert (sounds.available, rung) == (False, [Sound.ALARM])
