"""`on-sight`, `track-clear` and `simultaneous`: what else may be on the road of a train authorised by hand."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import SignalKind
from signalbox.layout.table.conflicts import Claim, claim_of, conflict_between
from signalbox.layout.table.route import RouteKind
from signalbox.railway.orders import OrderKind
from signalbox.railway.trains.driver import legs_of
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import Authority, Means
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach


class OnSight(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        train, form = authority.train, authority.form
        if train is None or authority.means is Means.CALLING_ON or self._proved_by_the_plant(authority):
            return
        ordered = {*train.driver.on_sight_for, *(form.values(OrderKind.ON_SIGHT) if form else ())}
        at_block_signal = authority.signal is not None and authority.signal.kind is SignalKind.BLOCK
        if at_block_signal and form and form.values(OrderKind.NO_LINE_CLEAR):
            return  # That item is itself an order to run on sight, as far as the next signal.
        if ordered.isdisjoint(legs_of(self.railway.world, authority.signal)):
            values = {"train": train.number, "place": authority.place}
            if form and form.values(OrderKind.ON_SIGHT):
                message = text(
                    "Train {train} was authorised past {place} with marcia a vista ordered on the wrong route.",
                    **values,
                )
            else:
                message = text("Train {train} was authorised past {place} without marcia a vista at 30 km/h.", **values)
            yield Breach("on-sight", authority.about, message)

    def _proved_by_the_plant(self, authority: Authority) -> bool:
        """A departure from a track with no starter is an ordinary one when its route has every condition."""
        state = self.plant.routes.get(authority.route.id) if authority.route else None
        return authority.signal is None and state is not None and state.phase is Phase.SIGNAL_CLEAR


class TrackClear(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        own = authority.train.rake if authority.train else None
        for edge in authority.route.path[max(authority.edges_covered(), default=0) :] if authority.route else ():
            values = {"train": authority.number, "circuit": self.plan.circuit(edge)}
            others = [rake for rake in self.railway.traffic.on_track.get(edge.track, ()) if rake is not own]
            if known := next((rake for rake in others if rake.name), None):
                message = text(
                    "Train {train} was sent onto circuit {circuit}, where {other} stood.", other=known.name, **values
                )
            elif others and edge.track in self.railway.staff.reports.obstructed:
                message = text(
                    "Train {train} was sent onto circuit {circuit}, where vehicles had been reported.", **values
                )
            else:
                continue
            yield Breach("track-clear", authority.about, message)


class Simultaneous(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        return self._clashes(authority)

    def settled(self) -> Iterator[Breach]:
        """The second move may be a signalled one, set after the order was given."""
        for authority in self.desk.outstanding:
            yield from self._clashes(authority)

    def _clashes(self, authority: Authority) -> Iterator[Breach]:
        ours = self.desk.claim(authority)
        for theirs, train in self._other_moves(authority) if ours else ():
            if ours and (conflict := conflict_between(self.plan, ours, theirs)):
                about = frozenset({(authority.train, ours.route.id), (train, theirs.route.id)})
                yield Breach("simultaneous", about, _message(authority, ours, theirs, conflict.reason))

    def _other_moves(self, authority: Authority) -> Iterator[tuple[Claim, Train | None]]:
        for other in self.desk.outstanding:
            if other.train is not authority.train and (claim := self.desk.claim(other)):
                yield claim, other.train
        by_hand = {other.route.id for other in self.desk.outstanding if other.route}
        for state in self.plant.routes.values():
            if state.route.id in by_hand or state.route.kind is RouteKind.SHUNT:
                continue
            train = self.desk.train_on(state.route) if state.phase is Phase.ENTERED else None
            running = train is not None and train is not authority.train and not train.body.at_rest
            if running or state.phase is Phase.SIGNAL_CLEAR:
                yield claim_of(self.plan, state.route, state.first_edge, state.zone_held), None


def _message(authority: Authority, ours: Claim, theirs: Claim, reason: Text) -> Text:
    return text(
        "Train {train} held an authority over route {route} while a move was allowed over route {other}: {why}.",
        train=authority.number,
        route=ours.route.id,
        other=theirs.route.id,
        why=reason,
    )
