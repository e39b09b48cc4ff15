"""The keys of one kind of entry, as a form that is made from the schema."""

from collections.abc import Iterable
from typing import Any

from signalbox.authoring.lesson.changing import OBJECTIVE_KEYS, first_signal
from signalbox.authoring.lesson.keys import LessonKey, Place, at, has, keys_of
from signalbox.authoring.lesson.offers import offered
from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.keys import Shape
from signalbox.files.fields import Table
from signalbox.gui.editors.common.form import KeyForm
from signalbox.gui.editors.common.inputs import Flag, Input, Typed
from signalbox.gui.editors.lesson import wording
from signalbox.gui.editors.lesson.inputs import Heading, Offering, OneOf, Options, Several, TriggerInput
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.i18n import text
from signalbox.layout.model.timetable import Service
from signalbox.railway.field.faults import FaultKind
from signalbox.training.schema import FaultEntry, ObjectiveEntry, ObstacleEntry

LABEL_PX = 180
_FREELY_TYPED = ("name", "number")
_NO_REQUEST = 0
"""Stands, among an objective's requests, for the empty list: every one may be refused."""


class LessonForm(KeyForm):
    def __init__(self, opened: OpenLesson, kind: type[Table], names: Iterable[str] | None = None) -> None:
        super().__init__(LABEL_PX)
        self._opened, self._kind, self._place = opened, kind, Place()
        for name in wording.LABELS[kind] if names is None else names:
            words = wording.LABELS[kind][name]
            entry, tip = self._input_for(keys_of(kind)[name], words), wording.TIPS.get((kind, name), "")
            # The name of a fault is a sentence.
            self._add(name, words, tip, entry, under=(kind, name) == (FaultEntry, "kind"))

    def present(self, place: Place) -> None:
        self._place = place
        self.notice.hide()
        entry = at(self._opened.entries, place)
        for name, widget in self.inputs.items():
            key = keys_of(self._kind)[name]
            value = key.written(entry)
            if isinstance(widget, Offering):
                widget.options = self._options(name, key)
            elif isinstance(widget, TriggerInput):
                widget.train.options, widget.passes.options = self._options("train"), self._options("passes")
            widget.show_value([_NO_REQUEST] if name == "requests" and value == [] else value)
            if isinstance(widget, Typed):
                widget.line.setPlaceholderText(str(self._blank(entry, name)))
            self._show(name, _applies(entry, name) or value not in (None, key.default, []))

    def _input_for(self, key: LessonKey, words: object) -> Input:
        blank = wording.BLANKS.get((self._kind, key.name))
        if key.table:
            return TriggerInput(words, self._usual_signal)
        if key.many:
            return Several(words, blank or "", repeats=key.name == "vehicles")
        if key.shape is Shape.CHOICE or (key.shape is Shape.TEXT and key.name not in _FREELY_TYPED):
            return OneOf(words, (blank or "–") if key.default is None and not key.required else None)
        if key.shape is Shape.FLAG:
            return Flag(words)
        return Heading(words) if key.shape is Shape.PROSE else Typed(words, key.shape)

    def _blank(self, entry: Table, name: str) -> object:
        ends_here = isinstance(entry, Service) and name == "depart" and entry.to is None
        waits = isinstance(entry, FaultEntry | ObstacleEntry) and name == "at" and entry.when
        return "" if ends_here or waits else wording.BLANKS.get((self._kind, name), "")

    def _options(self, name: str, key: LessonKey | None = None) -> Options:
        lesson, layout = self._opened.entries, self._opened.layout
        if key and key.choices:
            return {choice: wording.keyword(self._kind, name, choice) for choice in key.choices}
        if name == "requests":
            shunts = (shunt for shunt in lesson.shunts if shunt.name == at(lesson, self._place).shunt)
            numbers = (number for shunt in shunts for number in range(1, len(shunt.requests) + 1))
            return {n: text("Request {number}", number=n) for n in numbers} | {_NO_REQUEST: text("none of them")}
        return dict(offered(lesson, layout, self._place, name) or {}) if layout else {}

    def _usual_signal(self, train: str) -> str | None:
        return first_signal(self._opened.entries, self._opened.layout, train) if self._opened.layout else None

    def _enter(self, name: str, value: Any) -> None:
        if not has(self._opened.entries, self._place):
            return
        if name == "requests" and value:
            value = [] if value[-1] == _NO_REQUEST else sorted(set(value) - {_NO_REQUEST})
        try:
            self._opened.set_key(self._place, name, value)
        except Refused as refusal:
            # What was typed stays, to be corrected.
            if not isinstance(self.inputs[name], Typed):
                self.present(self._place)
            self._refuse(name, refusal.reason)


def _applies(entry: Table, name: str) -> bool:
    """Whether a key can mean anything, given the others."""
    match entry:
        case ObjectiveEntry():
            return name in ("kind", "by", *OBJECTIVE_KEYS[entry.kind])
        case Service():
            return name not in (("at", "recovers_min") if entry.on else ("facing",))
        case FaultEntry(kind=FaultKind.POWER):
            return name != "target"
        case FaultEntry(kind=FaultKind.VEHICLE):
            return name not in ("for_s", "every_s")
    return True
