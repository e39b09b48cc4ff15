"""Calls to the shunters, and to the station's other posts."""

from PySide6.QtGui import QShowEvent

from signalbox.gui.desk.attempt.places import circuits_of, track_name, tracks_of
from signalbox.gui.desk.attempt.posts import duties_of
from signalbox.gui.desk.attempt.whereabouts import trains_to_choose
from signalbox.gui.desk.telephone.composer import Composer
from signalbox.gui.kit.gestures import Picks
from signalbox.gui.kit.widgets import Choice, Label, column, framed, row
from signalbox.i18n import Text, joined, text
from signalbox.layout.model.items import Item
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.wrong_line import wrong_line_routes
from signalbox.railway.commands import CabinWord, Command, ShuntWord, TellCabin, TellShunter
from signalbox.railway.events import Call
from signalbox.railway.people.cabin import Cabin
from signalbox.railway.people.dispatches import CabinFormula, wording
from signalbox.railway.railway import Railway
from signalbox.railway.shunting.gang import SPOKEN, STATUS_WORDS
from signalbox.railway.shunting.shunt import Shunt, Status

_TO_A_POST = {
    CabinWord.WARN: text("Warn it of a train"),
    CabinWord.ASK_ROUTE: text("Ask it to confirm a route"),
    CabinWord.ORDER_SIGNAL: text("Order its signal, by dispatch"),
    CabinWord.TELL_SIGNAL: text("Order its signal, by word of mouth"),
}


class ShunterCall(Composer):
    title = text("Shunter")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.shunt = Choice[str](text("Manovra"))
        self.word = Choice[ShuntWord](text("What to say"), SPOKEN.items())
        self.request, self.way = Label(), Label(role="muted")
        self._card = framed(column(self.request, self.way, margin=8, spacing=4), "card")
        self.setLayout(column(self.shunt, self._card, self.word))
        self._watch(self.shunt, self.word)

    def command(self) -> Command | None:
        return TellShunter(self.shunt.value, self.word.value) if self.shunt.value and self.word.value else None

    def picks_for(self, command: Command) -> Picks | None:
        return [(self.shunt, command.shunt), (self.word, command.word)] if isinstance(command, TellShunter) else None

    def words(self) -> object:
        return SPOKEN[self.word.value] if self.word.value else ""

    def has_anyone(self) -> bool:
        return bool(self.railway.shunts)

    def take_call(self, party: Text) -> bool:
        caller = next((shunt for shunt in self.railway.shunts.values() if shunt.party == party), None)
        if caller:
            self.shunt.choose(caller.name)
        return caller is not None

    def places(self) -> list[Item]:
        shunt = self.railway.shunts.get(self.shunt.value or "")
        return circuits_of(self.railway.layout.plan, tracks_of(shunt.rake, shunt)) if shunt and shunt.task else []

    def clear(self) -> None:
        """The shunt stays chosen, so that what it is doing stays in view."""
        self.word.choose(None)

    def refresh(self) -> None:
        self.shunt.offer((shunt.name, shunt.party) for shunt in self.railway.shunts.values())
        shunt = self.railway.shunts.get(self.shunt.value or "")
        self._card.setVisible(shunt is not None)
        if shunt:
            tracks = (track_name(self.railway.layout.plan, name) for name in tracks_of(shunt.rake, shunt))
            self.request.say(self._request(shunt))
            self.way.say(text("On the quadro: {tracks}", tracks=joined(tracks, " → ")))

    def showEvent(self, event: QShowEvent) -> None:
        if self.shunt.count() == 1:
            self.shunt.setCurrentIndex(0)

    def _request(self, shunt: Shunt) -> object:
        if shunt.status is not Status.ASKING:
            return text("Shunt {shunt} is {status}.", shunt=shunt.name, status=STATUS_WORDS[shunt.status])
        # His own words, since they hold every fact that the answer turns on.
        calls = (event for _, event in reversed(self.railway.journal.entries) if isinstance(event, Call))
        return next(call.words for call in calls if call.incoming and call.party == shunt.party)


class CabinCall(Composer):
    title = text("Other post")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.post = Choice[str](text("Post"))
        self.word = Choice[CabinWord](text("What to say"), _TO_A_POST.items())
        self.train, self.route = Choice[str](text("Train")), Choice[str](text("Route"))
        self.duties = Label(role="muted")
        self._offered_for: object = None
        self.setLayout(column(self.post, self.duties, self.word, row(self.train, self.route)))
        self._watch(self.post, self.word, self.train, self.route)

    def command(self) -> TellCabin | None:
        post, word = self.post.value, self.word.value
        subject = self._blank_of(word).value
        return TellCabin(post, word, subject) if post and word and subject else None

    def picks_for(self, command: Command) -> Picks | None:
        if not isinstance(command, TellCabin):
            return None
        return [(self.post, command.cabin), (self.word, command.word), (self._blank_of(command.word), command.subject)]

    def words(self) -> object:
        if (message := self.command()) is None:
            return ""
        return {
            CabinWord.WARN: text("Train {train} is due.", train=message.subject),
            CabinWord.ASK_ROUTE: text("Check and confirm route {route}.", route=message.subject),
            CabinWord.ORDER_SIGNAL: wording(CabinFormula.CLEAR_SIGNAL, message.subject),
            CabinWord.TELL_SIGNAL: text("Clear the signal for route {route}.", route=message.subject),
        }[message.word]

    def has_anyone(self) -> bool:
        return bool(self.railway.cabins)

    def clear(self) -> None:
        """Each train takes several calls to the same post."""
        post = self.post.value
        super().clear()
        self.post.choose(post)

    def take_call(self, party: Text) -> bool:
        caller = next((name for name, cabin in self.railway.cabins.items() if cabin.party == party), None)
        if caller:
            self.post.choose(caller)
        return caller is not None

    def refresh(self) -> None:
        self.post.offer((name, cabin.party) for name, cabin in self.railway.cabins.items())
        cabin, word = self.railway.cabins.get(self.post.value or ""), self.word.value
        self.duties.say(duties_of(cabin.entry) if cabin else "")
        self.duties.setVisible(bool(self.duties.text()))
        self.train.offer(trains_to_choose(self.railway))
        if self._offered_for != (cabin, word):
            self._offered_for = cabin, word
            self.route.offer((name, name) for name in (self._routes(cabin, word) if cabin else ()))
        self.train.setVisible(word is CabinWord.WARN)
        self.route.setVisible(word not in (None, CabinWord.WARN))

    def _blank_of(self, word: CabinWord | None) -> Choice[str]:
        return self.train if word is CabinWord.WARN else self.route

    def _routes(self, cabin: Cabin, word: CabinWord | None) -> list[str]:
        layout = self.railway.layout
        if word is CabinWord.ASK_ROUTE:
            routes = (*layout.table.routes.values(), *wrong_line_routes(layout))
            return in_natural_order(route.id for route in routes if cabin.answers_for(route))
        return in_natural_order(r.id for r in layout.table.routes.values() if r.signal in cabin.entry.signals)
