"""Reading a ZIP file into memory, within limits that a small file cannot talk its way round."""

import io
import zipfile
import zlib

from signalbox.files.errors import InputError, Mistake
from signalbox.i18n import text

MOST_MEMBERS = 2000
# The others cannot be unpacked a little at a time.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def is_archive(raw: bytes) -> bool:
    return raw.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(raw: bytes, source: str, most_bytes: int) -> list[tuple[str, bytes]]:
    """Each member's name and content. A name is only text: nothing is written anywhere. Raises InputError."""
    damaged = InputError(source, Mistake(text("is damaged, or locked with a password")))
    members, room = [], most_bytes
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if len(archive.infolist()) > MOST_MEMBERS:
                raise InputError(source, Mistake(text("holds more than {most} files", most=MOST_MEMBERS)))
            for member in archive.infolist():
                if member.compress_type not in _METHODS:
                    raise damaged
                with archive.open(member) as packed:
                    content = packed.read(room + 1)
                room -= len(content)
                if room < 0:
                    cause = text("unpacks to more than the limit of {most} MB", most=most_bytes // 10**6)
                    raise InputError(source, Mistake(cause))
                members.append((member.filename, content))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError) as error:
        raise damaged from error
    return members
