"""The register of faults and broken seals."""

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.forms.book_page import BookPage
from signalbox.gui.kit.gestures import Gesture, pick, press
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Choice, column, row
from signalbox.i18n import Text, text
from signalbox.interlocking.keys import KEYS, Key, Target, targets
from signalbox.layout.documents import Row
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.ordering import in_natural_order
from signalbox.railway.commands import CallMaintenance, Command, RecordFault, RecordSeal
from signalbox.railway.events import Call
from signalbox.railway.field.faults import items_of
from signalbox.railway.naming import item_name

Entry = RecordFault | RecordSeal
_FAULTS = {
    ItemKind.CIRCUIT: text("Fault: track circuit"),
    ItemKind.POINTS: text("Fault: points"),
    ItemKind.SIGNAL: text("Fault: signal"),
    ItemKind.CROSSING: text("Fault: level crossing"),
    ItemKind.LINE: text("Fault: block"),
    ItemKind.PLANT: text("Fault: power supply"),
}
_KEY_ITEMS = {
    Target.SIGNAL: ItemKind.SIGNAL,
    Target.LEVER: ItemKind.POINTS,
    Target.LINE: ItemKind.LINE,
    Target.CROSSING: ItemKind.CROSSING,
    Target.NONE: ItemKind.PLANT,
}


def _subject(entry: Entry) -> Text:
    if isinstance(entry, RecordFault):
        return _FAULTS[entry.item.kind]
    return text("Broken seal: key {key}", key=entry.key)


def _item(entry: Entry) -> Item:
    return entry.item if isinstance(entry, RecordFault) else Item(_KEY_ITEMS[KEYS[entry.key].target], entry.target)


def _possible_entries(layout: Layout) -> dict[ItemKind | Key, list[Entry]]:
    """Everything that could be entered, whether or not it has happened."""
    found: dict[ItemKind | Key, list[Entry]] = {}
    for kind in ItemKind:
        found[kind] = [RecordFault(Item(kind, name)) for name in in_natural_order(items_of(layout, kind))]
    for key in (key for key in Key if KEYS[key].sealed):
        found[key] = [RecordSeal(key, name) for name in in_natural_order(targets(layout, key))]
    return {subject: entries for subject, entries in found.items() if entries}


class Register(BookPage):
    def __init__(self, shift: Shift) -> None:
        super().__init__(shift, text("Register of faults and seals"), (text("Time"), text("Entry"), text("Item")))
        self._layout = shift.railway.layout
        self._possible = _possible_entries(self._layout)
        subjects = ((subject, _subject(entries[0])) for subject, entries in self._possible.items())
        self.subject = Choice[ItemKind | Key](text("What to enter"), subjects)
        self.entry = Choice[Entry](text("Which one"))
        self.enter = Button(text("Enter it"), "primary")
        self.maintenance = Button(text("Call maintenance"), icon=icon("telephone"))
        self.arrange(column(self.subject, self.entry, row(self.enter, self.maintenance), spacing=8))
        self.subject.currentIndexChanged.connect(self._offer_entries)
        self.entry.activated.connect(self.notice.hide)
        self.enter.clicked.connect(self._enter)
        self.maintenance.clicked.connect(self._call_maintenance)

    def rows(self) -> list[Row]:
        return [
            (self.hour(time_ms), _subject(entry), item_name(self._layout, _item(entry)))
            for time_ms, entry in self.railway.register
        ]

    def way_to(self, command: Command) -> Gesture | None:
        if isinstance(command, Entry):
            subject = command.key if isinstance(command, RecordSeal) else command.item.kind
            return pick([(self.subject, subject), (self.entry, command)]) or press(self.enter)
        return press(self.maintenance) if isinstance(command, CallMaintenance) else None

    def _offer_entries(self) -> None:
        entries = self._possible[self.subject.value] if self.subject.value else []
        self.entry.offer((entry, item_name(self._layout, _item(entry))) for entry in entries)
        self.notice.hide()

    def _enter(self) -> None:
        entry = self.entry.value
        if entry is None:
            gap = self.entry if self.subject.value else self.subject
            self.notice.refuse(text("Still to be chosen: {what}.", what=gap.name))
            gap.setFocus()
        elif self.send(entry):
            self.subject.choose(None)

    def _call_maintenance(self) -> None:
        if self.send(CallMaintenance()):
            _, answer = self.railway.journal.entries_of(Call)[-1]
            self.notice.confirm(answer.words)
