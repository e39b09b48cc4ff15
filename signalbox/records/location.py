"""Where the store is, and what an attempt file is called. Both can be looked for without loading sqlite-utils."""

from pathlib import Path

from signalbox.home import home_folder

ATTEMPT_SUFFIX = "attempt"
IN_MEMORY = Path(":memory:")
"""In place of a path, for a store that is gone once it is closed."""


def store_path() -> Path:
    return home_folder() / "records.sqlite"
