"""Keeping a running attempt, so that many runs can go on from it without playing its beginning again."""

import io
import pickle
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from enum import Enum
from types import FunctionType
from typing import Any, Generic, TypeVar

from pydantic import BaseModel

from signalbox.layout.loading import Layout
from signalbox.layout.model.plan import Plan
from signalbox.layout.table.control_table import ControlTable
from signalbox.rules.settings import RuleSettings
from signalbox.training.lesson import Lesson

Kept = TypeVar("Kept")

_FIXED = (str, int, float, type(None), Enum, type, BaseModel, Layout, Plan, ControlTable, Lesson, RuleSettings)


class Checkpoint(Generic[Kept]):
    """What can change is pickled, and what cannot is shared by every copy. The bytes never leave this object."""

    def __init__(self, kept: Kept, constants: "Constants") -> None:
        file = io.BytesIO()
        _Packer(file, constants).dump(kept)
        self._bytes = file.getvalue()
        self._constants = constants

    def copy(self) -> Kept:
        kept: Kept = _Unpacker(io.BytesIO(self._bytes), self._constants.values.__getitem__).load()
        return kept


class Constants:
    """The values that checkpoints share."""

    def __init__(self) -> None:
        self.values: list[object] = []
        self._places: dict[int, int] = {}

    def place_of(self, value: object) -> int | None:
        """None if it can change."""
        place = self._places.get(id(value))
        if place is None and self._is_constant(value):
            place = self._places[id(value)] = len(self.values)
            self.values.append(value)
        return place

    def _is_constant(self, value: Any) -> bool:
        if isinstance(value, _FIXED) or id(value) in self._places:
            return True
        if isinstance(value, FunctionType):
            return value.__closure__ is None
        if isinstance(value, tuple | frozenset):
            return all(map(self._is_constant, value))
        if not (is_dataclass(value) and value.__dataclass_params__.frozen):  # type: ignore[union-attr]
            return False
        in_the_layout = type(value).__module__.startswith("signalbox.layout.")
        return in_the_layout or all(self._is_constant(getattr(value, field.name)) for field in fields(value))


def _constant(place: int) -> object:
    """It stands in the pickle for the look-up that the unpacker supplies."""
    raise LookupError(place)


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, constants: Constants) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._place_of = constants.place_of

    def reducer_override(self, value: object) -> Any:
        place = None if value is _constant else self._place_of(value)
        return NotImplemented if place is None else (_constant, (place,))


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, look_up: Callable[[int], object]) -> None:
        super().__init__(file)
        self._look_up = look_up

    def find_class(self, module: str, name: str) -> Any:
        return self._look_up if (module, name) == (__name__, _constant.__name__) else super().find_class(module, name)
