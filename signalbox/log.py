"""The log file: what the window and the console did, for whoever must find out why something went wrong.

Modules write to it through `logging`. Nobody logs a secret on purpose, but the words of an error can quote one, so
whatever has the shape of a secret is hidden on its way to the file.
"""

import logging
import os
import platform
import re
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from signalbox.home import home_folder

MOST_BYTES = 500_000
OLDER_FILES = 2
LONGEST_ENTRY = 20_000
TAIL_LINES = 60
HIDDEN = "[hidden]"

_SECRET = re.compile(
    r"""
      -----BEGIN\ .*? (?: -----END\ [A-Z ]+----- | \Z )      # A key or a certificate,
    | [A-Za-z0-9+/]{60,}=*                                  # or a line of one.
    | [0-9a-fA-F]{32,}                                      # A ticket's secret, or a proof.
    | (?<=input_value=) [^\n]*                              # What pydantic quotes, cut short, of a file or a message.
    | (?<![0-9A-Z]) [0-9A-HJKMNP-TV-Z]{3} -? [0-9A-HJKMNP-TV-Z]{3} (?![0-9A-Z])   # A class's code.
    """,
    re.VERBOSE | re.DOTALL,
)


def log_path() -> Path:
    return home_folder() / "logs" / "signalbox.log"


def without_secrets(words: str) -> str:
    return _SECRET.sub(HIDDEN, words)


class _EntryFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        words = without_secrets(super().format(record))
        if len(words) > LONGEST_ENTRY:
            words = f"{words[: LONGEST_ENTRY // 2]}\n…\n{words[-LONGEST_ENTRY // 2 :]}"
        # Only an entry's first line starts at the margin, whatever the text that it quotes.
        lines = "\n    ".join(words.splitlines())
        return f"{self.formatTime(record)} [{record.process}] {record.levelname} {record.name}: {lines}"


class _SharedLogFile(RotatingFileHandler):
    """It is open only while an entry is written, so that each of several running copies can append and rotate."""

    def __init__(self, path: Path) -> None:
        super().__init__(path, "a", MOST_BYTES, OLDER_FILES, "utf-8", delay=True, errors="backslashreplace")

    def emit(self, record: logging.LogRecord) -> None:
        super().emit(record)
        if self.stream:
            with suppress(OSError):
                self.stream.close()
            self.stream = None

    def doRollover(self) -> None:
        # Another copy has just done it, or has the file open on Windows. The entry is written all the same.
        with suppress(OSError):
            super().doRollover()

    def handleError(self, record: logging.LogRecord) -> None:
        """A log that cannot be written is no reason to trouble the user."""


def start_log(purpose: str) -> None:
    """From now on, in place of any earlier start."""
    stop_log()
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
    handler = _SharedLogFile(log_path())
    handler.setFormatter(_EntryFormatter())
    logging.getLogger().addHandler(handler)
    logging.getLogger("signalbox").setLevel(logging.INFO)
    logging.getLogger(__name__).info(
        "The %s starts, on Python %s, %s", purpose, platform.python_version(), sys.platform
    )


def stop_log() -> None:
    root = logging.getLogger()
    for handler in [each for each in root.handlers if isinstance(each, _SharedLogFile)]:
        root.removeHandler(handler)
        handler.close()
    logging.getLogger("signalbox").setLevel(logging.NOTSET)


def log_tail() -> str:
    """The last lines, of every copy that shares the file. Empty if there are none that can be read."""
    lines: list[str] = []
    for path in (log_path().with_suffix(".log.1"), log_path()):
        with suppress(OSError), path.open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - 2 * LONGEST_ENTRY, 0))
            lines += file.read().decode("utf-8", "replace").splitlines()
    return "\n".join(lines[-TAIL_LINES:])
