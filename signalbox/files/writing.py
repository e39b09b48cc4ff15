"""Saving a file whole or not at all, and waiting for whatever other program has it open for a moment."""

import errno
import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import sleep
from typing import TypeVar

PAUSES_S = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)

Done = TypeVar("Done")


def patiently(step: Callable[[], Done]) -> Done:
    """Windows will not replace, move or delete a file while a virus scanner or an indexer is reading it.

    Nor will a Windows share, whatever system asks. Raises OSError if that lasts more than two seconds.
    """
    for pause_s in PAUSES_S:
        try:
            return step()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
        sleep(pause_s)
    return step()


def move(source: Path | str, target: Path | str) -> Path:
    """In place of whatever is at the target. Raises OSError."""
    return patiently(lambda: Path(source).replace(target))


def write_whole(path: Path, content: bytes) -> None:
    """A crash or a full disk leaves the old file as it was. Raises OSError."""
    if path.is_char_device() or path.is_fifo():
        # It is written to, and never replaced.
        path.write_bytes(content)
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists():
        _require_writable(path)
    partial = path.with_name(f".{path.name[:100]}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, partial)
        move(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def _require_writable(path: Path) -> None:
    """Replacing a file needs only the folder's permission, and would get past a read-only mark."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    patiently(lambda: path.open("ab").close())
