"""Where the layouts, lessons, assets and guides that come with the program are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data inside the package; a checkout has it alongside.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


def shipped_folder(name: Literal["assets", "docs", "layouts", "lessons"]) -> Path:
    return _ROOT / name


def shipped_files(name: Literal["layouts", "lessons"]) -> dict[str, Path]:
    """The TOML files of a data folder, by id."""
    return {path.stem: path for path in sorted(shipped_folder(name).glob("*.toml"))}
