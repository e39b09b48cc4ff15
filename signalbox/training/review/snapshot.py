"""An attempt put by at one instant, from which any number of copies can be taken up."""

import io
import pickle
from enum import Enum
from functools import cache
from types import FunctionType
from typing import Any

from signalbox.railway.events import Event
from signalbox.training.attempt import Attempt

# Nothing that these modules define changes while trains run, so every copy can share it.
_UNCHANGING = (
    "signalbox.i18n",
    "signalbox.interlocking.commands",
    "signalbox.layout.",
    "signalbox.railway.commands",
    "signalbox.railway.shunt_schema",
    "signalbox.railway.timings",
    "signalbox.railway.works.blockage",
    "signalbox.railway.works_schema",
    "signalbox.railway.shunting.exposure",
    "signalbox.railway.shunting.job",
    "signalbox.railway.shunting.runs",
    "signalbox.rules.findings",
    "signalbox.rules.rule",
    "signalbox.rules.settings",
    "signalbox.training.lesson",
)


@cache
def _is_shared(kind: type) -> bool:
    return issubclass(kind, Enum | FunctionType | type | Event) or kind.__module__.startswith(_UNCHANGING)


class AttemptSnapshot:
    """Unpickling is many times quicker than `copy.deepcopy`. The bytes never leave this object."""

    def __init__(self, attempt: Attempt) -> None:
        self.time_ms, self.actions = attempt.now_ms, len(attempt.log)
        self._shared: list[object] = []
        content = io.BytesIO()
        _Packer(content, self._shared).dump(attempt)
        self._content = content.getvalue()

    def copy(self) -> Attempt:
        attempt: Attempt = _Unpacker(io.BytesIO(self._content), self._shared).load()
        return attempt


def _shared_value(index: int) -> object:
    """It stands in the pickle for the look-up that the unpacker supplies."""
    raise LookupError(index)


class _Packer(pickle.Pickler):
    def __init__(self, content: io.BytesIO, shared: list[object]) -> None:
        super().__init__(content, pickle.HIGHEST_PROTOCOL)
        self._shared = shared

    def reducer_override(self, obj: Any) -> Any:
        """Unlike `persistent_id`, this is not called for every string and number."""
        kind: type = type(obj)
        if obj is _shared_value or not _is_shared(kind):
            return NotImplemented
        self._shared.append(obj)
        return _shared_value, (len(self._shared) - 1,)


class _Unpacker(pickle.Unpickler):
    def __init__(self, content: io.BytesIO, shared: list[object]) -> None:
        super().__init__(content)
        self._shared = shared

    def find_class(self, module: str, name: str) -> Any:
        ours = (module, name) == (__name__, _shared_value.__name__)
        return self._shared.__getitem__ if ours else super().find_class(module, name)
