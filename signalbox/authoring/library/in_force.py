"""Which of her rule settings mark the attempts made on this computer."""

from pathlib import Path

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.files.reading import read_text
from signalbox.files.writing import write_whole
from signalbox.rules.settings import RuleSettings, load_rule_settings


def _note() -> Path:
    return LibraryFolder.RULES.folder / "in-force.txt"


def chosen_settings() -> Path | None:
    """None for the standard rules. The file may have gone since it was chosen. Raises InputError."""
    name = Path(read_text(_note()).strip()).name if _note().is_file() else ""
    return LibraryFolder.RULES.folder / name if name else None


def put_in_force(path: Path | None) -> None:
    """Raises OSError."""
    write_whole(_note(), f"{path.name if path else ''}\n".encode())


def rules_in_force() -> RuleSettings:
    """Raises InputError, rather than mark by other rules than the ones chosen without a word."""
    return load_rule_settings(chosen_settings())
