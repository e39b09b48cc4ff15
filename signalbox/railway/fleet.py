"""The trains of a run: how they come into it, and how the desk speaks to their drivers."""

import math
from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.timetable import Service, TrainId
from signalbox.layout.model.track import LineId, NodeId, TrackId, Traffic
from signalbox.railway.causes import (
    BufferBehindTrain,
    LineForDeparturesOnly,
    NoRoomForTrain,
    NothingReadBack,
    NotWaitingForWord,
    TooLateToDelay,
    TrainNotHeld,
    TrainNotStanding,
    TrainNumberTaken,
    TrainOutOfReach,
)
from signalbox.railway.commands import DelayTrain, EnterTrain, GiveOrders, PlaceTrain, TellDriver, Word
from signalbox.railway.events import Call
from signalbox.railway.orders import AUTHORISING
from signalbox.railway.people.neighbour import Neighbour
from signalbox.railway.placing import in_the_way
from signalbox.railway.trains.dictation import Dictations
from signalbox.railway.trains.lookout import STOP_SHORT_M
from signalbox.railway.trains.train import Train
from signalbox.railway.world import World


class Fleet:
    def __init__(self, world: World, trains: dict[TrainId, Train], neighbours: dict[LineId, Neighbour]) -> None:
        self._world = world
        self._trains = trains
        self._neighbours = neighbours
        self.expected: list[Train] = []
        self.dictations = Dictations(world)

    def book(self, service: Service) -> Refusal | None:
        """Add a timetabled train."""
        return self._add(service, timetabled=True)

    def add(self, command: EnterTrain | PlaceTrain) -> Refusal | None:
        if isinstance(command, EnterTrain):
            place: dict[str, object] = {"origin": command.line, "kmh": command.kmh}
        else:
            place = {"on": command.track, "facing": command.facing}
        service = Service.model_construct(None, number=command.train, length_m=command.length_m, **place)
        return self._add(service, timetabled=False)

    def delay(self, command: DelayTrain) -> Refusal | None:
        train, clock = self._trains[command.train], self._world.clock
        delay_ms, minutes = round(command.delay_s * 1000), math.ceil(command.delay_s / 60)
        if train.rake is None:
            neighbour = self._neighbours[LineId(train.service.origin or "")]
            if neighbour.offering or neighbour.received:
                return Refusal(TooLateToDelay(train.number))
            neighbour.waiting = [other for other in neighbour.waiting if other is not train]
            self._expect(train, max(train.due_ms, clock.now_ms) + delay_ms)
            party = neighbour.party
        elif train.present and train.stop_booked and train.service.depart is not None:
            train.due_ms = max(train.due_ms, clock.ms_at(train.service.depart), clock.now_ms) + delay_ms
            party = train.party
        else:
            return Refusal(TooLateToDelay(train.number))
        self._world.journal.add(
            Call(party, text("Train {train} will be about {minutes} min late.", train=train.number, minutes=minutes))
        )
        return None

    def give(self, form: GiveOrders) -> Refusal | None:
        train = self._trains.get(form.train)
        if not (train and train.present):
            return _out_of_reach(form.train)
        ahead = train.signals_ahead()
        self.dictations.forget(train)
        train.driver.take(form, ahead, train.body.head.edge)
        train.resume()
        if strange := [name for name in form.values(*AUTHORISING) if name not in ahead]:
            train.say(
                text(
                    "Your form names signal {signal}, which is not ahead of us. I cannot act on it.", signal=strange[0]
                )
            )
        return None

    def dictate(self, form: GiveOrders) -> Refusal | None:
        train = self._trains.get(form.train)
        if not (train and train.present):
            return _out_of_reach(form.train)
        self.dictations.dictate(train, form)
        return None

    def tell(self, command: TellDriver) -> Refusal | None:
        train = self._trains.get(command.train)
        if not (train and train.present):
            return _out_of_reach(command.train)
        if refusal := self._cannot_hear(train, command.word):
            return refusal
        self._world.journal.add(Call(train.party, SPOKEN[command.word], incoming=False))
        match command.word:
            case Word.CALL:
                train.say(train.whereabouts())
            case Word.WITHDRAW:
                train.say(self._withdraw(train))
            case Word.START:
                train.driver.started = awaits_word(train)
                if train.body.at_rest and train.called_at:
                    train.let_go_early = train.stop_booked
                elif not train.driver.started:
                    train.stop_booked = False
                train.resume()
            case Word.STOP:
                train.held = True
                words = text("Understood. We will not move until you say so.")
                self._world.journal.add(Call(train.party, words, rings=False))
            case Word.GO_ON:
                train.held = False
            case Word.REVERSE:
                train.change_ends()
            case Word.CORRECT:
                self.dictations.dictate(train, self.dictations.dictated[train.number])
        return None

    def _cannot_hear(self, train: Train, word: Word) -> Refusal | None:
        if word in (Word.CONFIRM, Word.CORRECT) and train.number not in self.dictations.read_back:
            return Refusal(NothingReadBack(train.number))
        if word is Word.GO_ON and not train.held:
            return Refusal(TrainNotHeld(train.number))
        if word is Word.REVERSE and (train.body.wrecked or not train.body.at_rest):
            return Refusal(TrainNotStanding(train.number))
        behind = list(self._world.layout.plan.plain_run(train.body.body[0].edge.reversed))
        if word is Word.REVERSE and behind[-1].end in self._world.layout.plan.buffers:
            return Refusal(BufferBehindTrain(train.number))
        if word is Word.START and not (awaits_word(train) or (train.stop_booked and train.service.depart is not None)):
            return Refusal(NotWaitingForWord(train.number))
        return None

    def _withdraw(self, train: Train) -> Text:
        self.dictations.forget(train)
        if not train.withdraw():
            return text("Too late: we cannot stop before the signal.")
        if not any(train.posts_ahead()):
            return text("Understood, but there is no signal of yours ahead of us.")
        return text("Understood. We will stop at the next signal unless it is clear.")

    def _add(self, service: Service, timetabled: bool) -> Refusal | None:
        world = self._world
        earlier = self._trains.get(TrainId(service.number))
        if earlier and earlier.left_by is None:
            return Refusal(TrainNumberTaken(earlier.number))
        train = Train(world, service, timetabled)
        if service.origin:
            neighbour = self._neighbours[LineId(service.origin)]
            if neighbour.line.traffic is Traffic.OUT and not any(
                e.reversed in world.roads.stopping_points for e in neighbour.line.edges
            ):
                return Refusal(LineForDeparturesOnly(service.origin))
            due_ms = world.clock.now_ms if service.at is None else world.clock.ms_at(service.at)
            self._expect(train, due_ms - round(service.recovers_min * 60_000))
            self.expected.append(train)
            if service.recovers_min:
                neighbour.warn_of_recovery(service)
        elif refusal := self._place(train):
            return refusal
        self._trains[train.number] = train
        return None

    def _expect(self, train: Train, due_ms: int) -> None:
        train.due_ms = due_ms
        self._world.clock.at(due_ms, partial(self._make_ready, train, due_ms))

    def _make_ready(self, train: Train, due_ms: int) -> None:
        waiting = self._neighbours[LineId(train.service.origin or "")].waiting
        if train.due_ms == due_ms and train.rake is None and train not in waiting:
            waiting.append(train)

    def _place(self, train: Train) -> Refusal | None:
        world, service = self._world, train.service
        track = world.layout.plan.tracks[TrackId(service.on or "")]
        edge = track.leaving(NodeId(service.facing or "")).reversed
        short_m = min(STOP_SHORT_M + world.roads.stopping_points.get(edge, 0), track.length_m / 2)
        if track.length_m >= service.length_m:
            short_m = min(short_m, max((track.length_m - service.length_m) / 2, 0.1))
        rake = world.traffic.lay(train.number, edge, track.length_m - short_m, service.length_m)
        if rake is None:
            return Refusal(NoRoomForTrain(train.number, track.id))
        if refusal := in_the_way(world, rake):
            return refusal
        train.rake, rake.crew, train.parked = rake, train, True
        train.called_at = [track.receiving] if track.receiving else []
        world.traffic.add(rake)
        return None


SPOKEN = {
    Word.CALL: text("Where are you?"),
    Word.WITHDRAW: text("Your orders are withdrawn. Stop at the next signal."),
    Word.START: text("You may leave."),
    Word.REVERSE: text("Change ends."),
    Word.STOP: text("Stop at once!"),
    Word.GO_ON: text("You may go on, obeying the signals."),
    Word.CONFIRM: text("That is right."),
    Word.CORRECT: text("That is not right. I will read it again."),
}


def awaits_word(train: Train) -> bool:
    """Whether a train stands where no signal holds it, so that only the dirigente's word moves it."""
    post = train.post_at_hand()
    return train.body.at_rest and (train.overran is not None or (train.parked if post is None else post.signal is None))


def _out_of_reach(number: TrainId) -> Refusal:
    return Refusal(TrainOutOfReach(number))
