"""The dirigente of the next station along one line track."""

from collections.abc import Iterator
from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.block import FromLine, Instrument
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.timetable import Service, TrainId
from signalbox.layout.model.track import MAIN_KINDS, BlockKind, NodeId, SignalKind, Traffic
from signalbox.railway.causes import (
    BlockStillOut,
    NoLineClearToCancel,
    NoTrainToSend,
    TrainComesFromThere,
    TrainGoesElsewhere,
)
from signalbox.railway.commands import ASKING, GIVING, NO_TRAIN, Formula, SendDispatch
from signalbox.railway.events import Call, TrainEntered
from signalbox.railway.field.motion import Motion
from signalbox.railway.field.rake import Rake, Span
from signalbox.railway.orders import Order, OrderKind
from signalbox.railway.people.dispatches import Book, Dispatch
from signalbox.railway.trains.driver import Post, post_between
from signalbox.railway.trains.train import Train, trains_present
from signalbox.railway.world import World


class Neighbour:
    def __init__(self, world: World, line: Line, trains: dict[TrainId, Train], book: Book) -> None:
        self._world = world
        self._trains = trains
        self._book = book
        self.line = line
        self.waiting: list[Train] = []
        """Its trains that are ready to leave for us."""
        self.offering = False
        self.granted: Dispatch | None = None
        """Its via libera for a train of ours that has not yet gone."""
        self.received: Dispatch | None = None
        """Ours, for a train of its own."""
        self.asked_for: TrainId | None = None
        self.awaits_giunto: TrainId | None = None
        """Its last train, sent by telephone, of whose arrival we have not told it."""
        self.holding = False
        """It has confirmed that it keeps its trains back, for a shunt."""
        self.line_blocked = False
        """We have told it of an obstacle or of works on the line, so it sends nothing, whatever else it holds."""
        self.considering: list[SendDispatch] = []
        self._block_out = False
        self._declared_out = False
        self._asked_giunto = False

    @property
    def party(self) -> Text:
        return text("DM of {station}", station=self.line.neighbour)

    @property
    def by_telephone(self) -> bool:
        return self.line.block is BlockKind.TELEPHONE or self._declared_out or self._block_unusable()

    @property
    def wrong_line_in(self) -> bool:
        """Whether its trains come to us on this track against the way it is signalled."""
        return self.line.traffic is Traffic.OUT

    def _block_unusable(self) -> bool:
        return self._world.plant.block.failed(self.line.id) or self.line.id in self._world.plant.wires.miscounted

    def rakes_on_line(self) -> list[Rake]:
        on_track = self._world.traffic.on_track
        return list(dict.fromkeys(rake for edge in self.line.edges for rake in on_track.get(edge.track, ())))

    def has_arrived_here(self, number: TrainId) -> bool:
        """Whether a train from this neighbour is off the line, complete."""
        train = self._trains[number]
        return train.rake is not None and train.rake not in self.rakes_on_line()

    def line_clear_for(self, number: TrainId) -> Dispatch | None:
        granted = self.granted
        valid = granted and granted.train == number and (granted.after is None or self.has_arrived_here(granted.after))
        return granted if valid else None

    def update(self) -> bool:
        """Do what the situation calls for, and say whether anything changed."""
        block, name = self._world.plant.block, self.line.id
        if self._block_out != self._block_unusable() and self.line.block is not BlockKind.TELEPHONE:
            self._block_out = not self._block_out
            if not self._declared_out:
                self._send(Formula.BLOCK_OUT if self._block_out else Formula.BLOCK_RESTORED, NO_TRAIN)
        instrument = block.instruments.get(name)
        if (
            instrument in (Instrument.ASKED, Instrument.OCCUPIED_OUT)
            and not block.failed(name)
            and not self.rakes_on_line()
        ):
            if instrument is Instrument.OCCUPIED_OUT:
                return block.receive(name, FromLine.RELEASES)
            if not (self.offering or self.received):
                return block.receive(name, FromLine.CONSENTS)
        ours = self._trains[TrainId(self.granted.train)] if self.granted else None
        if ours and (ours.left_by or ours.rake in self.rakes_on_line()):
            self.granted = None
        return bool(self.waiting) and self._try_to_send(self.waiting[0])

    def train_arrived_there(self, number: TrainId) -> None:
        if self.by_telephone or self.line.illegal:
            self._send(Formula.ARRIVED, number)

    def warn_of_recovery(self, service: Service) -> None:
        self._say(
            text(
                "Train {train} may make up as much as {minutes:g} minutes on its booked time.",
                train=service.number,
                minutes=service.recovers_min,
            )
        )

    # Dispatches

    def hear(self, message: SendDispatch) -> Refusal | None:
        if refusal := self._out_of_place(message):
            return refusal
        dispatch = self._book.write(self.party, self.line.id, True, message.formula, message.train, message.after)
        match message.formula:
            case Formula.GIVE_LINE | Formula.GIVE_WRONG_LINE:
                self.received, self.awaits_giunto = dispatch, None
                self.waiting.sort(key=lambda train: train.number != message.train)
            case Formula.CANCEL_LINE if self.granted and self.granted.train == message.train:
                self.granted = None
            case Formula.CANCEL_LINE:
                self.received, self.offering = None, False
            case Formula.ARRIVED:
                self.awaits_giunto = None if self.awaits_giunto == message.train else self.awaits_giunto
            case Formula.BLOCK_OUT | Formula.BLOCK_RESTORED:
                self._declared_out = message.formula is Formula.BLOCK_OUT and not self._block_out
            case Formula.LINE_BLOCKED | Formula.LINE_FREE:
                self.line_blocked = message.formula is Formula.LINE_BLOCKED
            case Formula.RELEASE_TRAINS:
                self.holding = False
            case _:
                self.considering.append(message)
                self._world.clock.after(self._world.timings.reply_s, partial(self._answer, message))
        return None

    def _out_of_place(self, message: SendDispatch) -> Refusal | None:
        station = self.line.neighbour
        if message.formula in GIVING and message.train not in (train.number for train in self.waiting):
            return Refusal(NoTrainToSend(station, message.train))
        held = (held for held in (self.granted, self.received) if held and held.train == message.train)
        if message.formula is Formula.CANCEL_LINE and not any(held):
            return Refusal(NoLineClearToCancel(message.train))
        if message.formula in ASKING and (
            message.train == message.after or any(t.number == message.train for t in self.waiting)
        ):
            return Refusal(TrainComesFromThere(station, message.train))
        if message.formula in ASKING and not self._could_come(self._trains[message.train]):
            return Refusal(TrainGoesElsewhere(station, message.train))
        if message.formula is Formula.BLOCK_RESTORED and self._block_unusable():
            return Refusal(BlockStillOut(station))
        return None

    def _could_come(self, train: Train) -> bool:
        """Either track of a double line leads here."""
        bound_for = self._world.layout.plan.line_ends.get(NodeId(train.service.to or ""))
        return train.left_by is None and (bound_for is None or bound_for.to == self.line.neighbour)

    def _answer(self, message: SendDispatch) -> None:
        self.considering.remove(message)
        if message.formula in ASKING:
            self._answer_request(message)
        elif message.formula is Formula.HOLD_TRAINS:
            coming = any(span.edge.reversed in self.line.edges for rake in self.rakes_on_line() for span in rake.body)
            if coming or self.offering:
                self._say(text("I cannot confirm that: a train has already left for you."))
            else:
                self.holding = True
                self._send(Formula.HOLD_TRAINS, NO_TRAIN)
        elif self._trains[message.train].left_by == self.line.id:
            self._send(Formula.ARRIVED, message.train)
        else:
            self._say(text("Train {train} has not arrived here.", train=message.train))

    def _answer_request(self, message: SendDispatch) -> None:
        coming = self._trains[message.after].rake if message.after else None
        promised = self.received.train != message.after if self.received else self.offering
        other = self.granted is not None and self.granted.train != message.train
        wrong_line = message.formula is Formula.ASK_WRONG_LINE
        if wrong_line != self.line.illegal:
            words = (
                text("That track is the illegal one.")
                if self.line.illegal
                else text("That track is not the illegal one.")
            )
            self._say(text("I cannot give via libera for train {train}. {why}", train=message.train, why=words))
        elif promised or other or self.line_blocked or any(rake is not coming for rake in self.rakes_on_line()):
            self._say(
                text(
                    "I cannot give via libera for train {train}. {why}",
                    train=message.train,
                    why=text("The line is not free."),
                )
            )
        else:
            formula = Formula.GIVE_WRONG_LINE if wrong_line else Formula.GIVE_LINE
            if self._world.mishears(self.line.id):
                self._send(formula, _garbled(message.train), message.after)
            else:
                self.granted = self._send(formula, message.train, message.after)

    def _send(self, formula: Formula, train: TrainId, after: TrainId | None = None) -> Dispatch:
        return self._book.write(self.party, self.line.id, False, formula, train, after)

    def _say(self, words: Text) -> None:
        self._world.journal.add(Call(self.party, words))

    # Sending its own trains

    def _try_to_send(self, train: Train) -> bool:
        world, name = self._world, self.line.id
        was_offering = self.offering
        self.offering = not self.line_blocked and self._has_consent(train) and self._line_points_are_safe()
        if not self.offering:
            return was_offering
        sections = self.line.sections[Direction.OUT] if self.wrong_line_in else self.line.sections[Direction.IN][:1]
        crossings = [crossing for section in sections for crossing in section.crossings]
        waited = world.plant.block.direction(name) is Direction.IN and set(crossings) <= set(world.field.barriers_due())
        if (waited or not crossings) and self._enter(train):
            train.driver.orders.careful_at |= set(crossings) - world.plant.wires.shut
            self.waiting.pop(0)
            self.awaits_giunto, self._asked_giunto = train.number if self.received else None, False
            self.offering, self.received, self.asked_for = False, None, None
            return True
        if not was_offering:
            world.journal.note_news()
        return not was_offering

    def _has_consent(self, train: Train) -> bool:
        if received := self.received:
            # On our word it sends the train whatever may be on the line: that is our responsibility.
            after = self._trains[received.after] if received.after else None
            return received.train == train.number and (after is None or after.left_by == self.line.id)
        if self._line_in_use():
            return False
        if self.by_telephone or self.wrong_line_in:
            if not self.rakes_on_line():
                self._ask_for(train)
            return False
        block = self._world.plant.block
        if block.receive(self.line.id, FromLine.ASKS):
            self._say(text("I ask for block consent for train {train}.", train=train.number))
        return block.instruments.get(self.line.id, Instrument.GIVEN) is Instrument.GIVEN

    def _ask_for(self, train: Train) -> None:
        if self.awaits_giunto and not self._asked_giunto:
            self._asked_giunto = True
            self._send(Formula.ASK_ARRIVED, self.awaits_giunto)
        elif not self.awaits_giunto and self.asked_for != train.number:
            self.asked_for = train.number
            self._send(Formula.ASK_WRONG_LINE if self.wrong_line_in else Formula.ASK_LINE, train.number)

    def _line_in_use(self) -> bool:
        world, line = self._world, self.line
        first = {edge.track for edge in line.sections[Direction.IN][0].edges}
        outward = set(line.edges)
        for rake in self.rakes_on_line():
            if rake.crew is None or any(span.edge in outward or span.edge.track in first for span in rake.body):
                return True
        if self.granted or self.holding or any(self.bound_for_line()):
            return True
        if self.offering or world.plant.block.instruments.get(line.id) is Instrument.GIVEN:
            return False
        ours = (state for state in world.plant.routes.values() if state.route.line == line.id and state.passage is None)
        return any(state.locked or not any(world.plant.locking.before_path_locks(state)) for state in ours)

    def bound_for_line(self) -> Iterator[Train]:
        """Our trains that are already on their way to this line, or hold an order that lets them come."""
        for train in trains_present(self._world):
            under_way = not train.body.wrecked and (train.driver.may_pass or not train.parked)
            if under_way and self._has_the_road(train):
                yield train

    def _has_the_road(self, train: Train) -> bool:
        before = train.body.head.edge
        for step, _ in self._world.traffic.road(train.body):
            post = post_between(self._world, before, step.edge)
            if post and not self._may_pass(train, post):
                return False
            if step.edge in self.line.edges or step.edge.end == NodeId(self.line.id):
                return True
            before = step.edge
        return False

    def _may_pass(self, train: Train, post: Post) -> bool:
        if post.signal is None:
            return train.driver.started or bool(train.driver.may_pass)
        if post.signal.kind is SignalKind.BLOCK:
            return True  # It has left the station's own signals behind, and is committed to the line.
        return post.signal.id in train.driver.may_pass or self._world.plant.signals.aspect(post.signal.id).proceed

    def _line_points_are_safe(self) -> bool:
        plant, field = self._world.plant, self._world.field
        needed = (points for section in self.line.sections[Direction.OUT] for points in section.points)
        return all(plant.points.detected(points) is lie or field.clamps.get(points) is lie for points, lie in needed)

    def _enter(self, train: Train) -> bool:
        world = self._world
        edge = world.layout.plan.leaving[NodeId(self.line.id)][0]
        signal = world.layout.plan.signal_at(edge, *MAIN_KINDS)
        if signal and not self.received and not world.plant.signals.aspect(signal.id).proceed:
            return False
        now_ms = world.clock.now_ms
        span = Span(edge, 0, world.layout.plan.length_m([edge]))
        train.rake = rake = Rake(train.number, train.service.length_m, [span], Motion(now_ms, 0, 1, 0, 1), train)
        if self.received:
            train.driver.orders.in_force.append(Order(OrderKind.DISPATCH, str(self.received.number)))
        for slowdown in world.lineside.slowdowns.values():
            # It hears of those on its own line, and gives its trains their M.3.
            if not self.line.tracks.isdisjoint(world.layout.plan.circuits[slowdown.circuit]):
                train.driver.orders.slow_kmh[slowdown.circuit] = slowdown.kmh
        if signal:
            train.driver.read(signal)
        speed = train.outlook().fastest_at(0)
        rake.motion = Motion(now_ms, 0, speed, 0, speed)
        world.traffic.add(rake)
        world.journal.note_news()
        world.journal.add(TrainEntered(train.number, self.line.id))
        return True


def _garbled(number: TrainId) -> TrainId:
    """A train's number with its last two figures changed round, or one too many."""
    swapped = number[:-2] + number[-2:][::-1]
    return TrainId(swapped if swapped != number else f"{number}1")
