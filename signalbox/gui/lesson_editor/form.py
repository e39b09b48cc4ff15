"""The keys of one kind of entry, as a form that is made from the schema."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from signalbox.authoring.lesson.changing import OBJECTIVE_KEYS, first_signal
from signalbox.authoring.lesson.keys import LessonKey, Place, at, has, keys_of
from signalbox.authoring.lesson.offers import offered
from signalbox.authoring.station.draft import Refused
from signalbox.authoring.station.keys import Shape
from signalbox.files.fields import Table
from signalbox.gui.lesson_editor import wording
from signalbox.gui.lesson_editor.bench import Bench
from signalbox.gui.lesson_editor.inputs import Heading, Listed, Offering, Options, Several, Trigger
from signalbox.gui.station_editor.inputs import Flag, Input, Typed
from signalbox.gui.widgets import Label, Notice, plain_tip
from signalbox.i18n import joined, text
from signalbox.layout.timetable import Service
from signalbox.railway.faults import FaultKind
from signalbox.training.schema import FaultEntry, ObjectiveEntry

LABEL_PX = 180
_FREELY_TYPED = ("name", "number")
_NO_REQUEST = 0
"""Stands, among an objective's requests, for the empty list: every one may be refused."""


class Form(QWidget):
    def __init__(self, bench: Bench, kind: type[Table], names: Iterable[str] | None = None) -> None:
        super().__init__()
        self._bench, self._kind, self._place = bench, kind, Place()
        self.inputs: dict[str, Input] = {}
        self._labels: dict[str, Label] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self.notice = Notice()
        self.notice.setParent(self)
        for name in wording.LABELS[kind] if names is None else names:
            self._add(keys_of(kind)[name])

    def present(self, place: Place) -> None:
        self._place = place
        self.notice.hide()
        entry = at(self._bench.entries, place)
        for name, widget in self.inputs.items():
            key = keys_of(self._kind)[name]
            value = key.written(entry)
            if isinstance(widget, Offering):
                widget.options = self._options(name, key)
            elif isinstance(widget, Trigger):
                widget.train.options, widget.passes.options = self._options("train"), self._options("passes")
            widget.show_value([_NO_REQUEST] if name == "requests" and value == [] else value)
            if isinstance(widget, Typed):
                widget.line.setPlaceholderText(str(self._blank(entry, name)))
            shown = _applies(entry, name) or value not in (None, key.default, [])
            widget.setVisible(shown)
            self._labels[name].setVisible(shown)

    def finish(self) -> None:
        for widget in self.inputs.values():
            widget.finish()

    def _add(self, key: LessonKey) -> None:
        words, line = wording.LABELS[self._kind][key.name], 2 * len(self.inputs)
        label, widget = Label(words), self._input_for(key, words)
        self.inputs[key.name], self._labels[key.name] = widget, label
        for part in (label, widget):
            part.setToolTip(plain_tip(wording.TIPS.get((self._kind, key.name), "")))
        label.setFixedWidth(LABEL_PX)
        label.setMinimumHeight(26)
        self._grid.addWidget(label, line, 0, Qt.AlignmentFlag.AlignTop)
        self._grid.addWidget(widget, line, 1)
        widget.entered.connect(partial(self._enter, key.name))

    def _input_for(self, key: LessonKey, words: object) -> Input:
        blank = wording.BLANKS.get((self._kind, key.name))
        if key.table:
            return Trigger(words, self._usual_signal)
        if key.many:
            return Several(words, blank or "", repeats=key.name == "vehicles")
        if key.shape is Shape.CHOICE or (key.shape is Shape.TEXT and key.name not in _FREELY_TYPED):
            return Listed(words, (blank or "–") if key.default is None and not key.required else None)
        if key.shape is Shape.FLAG:
            return Flag(words)
        return Heading(words) if key.shape is Shape.PROSE else Typed(words, key.shape)

    def _blank(self, entry: Table, name: str) -> object:
        ends_here = isinstance(entry, Service) and name == "depart" and entry.to is None
        waits = isinstance(entry, FaultEntry) and name == "at" and entry.when
        return "" if ends_here or waits else wording.BLANKS.get((self._kind, name), "")

    def _options(self, name: str, key: LessonKey | None = None) -> Options:
        lesson, layout = self._bench.entries, self._bench.layout
        if key and key.choices:
            return {choice: wording.keyword(self._kind, name, choice) for choice in key.choices}
        if name == "requests":
            shunts = (shunt for shunt in lesson.shunts if shunt.name == at(lesson, self._place).shunt)
            numbers = (number for shunt in shunts for number in range(1, len(shunt.requests) + 1))
            return {n: text("Request {number}", number=n) for n in numbers} | {_NO_REQUEST: text("none of them")}
        return dict(offered(lesson, layout, self._place, name) or {}) if layout else {}

    def _usual_signal(self, train: str) -> str | None:
        return first_signal(self._bench.entries, self._bench.layout, train) if self._bench.layout else None

    def _enter(self, name: str, value: Any) -> None:
        if not has(self._bench.entries, self._place):
            return
        if name == "requests" and value:
            value = [] if value[-1] == _NO_REQUEST else sorted(set(value) - {_NO_REQUEST})
        try:
            self._bench.set_key(self._place, name, value)
        except Refused as refusal:
            # What was typed stays, to be corrected.
            if not isinstance(self.inputs[name], Typed):
                self.present(self._place)
            self._grid.removeWidget(self.notice)
            self._grid.addWidget(self.notice, 2 * list(self.inputs).index(name) + 1, 0, 1, 2)
            self.notice.refuse(joined((self._labels[name].words, refusal.reason), ": "))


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
