"""Text as editors really save it: any usual encoding, any line ending."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import Literal

from signalbox.files.errors import InputError, Mistake, unknown
from signalbox.i18n import text
from signalbox.shipped import shipped_files

MOST_BYTES = 4_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def find_file(name: str, folder: Literal["layouts", "lessons"], beside: Path | None = None) -> Path:
    """The file that a path, or the id of a shipped file, names. A relative path starts from `beside`."""
    path = beside / name if beside else Path(name)
    shipped = shipped_files(folder)
    try:
        if path.is_file():
            return path
    except (OSError, ValueError):
        pass  # A name that the system cannot even look up is a missing file like any other.
    if name.lower() in shipped:
        return shipped[name.lower()]
    raise InputError(name, Mistake(unknown(text("file or id"), name, shipped)))


def read_text(path: Path) -> str:
    return decode_text(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(str(path), Mistake(text("cannot be read: {why}", why=error.strerror))) from error
    if len(raw) > MOST_BYTES:
        raise InputError(str(path), Mistake(text("is larger than the limit of {most} MB", most=MOST_BYTES // 10**6)))
    return raw


def decode_text(raw: bytes, source: str) -> str:
    if line := _stray_line(raw):
        raise InputError(source, Mistake(text("mixes UTF-8 with another encoding; type its accents again"), line))
    if line := _old_code_page_line(raw):
        cause = text("seems to have accents in a DOS or old Macintosh code page; save it as UTF-8 text")
        raise InputError(source, Mistake(cause, line))
    content = _decode(raw)
    if content is None or "\0" in content:
        raise InputError(source, Mistake(text("is not a text file; save it as UTF-8 text")))
    content = content.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", content.replace("\u00a0", " "))


def _stray_line(raw: bytes) -> int | None:
    """Where a file that is mostly UTF-8 first stops being so. Read as cp1252, its other accents would be garbled."""
    content = raw.decode("utf-8", "surrogateescape")
    strays = list(re.finditer("[\udc80-\udcff]", content))
    if b"\0" in raw or not strays or len(re.findall("[\x80-\ud7ff\ue000-\uffff]", content)) < len(strays):
        return None
    return content.count("\n", 0, strays[0].start()) + 1


def _old_code_page_line(raw: bytes) -> int | None:
    """Those pages keep their accented letters where Windows-1252 has signs, and it has none of its own here."""
    if b"\0" in raw or re.search(rb"[\x91\x92\x94\xc0-\xff]", raw):
        return None
    found = re.search(rb"[a-z][\x82\x85\x88\x8a\x8d-\x8f\x93\x95\x97\x98\x9d]", raw)
    return raw.count(b"\n", 0, found.start()) + 1 if found else None


def _decode(raw: bytes) -> str | None:
    encodings = [name for mark, name in _MARKS if raw.startswith(mark)][:1]
    if not encodings and b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            return raw.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None
