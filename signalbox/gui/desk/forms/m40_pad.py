"""The M.40 pad: a fresh sheet of each printing, the forms being dictated, and the copies of those that were given."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.adviser import version_for
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.attempt.whereabouts import trains_to_choose
from signalbox.gui.desk.forms.drafts import Drafts
from signalbox.gui.desk.forms.m40_items import Edition, edition_of
from signalbox.gui.desk.forms.m40_sheet import M40Sheet
from signalbox.gui.desk.forms.read_back import ReadBack
from signalbox.gui.kit.gestures import Gesture, pick, press
from signalbox.gui.kit.printing import Printout, print_button
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Notice, column, row, scrolling
from signalbox.i18n import Text, joined, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import NO_TRAIN, Command, Dictate, GiveOrders, TellDriver, Word
from signalbox.railway.orders import Version, version_of

Leaf = Edition | int | TrainId
"""A fresh sheet, the place of a copy among the forms given, or the train that a form is being dictated to."""

_CHOOSE = text(
    "Choose a form above. The M.40 D.L. has its orders ready printed, in one version for each kind of "
    "block. Any other order, such as a speed limit, goes on the free M.40."
)
_M3 = text("A rallentamento goes on the M.3.")


def _blocks(layout: Layout) -> Iterator[Text]:
    """A dirigente knows her own lines by heart; a trainee meets a new station every few lessons."""
    toward: dict[Version, list[str]] = {}
    for line in layout.table.lines.values():
        toward.setdefault(version_of(line), []).append(line.neighbour)
    for edition in Edition:
        if edition.version in toward:
            stations = joined(dict.fromkeys(toward[edition.version]))
            yield text("Toward {stations}: {form}.", stations=stations, form=edition.label)


class Pad(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift, self._railway = shift, shift.railway
        self._fresh: dict[Edition, M40Sheet] = {}
        self._drafts = Drafts(shift.attempt)
        self.sheet: M40Sheet | None = None
        """The one in view."""
        self.leaf = Choice[Leaf](text("Which form"))
        self.notice = Notice()
        self.read_back = ReadBack(shift.railway, with_dictation=False)
        self.hand_over = Button(text("Hand over"), "primary", tip=text("Hand to the driver"))
        self.dictate = Button(text("Dictate"), icon=icon("telephone"), tip=text("Dictate it by telephone"))
        self.on_the_move = Label(text("That train is moving: dictate the form, or wait until it stands."), "muted")
        self.discard = Button(text("Start afresh"))
        self.confirm, self.correct = Button(text("That is right")), Button(text("Not right: dictate again"))
        self.print = print_button(self._printout)
        self._advice = Label(joined((_CHOOSE, _M3, *_blocks(shift.railway.layout)), "\n\n"), "muted")
        self._pile = column(self._advice, STRETCH, spacing=0)
        self._area = scrolling(self._pile)
        top = row(self.leaf, self.print)
        top.setStretch(0, 1)
        buttons = row(self.hand_over, self.dictate, self.discard, self.confirm, self.correct)
        self.setLayout(column(top, self._area, self.read_back, self.notice, self.on_the_move, buttons, margin=8))
        self.leaf.currentIndexChanged.connect(self._turn)
        self.hand_over.clicked.connect(lambda: self._send(dictated=False))
        self.dictate.clicked.connect(lambda: self._send(dictated=True))
        self.discard.clicked.connect(self._tear_off)
        self.confirm.clicked.connect(lambda: self._reply(Word.CONFIRM))
        self.correct.clicked.connect(lambda: self._reply(Word.CORRECT))
        shift.changed.connect(self._refresh)
        shift.ticked.connect(self._stamp)
        shift.commanded.connect(self._keep_drafts)
        self._turn()

    def recall_drafts(self) -> None:
        """The forms that were half filled in when the attempt was left."""
        drafts = self._drafts.recall()
        for edition in Edition:
            if edition.name in drafts:
                self.leaf.choose(edition)
                self._fresh[edition].restore(drafts[edition.name])
        self._keep_drafts()

    @property
    def dictating_to(self) -> TrainId | None:
        """The train whose dictated form is in view."""
        return self.leaf.value if isinstance(self.leaf.value, str) else None

    def way_to(self, command: Command) -> Gesture | None:
        if isinstance(command, TellDriver) and command.train == self.dictating_to:
            reply = {Word.CONFIRM: self.confirm, Word.CORRECT: self.correct}.get(command.word)
            return press(reply) if reply else None
        form = command.form if isinstance(command, Dictate) else command
        if not isinstance(form, GiveOrders):
            return None
        return (
            pick([(self.leaf, self._edition_of(form))])
            or (self.sheet.way_to(form) if self.sheet else None)
            or press(self.dictate if isinstance(command, Dictate) else self.hand_over)
        )

    def _edition_of(self, form: GiveOrders) -> Edition:
        return edition_of(form, version_for(self._railway, form.train))

    def _keep_drafts(self) -> None:
        self._drafts.keep({edition.name: draft for edition, sheet in self._fresh.items() if (draft := sheet.draft())})

    def _printout(self) -> Printout:
        assert self.sheet is not None
        return self.sheet.printout()

    def _tear_off(self) -> None:
        leaf = self.leaf.value
        if isinstance(leaf, Edition):
            del self._fresh[leaf]
            self._keep_drafts()
            self._turn()

    def _send(self, dictated: bool) -> None:
        assert self.sheet is not None
        if gap := self.sheet.gap():
            words, blank = gap
            self.notice.refuse(words)
            blank.setFocus()
            self._area.ensureWidgetVisible(blank)
            return
        form, edition = self.sheet.form(), self.sheet.edition
        if refusal := self._shift.execute(Dictate(form) if dictated else form):
            self.notice.refuse(refusal.reason)
            return
        # The button is about to go, and the focus must not fall on one that leaves the desk.
        self.leaf.setFocus()
        del self._fresh[edition]
        self._keep_drafts()
        self.leaf.choose(form.train if dictated else None)
        if not dictated:
            self._say_given(form.train)

    def _reply(self, word: Word) -> None:
        train = self.dictating_to or NO_TRAIN
        self.leaf.setFocus()
        if refusal := self._shift.execute(TellDriver(train, word)):
            self.notice.refuse(refusal.reason)
        elif word is Word.CONFIRM:
            self._say_given(train)

    def _say_given(self, train: TrainId) -> None:
        self.notice.confirm(text("The driver of {train} has the form. Its copy is in the list above.", train=train))

    def _turn(self) -> None:
        """A sheet that is half filled in is kept while another is looked at."""
        if self.sheet:
            self.sheet.hide()
            if self.sheet not in self._fresh.values():
                self.sheet.deleteLater()
        leaf = self.leaf.value
        self.sheet = None if leaf is None else self._sheet_for(leaf)
        if self.sheet:
            self.sheet.show()
        self._advice.setVisible(self.sheet is None)
        self.print.setEnabled(self.sheet is not None)
        for button in (self.hand_over, self.dictate, self.discard):
            button.setVisible(isinstance(leaf, Edition))
        self._area.verticalScrollBar().setValue(0)
        self.notice.hide()
        self._refresh()

    def _sheet_for(self, leaf: Leaf) -> M40Sheet:
        railway = self._railway
        if isinstance(leaf, Edition):
            if leaf not in self._fresh:
                self._fresh[leaf] = self._new_sheet(leaf)
            return self._fresh[leaf]
        if isinstance(leaf, str):
            serial, time_ms, form = len(railway.forms) + 1, railway.now_ms, railway.fleet.dictations.dictated[leaf]
        else:
            serial, (time_ms, form) = leaf + 1, railway.forms[leaf]
        copy = self._new_sheet(self._edition_of(form))
        copy.show_given(form)
        copy.serial.say(serial)
        copy.time.say(railway.clock.time_of_day(time_ms, seconds=False))
        return copy

    def _new_sheet(self, edition: Edition) -> M40Sheet:
        sheet = M40Sheet(self._railway.layout, edition)
        sheet.edited.connect(self.notice.hide)
        sheet.edited.connect(self._keep_drafts)
        sheet.train.currentIndexChanged.connect(self._offer_ways)
        self._pile.insertWidget(0, sheet)
        # Qt would put a new sheet last in the whole window.
        for before, blank in pairwise((self.print, *sheet.blanks())):
            self.setTabOrder(before, blank)
        return sheet

    def _refresh(self) -> None:
        railway, dictations = self._railway, self._railway.fleet.dictations
        leaves: list[tuple[Leaf, object]] = [(edition, edition.label) for edition in Edition]
        leaves += ((train, text("Being dictated to train {train}", train=train)) for train in dictations.dictated)
        for index, (time_ms, form) in enumerate(railway.forms):
            time = railway.clock.time_of_day(time_ms, seconds=False)
            name = text("Copy of no. {serial}: train {train}, {time}", serial=index + 1, train=form.train, time=time)
            leaves.append((index, name))
        self.leaf.offer(leaves)
        self.read_back.present(self.dictating_to)
        for button in (self.confirm, self.correct):
            button.setVisible(self.dictating_to in dictations.read_back)
        for sheet in self._fresh.values():
            sheet.train.offer(trains_to_choose(railway))
            sheet.serial.say(len(railway.forms) + 1)
        self._stamp()
        self._offer_ways()

    def _offer_ways(self) -> None:
        """Nobody can put a paper in the hand of a driver who is running."""
        fresh = self.sheet if isinstance(self.leaf.value, Edition) else None
        train = self._railway.trains.get(fresh.train.value or NO_TRAIN) if fresh else None
        moving = train is not None and train.moving
        if moving and self.hand_over.hasFocus():
            self.dictate.setFocus()
        self.hand_over.setEnabled(not moving)
        self.on_the_move.setVisible(moving)

    def _stamp(self) -> None:
        for sheet in self._fresh.values():
            sheet.time.say(self._railway.clock.time_of_day(seconds=False))
