"""The keys of one kind of entry, as a form that is made from the schema."""

from collections.abc import Callable
from typing import Any

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.changing import offered, set_id, set_key, set_position
from signalbox.authoring.station.draft import TABLES, Draft, Ref
from signalbox.authoring.station.keys import SchemaKey, Shape, keys_of, plain
from signalbox.files.fields import Table
from signalbox.gui.editors.common.form import KeyForm
from signalbox.gui.editors.common.inputs import MIXED, Input, Typed
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.inputs import Written, input_for
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.i18n import text

LABEL_PX = 150
# What the drawing already shows comes after what only the form can.
_LAST = ("format", "tracks.from", "tracks.to", "via", "toe", "normal", "reverse", "a", "b", "node", "into")
_FIRST = ("name", "line_kmh", "start", "kind", "clearance_m", "reverse_kmh")


class StationForm(KeyForm):
    def __init__(self, opened: OpenStation, sample: Ref) -> None:
        super().__init__(LABEL_PX)
        self._opened, self._table = opened, sample.table
        self._refs = [sample]
        entry = opened.draft.entry(sample)
        self._keys: dict[str, SchemaKey] = keys_of(type(entry)) if isinstance(entry, Table) else {}
        self._keys = {name: key for name, key in self._keys.items() if key.shape is not Shape.DRAWN}
        if sample.table in TABLES:
            self._offer("id", text("Name on the plan"), Typed(text("Name on the plan")))
        for name in sorted(self._keys, key=self._rank):
            label, names_an_id = wording.label(sample.table, name), offered(opened.draft, sample, name) is not None
            self._offer(name, label, input_for(self._keys[name], label, names_an_id))
        if opened.draft.node_of(sample):
            for axis, label in (("x", text("Column")), ("y", text("Row"))):
                self._offer(axis, label, Typed(label, Shape.NUMBER))

    def present(self, refs: list[Ref]) -> None:
        """Of several items, it shows the keys that they can share."""
        draft, ref, alone = self._opened.draft, refs[0], len(refs) == 1
        self._refs = refs
        self.notice.hide()
        place = draft.nodes.get(draft.node_of(ref) or "", (0.0, 0.0))
        own = {"id": ref.name, "x": plain(place[0]), "y": plain(place[1])}
        for name, entry in self.inputs.items():
            if key := self._keys.get(name):
                first, *others = (key.written(draft.entry(each)) for each in refs)
                ids = offered(draft, ref, name)
                entry.show_value(first if all(other == first for other in others) else MIXED, ids)
                shown = alone or (ids is None and key.shape is not Shape.PLACES)
            else:
                entry.show_value(own[name])
                shown = alone
            self._show(name, shown)
        if self._table == "tracks":
            estimated = all(each.name in draft.estimated for each in refs)
            self._labels["length_m"].say(text("Length (m), estimated") if estimated else wording.LABELS["length_m"])

    def _rank(self, name: str) -> int:
        return (name in _LAST or f"{self._table}.{name}" in _LAST) - (name in _FIRST)

    def _offer(self, name: str, words: object, entry: Input) -> None:
        self._add(name, words, wording.tip(self._table, name), entry, under=isinstance(entry, Written))

    def _enter(self, name: str, value: Any) -> None:
        if not all(map(self._opened.draft.has, self._refs)):
            return
        try:
            self._opened.attempt(self._change(name, value))
        except Refused as refusal:
            if name in self._keys and self._keys[name].shape not in (Shape.NUMBER, Shape.TIME, Shape.PLACES):
                self.present(self._refs)
            self._refuse(name, refusal.reason)

    def _change(self, name: str, value: Any) -> Callable[[Draft], None]:
        def change(draft: Draft) -> None:
            ref = self._refs[0]
            if name == "id":
                set_id(draft, ref, value or "")
            elif name in ("x", "y"):
                node = draft.node_of(ref) or ""
                x, y = draft.nodes[node]
                set_position(draft, node, *((value or "", y) if name == "x" else (x, value or "")))
            else:
                for each in self._refs:
                    set_key(draft, each, name, value)

        return change
