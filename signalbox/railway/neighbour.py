"""The dirigente of the next station along one line track."""

from collections.abc import Iterator
from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.block import FromLine, Instrument
from signalbox.interlocking.commands import Refusal
from signalbox.layout.lines import Direction, Line
from signalbox.layout.model import MAIN_KINDS, BlockKind, NodeId
from signalbox.railway.commands import Formula, SendDispatch
from signalbox.railway.dispatches import Dispatch
from signalbox.railway.driver import Post, post_between
from signalbox.railway.events import Call, TrainEntered
from signalbox.railway.motion import Motion
from signalbox.railway.rake import Rake, Span
from signalbox.railway.train import Train
from signalbox.railway.world import World

REPLY_S = 10


class Neighbour:
    def __init__(
        self, world: World, line: Line, trains: dict[str, Train], book: list[Dispatch], first_number: int
    ) -> None:
        self._world = world
        self._trains = trains
        self._book = book
        self._first_number = first_number
        self.line = line
        self.waiting: list[Train] = []
        """Its trains that are ready to leave for us."""
        self.offering = False
        self.granted: Dispatch | None = None
        """Its via libera for a train of ours that has not yet gone."""
        self.received: Dispatch | None = None
        """Ours, for a train of its own."""
        self.asked_for: str | None = None
        self.last_sent: Train | None = None

    @property
    def party(self) -> Text:
        return text("DM of {station}", station=self.line.neighbour)

    @property
    def by_telephone(self) -> bool:
        plant, line = self._world.plant, self.line
        return line.block is BlockKind.TELEPHONE or plant.block.failed(line.id) or line.id in plant.wires.miscounted

    def rakes_on_line(self) -> list[Rake]:
        on_track = self._world.traffic.on_track
        return list(dict.fromkeys(rake for edge in self.line.edges for rake in on_track.get(edge.track, ())))

    def has_arrived_here(self, number: str) -> bool:
        """Whether a train from this neighbour is off the line, complete."""
        train = self._trains[number]
        return train.rake is not None and train.rake not in self.rakes_on_line()

    def line_clear_for(self, number: str) -> Dispatch | None:
        granted = self.granted
        valid = granted and granted.train == number and (granted.after is None or self.has_arrived_here(granted.after))
        return granted if valid else None

    def update(self) -> bool:
        """Do what the situation calls for, and say whether anything changed."""
        block, name = self._world.plant.block, self.line.id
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
        if self.granted and self._trains[self.granted.train].rake in self.rakes_on_line():
            self.granted = None
        return bool(self.waiting) and self._try_to_send(self.waiting[0])

    def train_arrived_there(self, number: str) -> None:
        if self.by_telephone:
            self._send(Formula.ARRIVED, number)

    # Dispatches

    def hear(self, message: SendDispatch) -> Refusal | None:
        if message.formula is Formula.GIVE_LINE and message.train not in (train.number for train in self.waiting):
            return Refusal(
                text("{station} has no train {train} to send.", station=self.line.neighbour, train=message.train)
            )
        held = (held for held in (self.granted, self.received) if held and held.train == message.train)
        if message.formula is Formula.CANCEL_LINE and not any(held):
            return Refusal(text("No via libera stands for train {train}.", train=message.train))
        dispatch = self._write(True, message.formula, message.train, message.after)
        if message.formula is Formula.GIVE_LINE:
            self.received = dispatch
            self.waiting.sort(key=lambda train: train.number != message.train)
        elif message.formula is Formula.CANCEL_LINE:
            if self.granted and self.granted.train == message.train:
                self.granted = None
            else:
                self.received, self.offering = None, False
        elif message.formula is not Formula.ARRIVED:
            self._world.clock.after(REPLY_S, partial(self._answer, message))
        return None

    def _answer(self, message: SendDispatch) -> None:
        train = self._trains[message.train]
        if message.formula is Formula.ASK_ARRIVED:
            if train.left_by == self.line.id:
                self._send(Formula.ARRIVED, message.train)
            else:
                self._say(text("Train {train} has not arrived here.", train=message.train))
            return
        coming = self._trains[message.after].rake if message.after else None
        promised = self.received is not None and self.received.train != message.after
        other = self.granted is not None and self.granted.train != message.train
        if (
            promised
            or other
            or any(rake is not coming for rake in self.rakes_on_line())
            or (self.offering and not self.received)
        ):
            self._say(text("I cannot give via libera for train {train}: the line is not free.", train=message.train))
        else:
            self.granted = self._send(Formula.GIVE_LINE, message.train, message.after)

    def _write(self, sent: bool, formula: Formula, train: str, after: str | None) -> Dispatch:
        theirs = self._first_number + sum(1 for dispatch in self._book if dispatch.line == self.line.id)
        dispatch = Dispatch(
            self._world.clock.now_ms, self.line.id, sent, formula, train, after, len(self._book) + 1, theirs
        )
        self._book.append(dispatch)
        words = text("Dispatch no. {number}: {words}", number=dispatch.number, words=dispatch.words)
        self._world.journal.add(Call(self.party, words, incoming=not sent))
        return dispatch

    def _send(self, formula: Formula, train: str, after: str | None = None) -> Dispatch:
        return self._write(False, formula, train, after)

    def _say(self, words: Text) -> None:
        self._world.journal.add(Call(self.party, words))

    # Sending its own trains

    def _try_to_send(self, train: Train) -> bool:
        world, name = self._world, self.line.id
        was_offering = self.offering
        self.offering = self._has_consent(train) and self._line_points_are_safe()
        if not self.offering:
            return was_offering
        crossings = self.line.sections[Direction.IN][0].crossings
        waited = world.plant.block.direction(name) is Direction.IN and set(crossings) <= set(world.field.barriers_due())
        if (waited or not crossings) and self._enter(train):
            train.driver.careful_at |= {crossing for crossing in crossings if crossing not in world.plant.wires.shut}
            self.waiting.pop(0)
            self.offering, self.received, self.asked_for, self.last_sent = False, None, None, train
            return True
        return not was_offering

    def _has_consent(self, train: Train) -> bool:
        if received := self.received:
            # On our word it sends the train whatever may be on the line: that is our responsibility.
            after = self._trains[received.after] if received.after else None
            return received.train == train.number and (after is None or after.left_by == self.line.id)
        if self._line_in_use():
            return False
        if self.by_telephone:
            if self.asked_for != train.number and not self.rakes_on_line():
                self.asked_for = train.number
                self._send(Formula.ASK_LINE, train.number)
            return False
        block = self._world.plant.block
        if block.receive(self.line.id, FromLine.ASKS):
            self._say(text("I ask for block consent for train {train}.", train=train.number))
        return block.instruments.get(self.line.id, Instrument.GIVEN) is Instrument.GIVEN

    def _line_in_use(self) -> bool:
        world, line = self._world, self.line
        first = {edge.track for edge in line.sections[Direction.IN][0].edges}
        outward = set(line.edges)
        for rake in self.rakes_on_line():
            if rake.crew is None or any(span.edge in outward or span.edge.track in first for span in rake.body):
                return True
        if self.granted or any(self.bound_for_line()):
            return True
        if self.offering or world.plant.block.instruments.get(line.id) is Instrument.GIVEN:
            return False
        ours = (state for state in world.plant.routes.values() if state.route.line == line.id and state.passage is None)
        return any(state.locked or not any(world.plant.locking.before_path_locks(state)) for state in ours)

    def bound_for_line(self) -> Iterator[Train]:
        """Our trains that are already on their way to this line, or hold an order that lets them come."""
        for train in self._trains.values():
            under_way = train.present and not train.body.wrecked and (train.driver.may_pass or not train.parked)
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
        return post.signal.id in train.driver.may_pass or self._world.plant.signals.aspect(post.signal.id).proceed

    def _line_points_are_safe(self) -> bool:
        plant, field = self._world.plant, self._world.field
        needed = self.line.sections[Direction.IN][0].points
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
        train.driver.ignores_block = self.received is not None
        if signal:
            train.driver.read(signal)
        speed = train.outlook().fastest_at(0)
        rake.motion = Motion(now_ms, 0, speed, 0, speed)
        world.traffic.add(rake)
        world.journal.add(TrainEntered(train.number, self.line.id))
        return True
