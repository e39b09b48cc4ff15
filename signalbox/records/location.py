"""Where the store is. It can be looked for without loading sqlite-utils."""

from pathlib import Path

from signalbox.home import home_folder

IN_MEMORY = Path(":memory:")
"""In place of a path, for a store that is gone once it is closed."""


def store_path() -> Path:
    return home_folder() / "records.sqlite"
