"""A trace as it is kept: JSON in an attempt file, and the same compressed in the store.

One that cannot be read is as good as none. Nothing else depends on it, and the actions can be played again.
"""

import json
import zlib

from pydantic import ValidationError

from signalbox.training.review.trace import AttemptTrace

MOST_TRACE_BYTES = 64_000_000


def as_json(trace: AttemptTrace) -> bytes:
    return json.dumps(trace.model_dump(), ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def read_trace(data: object) -> AttemptTrace | None:
    try:
        return AttemptTrace.model_validate(data)
    except ValidationError:
        return None


def packed(trace: AttemptTrace) -> bytes:
    return zlib.compress(as_json(trace))


def unpacked(content: bytes | None) -> AttemptTrace | None:
    """zlib's checksum finds any damage."""
    reader = zlib.decompressobj()
    try:
        plain = reader.decompress(content or b"", MOST_TRACE_BYTES)
        return read_trace(json.loads(plain)) if reader.eof else None
    except (zlib.error, ValueError, RecursionError):
        return None
