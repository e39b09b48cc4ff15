"""The M.100 dispatch book, the M.53 of planned tracks and the M.55 handover."""

from collections.abc import Iterator

from PySide6.QtWidgets import QLineEdit

from signalbox.gui.desk.attempt.places import track_name
from signalbox.gui.desk.attempt.posts import duties_of
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.attempt.whereabouts import state_of, trains_to_choose
from signalbox.gui.desk.forms.book_page import BookPage
from signalbox.gui.kit.gestures import Gesture, pick, press, write
from signalbox.gui.kit.widgets import Button, Choice, Label, row
from signalbox.i18n import Text, joined, text, tr
from signalbox.layout.documents import Row, line_name, service_row
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import AnnounceTrack, Command, HandOver
from signalbox.railway.naming import item_name
from signalbox.railway.people.dispatches import Dispatch, WorksFormula
from signalbox.railway.railway import Railway
from signalbox.railway.shunting.gang import STATUS_WORDS
from signalbox.railway.shunting.wording import consist

LONGEST_NOTE = 500


class DispatchBook(BookPage):
    def __init__(self, shift: Shift) -> None:
        headings = text("Time"), text("Our no."), text("Their no."), text("Dispatch")
        super().__init__(shift, text("M.100 dispatch book"), headings)
        advice = text(
            "Dispatches sent and received by telephone are written here. Each is cited by its sender's number."
        )
        self.arrange(Label(advice, "muted"))

    def rows(self) -> list[Row]:
        return [self._row(dispatch) for dispatch in self.railway.dispatches]

    def _row(self, dispatch: Dispatch) -> Row:
        layout = self.railway.layout
        post = self.railway.cabins.get(dispatch.line)
        other: object = dispatch.party
        if not isinstance(dispatch.formula, WorksFormula):
            other = post.entry.name if post and post.party == dispatch.party else line_name(layout, dispatch.line)
        ends = layout.name, other
        sender, receiver = ends if dispatch.sent else reversed(ends)
        words = text("From {sender} to {receiver}: {words}", sender=sender, receiver=receiver, words=dispatch.words)
        return self.hour(dispatch.time_ms), dispatch.our_number, dispatch.their_number, words


class PlannedTracks(BookPage):
    def __init__(self, shift: Shift) -> None:
        headings = text("Train"), text("From"), text("To"), text("Track"), text("Changed to")
        super().__init__(shift, text("M.53 planned tracks"), headings)
        tracks = {track.receiving for track in self.railway.layout.plan.tracks.values() if track.receiving}
        self.train = Choice[TrainId](text("Train"))
        self.track = Choice[str](text("New track"), ((name, name) for name in in_natural_order(tracks)))
        self.announce = Button(text("Announce the change"), "primary")
        advice = text("Before a train is put on another track than its own, staff and passengers must be told.")
        self.arrange(Label(advice, "muted"), row(self.train, self.track), self.announce)
        self.announce.clicked.connect(self._announce)

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        for number, train in self.railway.trains.items():
            _, origin, to, track, *_ = service_row(self.railway.layout, train.service)
            changed = self.railway.announced_tracks.get(number, "")
            rows.append((number, origin, to if train.timetabled else "", track, changed))
        return rows

    def way_to(self, command: Command) -> Gesture | None:
        if not isinstance(command, AnnounceTrack):
            return None
        return pick([(self.train, command.train), (self.track, command.track)]) or press(self.announce)

    def refresh(self) -> None:
        super().refresh()
        self.train.offer(trains_to_choose(self.railway))

    def _announce(self) -> None:
        if self.train.value is None or self.track.value is None:
            gap = self.track if self.train.value else self.train
            self.notice.refuse(text("Still to be chosen: {what}.", what=gap.name))
            gap.setFocus()
        elif self.send(AnnounceTrack(self.train.value, self.track.value)):
            self.train.choose(None)
            self.track.choose(None)


def state_of_things(railway: Railway) -> Iterator[Text]:
    """What the dirigente going off duty could know."""
    layout = railway.layout
    for train in railway.trains.values():
        if train.present:
            yield text("Train {train}: {state}.", train=train.number, state=state_of(railway, train))
    if expected := [number for number, train in railway.trains.items() if train.rake is None]:
        yield text("Trains expected: {trains}.", trains=joined(expected))
    for rake, vehicles in railway.gang.yard.vehicles.items():
        track = track_name(layout.plan, rake.head.edge.track)
        yield text("Standing: {vehicles}. Track: {track}.", track=track, vehicles=consist(vehicles))
    for shunt in railway.shunts.values():
        yield text("Shunt {shunt} is {status}.", shunt=shunt.name, status=STATUS_WORDS[shunt.status])
    for cabin in railway.cabins.values():
        yield text("{post} is on duty. {duties}", post=cabin.party, duties=duties_of(cabin.entry))
    yield from (slowdown.notice for slowdown in railway.lineside.slowdowns.values())
    for blockage in railway.staff.reports.blockages:
        yield text("There is {what} on {place}.", what=blockage.what, place=blockage.place)
    if lines := [line_name(layout, line) for line, neighbour in railway.neighbours.items() if neighbour.by_telephone]:
        yield text("Telephone block is in force with: {stations}.", stations=joined(lines))
    if items := sorted({fault.item for fault in railway.failures.shown}):
        yield text("Not in order: {items}.", items=joined(item_name(layout, item) for item in items))
    else:
        yield text("No fault is known.")


class Handover(BookPage):
    signatures = (text("Dirigente going off duty"), text("Dirigente taking over"))

    def __init__(self, shift: Shift) -> None:
        super().__init__(shift, text("M.55 handover"), (text("Time"), text("Note")))
        self._taken_over = [(self.hour(shift.attempt.now_ms), words) for words in state_of_things(self.railway)]
        self.note = QLineEdit(maxLength=LONGEST_NOTE)
        self.enter = Button(text("Write it"), "primary")
        advice = text("How things stood when you took over. Add what the next dirigente must know.")
        self.arrange(Label(advice, "muted"), self.note, self.enter)
        self.enter.clicked.connect(self._enter)
        self.note.returnPressed.connect(self._enter)
        self.retranslate()

    def rows(self) -> list[Row]:
        return [*self._taken_over, *((self.hour(time_ms), note) for time_ms, note in self.railway.handover)]

    def way_to(self, command: Command) -> Gesture | None:
        return (write(self.note, command.note) or press(self.enter)) if isinstance(command, HandOver) else None

    def retranslate(self) -> None:
        self.note.setAccessibleName(tr("Note"))
        self.note.setPlaceholderText(tr("A note for the next dirigente"))

    def _enter(self) -> None:
        if not (note := " ".join(self.note.text().split())):
            self.notice.refuse(text("Write the note first."))
            self.note.setFocus()
        elif self.send(HandOver(note)):
            self.note.clear()
