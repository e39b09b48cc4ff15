"""Wires that note which of them the plant reads. A fault on a wire that nothing reads can wait."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from typing import Any

from signalbox.interlocking.wires import Wires
from signalbox.railway.field.faults import Fault, FaultKind

Wire = tuple[str, object]
"""A field of `Wires` and one item's id; or None for the id, if the plant has gone through them all."""

RAISES = {
    FaultKind.NO_RELEASE: "not_releasing",
    FaultKind.LINK: "link_failed",
    FaultKind.DARK: "unlit",
    FaultKind.STUCK: "not_clearing",
    FaultKind.BLOCK: "block_failed",
    FaultKind.MISCOUNT: "miscounted",
}
"""The faults that add their target to one set of wires."""

FALSIFIES = RAISES | {FaultKind.GAPING: "detected", FaultKind.BARRIER: "shut"}
"""The faults that change one wire. The plant reads its power and all its circuits at every update."""


class _Tap:
    def __init__(self, name: str, wires: Any, heard: set[Wire]) -> None:
        self._name = name
        self._wires = wires
        self._heard = heard

    def __iter__(self) -> Iterator[Any]:
        self._heard.add((self._name, None))
        return iter(list(self._wires))

    def __len__(self) -> int:
        self._heard.add((self._name, None))
        return len(self._wires)

    def __contains__(self, item: object) -> bool:
        self._heard.add((self._name, item))
        return item in self._wires


class _TappedSet(_Tap, Set[Any]):
    @classmethod
    def _from_iterable(cls, items: Any) -> frozenset[Any]:
        return frozenset(items)


class _TappedMapping(_Tap, Mapping[Any, Any]):
    def __getitem__(self, item: Any) -> Any:
        self._heard.add((self._name, item))
        return self._wires[item]


def tapped(wires: Wires, heard: set[Wire]) -> Wires:
    taps: dict[str, Any] = {
        name: (_TappedMapping if name == "detected" else _TappedSet)(name, getattr(wires, name), heard)
        for name in FALSIFIES.values()
    }
    return replace(wires, **taps)


def is_heard(fault: Fault, heard: set[Wire]) -> bool:
    name = FALSIFIES.get(fault.kind)
    return name is None or (name, fault.target) in heard or (name, None) in heard
