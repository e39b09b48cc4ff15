"""What can go wrong with the store, in words that a trainee can act on."""

from pathlib import Path

from signalbox.files.errors import InputError, Mistake
from signalbox.i18n import Text


class RecordsError(InputError):
    """The store could not be read or written. Whatever was being written has changed nothing."""

    def __init__(self, path: Path, cause: Text) -> None:
        super().__init__(str(path), Mistake(cause))
        self.cause = cause
