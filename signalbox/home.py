"""Where the user's own settings and records are kept."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    """It may not exist yet. `SIGNALBOX_HOME` moves it."""
    chosen = os.environ.get("SIGNALBOX_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("signalbox", appauthor=False)
