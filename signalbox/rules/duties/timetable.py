"""`planned-track`, `route-timely` and `not-early`: keeping to the timetable."""

from collections.abc import Iterator
from functools import cached_property

from signalbox.i18n import text
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import SignalId, SignalKind
from signalbox.railway.clock import clock_face
from signalbox.railway.commands import Command, TellDriver, Word
from signalbox.railway.events import Event, PostPassed, TrainStopped
from signalbox.railway.fleet import awaits_word
from signalbox.railway.shunting.shunt import Status
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.patience import Patience
from signalbox.rules.rule import RuleId, Severity

OTHER_TRAIN_DUE_MS = 600_000


class PlannedTrack(Duty):
    def happened(self, event: Event) -> Iterator[Breach]:
        if isinstance(event, TrainStopped):
            yield from self._used(self.desk.trains[event.train], event.track)
        elif isinstance(event, PostPassed) and (train := self.desk.trains[event.train]).present and not train.called_at:
            for span in train.body.body[-2:-1]:
                if track := self.plan.receiving(span.edge):
                    yield from self._used(train, track)

    def _used(self, train: Train, track: str) -> Iterator[Breach]:
        service = train.service
        if service.track is None or service.origin is None or len(train.called_at) > 1:
            return
        values = {"train": train.number, "track": track}
        stops = service.depart is not None or service.to is None
        if stops and self._has_platform(service.track) and not self._has_platform(track):
            yield Breach(
                RuleId.PLANNED_TRACK,
                train,
                text("Stopping train {train} was put on track {track}, which has no platform.", **values),
            )
        elif track != (planned := self.desk.planned_track(train)):
            message = text(
                "Train {train} was put on track {track}, not {planned}, with no announcement.",
                planned=planned,
                **values,
            )
            yield Breach(RuleId.PLANNED_TRACK, train, message)

    def _has_platform(self, name: str) -> bool:
        return any(track.platform for track in self.plan.tracks.values() if track.receiving == name)


class TrackLongEnough(Duty):
    """An arrival ends past where its train stops (RCT 4.2), and one that does not fit leaves its tail on the points."""

    def happened(self, event: Event) -> Iterator[Breach]:
        if not isinstance(event, TrainStopped) or self.desk.fault_suspected:
            return
        train = self.desk.trains[event.train]
        length_m, home = train.service.length_m, train.last_post
        if self.plan.holds(event.track, length_m) or home is None or home.signal is None:
            return
        if home.signal.kind is SignalKind.HOME and self._had_a_choice(train, home.signal.id):
            message = text(
                "Train {train}, {metres} m long, was brought to a stand on track {track}, which holds {room} m.",
                train=train.number,
                metres=round(length_m),
                track=event.track,
                room=round(self.plan.receiving_m[event.track]),
            )
            yield Breach(RuleId.PLANNED_TRACK, (train, event.track), message, Severity.SERIOUS)

    def _had_a_choice(self, train: Train, home: SignalId) -> bool:
        """It could have waited outside until it could run through, or there was a free track for it."""
        service, leads_to = train.service, self.desk.roads.leads_to
        exits = [service.to] if service.to else self.plan.line_ends
        if not train.stop_booked and any(leads_to(train.body.head.edge, end) for end in exits):
            return True
        platforms = {track.receiving for track in self.plan.tracks.values() if track.platform}
        return any(
            self.plan.holds(route.track, service.length_m)
            and (route.track in platforms or service.track not in platforms)
            and all(rake is train.body for rake in self.desk.rakes_on(route.path))
            for route in self.desk.table.of_signal.get(home, ())
            if route.track
        )


class RouteTimely(Duty):
    @cached_property
    def _patience(self) -> Patience[Train]:
        return Patience(self.desk.clock, self.figures.held_train_s)

    def settled(self) -> Iterator[Breach]:
        held = (train for train in self.desk.present if self._held(train) and not self._has_cause(train))
        for train, _ in self._patience.overdue(held):
            yield Breach(
                RuleId.ROUTE_TIMELY,
                train,
                text("Train {train} was held for minutes with nothing in its way.", train=train.number),
            )

    def _held(self, train: Train) -> bool:
        """A train with no timetable has no time to leave at, but it is still owed its arrival."""
        halt = train.halt
        if train.held:
            return train.standing_since_ms is not None
        if not (train.present and train.standing_since_ms is not None and halt and halt.why is Wait.POST and halt.post):
            return False
        kind = halt.post.signal.kind if halt.post.signal else None
        return kind is not SignalKind.BLOCK and (train.timetabled or (kind is SignalKind.HOME and not train.parked))

    def _has_cause(self, train: Train) -> bool:
        """Generous on purpose: anything else going on in the station is cause enough."""
        desk = self.desk
        if desk.fault_suspected or desk.clamps or desk.errands or desk.blockages or train.body.wrecked:
            return True
        by_hand = any(self.plant.points.levers.values())
        if by_hand or any(neighbour.granted or neighbour.considering for neighbour in desk.neighbours.values()):
            return True
        if any(shunt.status is not Status.IDLE for shunt in desk.shunts.values()):
            return True
        if any(state.phase is not Phase.SIGNAL_CLEAR for state in self.plant.routes.values()):
            return True
        if any(other is not train and self._in_play(other) for other in (*desk.present, *desk.expected)):
            return True
        told_kmh = train.driver.orders.slow_kmh
        if not all(slowdown.is_among(told_kmh) for slowdown in desk.slowdowns.values()):
            return True
        if train.held:
            return False
        routes = desk.table.starting_at.get(train.halt.post.edge, ()) if train.halt and train.halt.post else ()
        wanted = [route for route in routes if desk.planned_track(train) == route.track] or routes
        return all(any(section.circuit in self.plant.wires.occupied for section in route.sections) for route in wanted)

    def _in_play(self, train: Train) -> bool:
        service = train.service
        if train.present:
            return not (train.body.at_rest and (service.to is None and train.called_at))
        due_ms = 0 if service.at is None else self.desk.clock.ms_at(service.at)
        return due_ms <= self.desk.now_ms + OTHER_TRAIN_DUE_MS


class NotEarly(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        train = (
            self.desk.trains.get(command.train)
            if isinstance(command, TellDriver) and command.word is Word.START
            else None
        )
        if not (train and train.present and train.stop_booked and train.service.depart is not None):
            return
        if awaits_word(train) and not train.called_at:
            return  # The word only lets it on toward its stop.
        if not (train.body.at_rest and train.called_at):
            yield Breach(
                RuleId.NOT_EARLY, train, text("Train {train} was sent past its booked stop.", train=train.number)
            )
        elif self.desk.now_ms < self.desk.clock.ms_at(train.service.depart):
            message = text(
                "Train {train} was sent away before its time, {time}.",
                train=train.number,
                time=clock_face(train.service.depart),
            )
            yield Breach(RuleId.NOT_EARLY, train, message)
