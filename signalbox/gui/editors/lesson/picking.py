"""The station's quadro, which rings what the selected entry concerns and offers what can be done at a click."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFrame, QMenu

from signalbox.authoring.lesson import adding
from signalbox.authoring.lesson.changing import OBJECTIVE_KEYS, set_key
from signalbox.authoring.lesson.keys import at
from signalbox.authoring.lesson.offers import items_of, offered, stretch_words
from signalbox.authoring.lesson.ways import ways_in
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.editors.lesson import wording
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.kit.widgets import ElidedLabel, add_entry, column, literal
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import CircuitId, TrackId
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.field.faults import FAULTS, faults_for
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import Move, ShuntEntry
from signalbox.training.schema import FaultEntry, ObjectiveEntry

Offer = tuple[object, Callable[[], object]]


class Picker(QFrame):
    def __init__(self, opened: OpenLesson, finish_typing: Callable[[], object]) -> None:
        super().__init__()
        self._opened, self._finish_typing = opened, finish_typing
        self._station: Layout | None = None
        self.quadro: Quadro | None = None
        self.menu = QMenu(self)
        hint = ElidedLabel(
            text("Click a circuit, points, a signal or a line, to put a fault or a train there."), "muted"
        )
        self._box = column(hint, margin=4, spacing=2)
        self.setLayout(self._box)
        opened.selected.connect(self._present)

    def _present(self) -> None:
        layout = self._opened.layout
        if layout is not self._station:
            if self.quadro:
                self.quadro.deleteLater()
            self._station, self.quadro = layout, self._quadro_of(layout) if layout else None
        if self.quadro and layout:
            self.quadro.highlight(items_of(layout, at(self._opened.entries, self._opened.place)))

    def _quadro_of(self, layout: Layout) -> Quadro:
        railway = Railway(layout)
        railway.settle()
        quadro = Quadro(railway)
        quadro.item_clicked.connect(lambda item: self._open_menu(item, quadro.mapToGlobal(quadro.point_of(item))))
        quadro.item_menu_requested.connect(self._open_menu)
        self._box.insertWidget(0, quadro, 1)
        return quadro

    def _open_menu(self, item: Item, where: QPoint) -> None:
        self._finish_typing()
        if not (self.quadro and self._station):
            return
        self.quadro.cab_view.hide()
        self.menu.clear()
        self.menu.addAction(literal(self.quadro.describe(item)[0])).setEnabled(False)
        for offers in (self._changes(item, self._station), self._additions(item, self._station)):
            self.menu.addSeparator()
            for words, job in offers:
                add_entry(self.menu, words, job)
        self.menu.popup(where)

    def _changes(self, item: Item, layout: Layout) -> Iterator[Offer]:
        """To the selected entry."""
        opened = self._opened
        lesson, place = opened.entries, opened.place
        entry = at(lesson, place)

        def offer(key: str, value: object, change: object) -> Offer:
            words = text("{entry}: {value}", entry=wording.whereabouts(lesson, place, ""), value=change)
            return words, partial(opened.edit, lambda entries: set_key(entries, layout, place, key, value))

        for key, name in _named_by(entry, item, layout):
            if (shown := (offered(lesson, layout, place, key) or {}).get(name)) is None:
                continue
            if key == "on" or isinstance(entry, Move):
                shown = stretch_words(layout.plan.tracks[TrackId(name)])
            if isinstance(entry, FaultEntry) and key == "passes":
                if lesson.trains:
                    train = entry.when.train if entry.when else lesson.trains[0].number
                    when = text("strikes as train {train} passes {signal}", train=train, signal=shown)
                    yield offer("when", {"train": train, "passes": name}, when)
            elif key == "target":
                yield offer(key, [name], text("strikes {item}", item=shown))
                if name not in entry.target:
                    yield offer(key, [*entry.target, name], text("may strike {item} instead", item=shown))
            elif isinstance(entry, CabinEntry):
                if name not in getattr(entry, key):
                    yield offer(key, [*getattr(entry, key), name], _change(entry, key, shown))
            else:
                yield offer(key, name, _change(entry, key, shown))

    def _additions(self, item: Item, layout: Layout) -> Iterator[Offer]:
        add, place = self._opened.add, self._opened.place
        for fault in faults_for(layout, item):
            words = text("New fault: {fault}", fault=FAULTS[fault.kind].label)
            yield words, partial(add, partial(adding.add_fault, fault=fault))
        if item.kind is ItemKind.LINE and any(line.id == item.id for line in ways_in(layout)):
            yield text("New train from here"), partial(add, partial(adding.add_train, origin=item.id))
        if track := _track_in(layout, item):
            where = stretch_words(layout.plan.tracks[track])
            yield (
                text("New train, standing on {track}", track=where),
                partial(add, partial(adding.stand_train, name=track)),
            )
            yield text("New manovra on {track}", track=where), partial(add, partial(adding.add_shunt, name=track))
            if place[:1] == ("shunts",):
                words = text("New request, to go to {track}", track=where)
                yield words, partial(add, partial(adding.add_request, shunt=place[:2], to=track))
            if len(place) >= 4:
                words = text("A further move, to {track}", track=where)
                yield words, partial(add, partial(adding.add_move, request=place[:4], to=track))


def _change(entry: object, key: str, item: object) -> Text:
    """What the entry would then say."""
    if isinstance(entry, Move):
        return text("goes to {item}", item=item)
    return {
        "from": text("comes from {item}", item=item),
        "to": text("leaves for {item}", item=item),
        "track": text("is received on track {item}", item=item),
        "on": text("starts on {item}", item=item),
        "points": text("answers for {item}", item=item),
        "signals": text("works {item}", item=item),
        "signal": text("passes {item}", item=item),
    }[key]


def _track_in(layout: Layout, item: Item) -> TrackId | None:
    names = layout.plan.circuits.get(CircuitId(item.id), []) if item.kind is ItemKind.CIRCUIT else []
    tracks = (layout.plan.tracks[name] for name in names)
    longest = max(tracks, key=lambda track: (bool(track.receiving), track.length_m), default=None)
    return longest.id if longest else None


def _named_by(entry: object, item: Item, layout: Layout) -> Iterator[tuple[str, str]]:
    """The keys of an entry that could name an item, each with the name that it would take."""
    track = _track_in(layout, item)
    receiving = layout.plan.tracks[track].receiving if track else None
    line, points, signal = (item.id * (item.kind is kind) for kind in (ItemKind.LINE, ItemKind.POINTS, ItemKind.SIGNAL))
    keys: dict[str, str | None] = {}
    match entry:
        case Service():
            keys = {"from": line, "to": line, "track": receiving, "on": track}
        case FaultEntry():
            keys = {"target": item.id * (item.kind is FAULTS[entry.kind].strikes), "passes": signal}
        case ShuntEntry():
            keys = {"on": track}
        case Move():
            keys = {"to": track}
        case CabinEntry():
            keys = {"points": points, "signals": signal}
        case ObjectiveEntry():
            every = {"track": receiving, "to": line, "signal": signal}
            keys = {key: name for key, name in every.items() if key in OBJECTIVE_KEYS[entry.kind]}
    return ((key, name) for key, name in keys.items() if name)
