import os
from pathlib import Path

import pytest

from signalbox.i18n import set_language
from tests.story import Story

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Tests read the pipes of the programs that they start as UTF-8, which on Windows those would not otherwise write.
os.environ["PYTHONIOENCODING"] = "utf-8"


@pytest.fixture(autouse=True)
def _english_and_a_fresh_home(tmp_path, monkeypatch):
    monkeypatch.setenv("SIGNALBOX_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LANGUAGE", "en")
    set_language(None)


@pytest.fixture
def shared():
    """The reference folder beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture
def campolieto():
    return Story("campolieto")


@pytest.fixture
def borgoalto():
    return Story("borgoalto")


@pytest.fixture
def sassoreto():
    return Story("sassoreto")
