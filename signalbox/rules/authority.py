"""Any leave to move. It has a holder, and an extent from where he really stands."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import Edge, Signal, SignalKind
from signalbox.layout.stretches import MeasuredRoute
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.orders import Order, OrderKind
from signalbox.railway.shunt_schema import Request
from signalbox.railway.shunting.exposure import Exposure
from signalbox.railway.shunting.job import Stage
from signalbox.railway.shunting.shunt import GoAhead, Shunt
from signalbox.railway.trains.driver import Means
from signalbox.railway.trains.train import Train


@dataclass(slots=True, eq=False, kw_only=True)
class Authority:
    holder: Train | Shunt | None
    """None while a signal shows with nobody before it."""
    given_ms: int
    inherited: bool = False
    """The desk did not give it: a block signal, the next station or an earlier dirigente did."""
    entered: bool = False
    """Its holder is past the place at which he could have been held."""
    withdrawn: bool = False
    """It has been taken back, and lasts only because its holder is not yet known to have stopped."""
    ended_ms: int | None = None

    @property
    def name(self) -> str:
        return (
            "-" if self.holder is None else self.holder.number if isinstance(self.holder, Train) else self.holder.name
        )

    @property
    def rake(self) -> Rake | None:
        return self.holder.rake if self.holder else None

    @property
    def about(self) -> Hashable:
        """However often it is given again, a mistake in it is one mistake."""
        raise NotImplementedError

    @property
    def can_wait(self) -> bool:
        """Whether what it lacks may be made good until its holder gets to the signal."""
        return False

    def is_past_recall(self, now_ms: int, braking: float) -> bool:
        """Whether its holder is running to a clear signal at which he could no longer be stopped."""
        return False


@dataclass(slots=True, eq=False, kw_only=True)
class RouteAuthority(Authority):
    """Over one stretch of track: from a signal, or from wherever a train stands, to the next place that can hold it."""

    means: Means
    signal: Signal | None
    extent: MeasuredRoute
    off_route: bool = False
    """The points lay for no route of the control table."""
    state: RouteState | None = None
    """The plant's route, if that is what gives it."""
    showing: bool = False
    """The plant finds every condition met."""
    strayed: bool = False
    """Points have turned its shunt out of it."""
    has_stood: bool = False
    """Its train has come to a stand on the last section, so its zona di uscita has done its work."""

    @property
    def route(self) -> Route:
        return self.extent.route

    @property
    def origin(self) -> Edge:
        return self.route.path[0]

    @property
    def about(self) -> Hashable:
        return self.holder, self.origin

    @property
    def place(self) -> str:
        return self.signal.id if self.signal else self.route.origin

    @property
    def train(self) -> Train | None:
        return self.holder if isinstance(self.holder, Train) else None

    @property
    def for_a_shunt(self) -> bool:
        return self.route.kind is RouteKind.SHUNT

    @property
    def by_hand(self) -> bool:
        return self.means not in (Means.SIGNAL, Means.DISPATCH)

    @property
    def proved(self) -> bool:
        """The plant vouches for it. On a track with no starter the word only stands in for the aspect."""
        return not self.by_hand or (self.means is Means.WORD and self.showing)

    @property
    def can_wait(self) -> bool:
        return not self.by_hand

    @property
    def live(self) -> bool:
        """Someone may move on it. A route whose signal has yet to clear is only prepared."""
        return self.by_hand or self.showing or self.entered or self.withdrawn

    @property
    def head(self) -> int:
        """The step that its holder's head is on: -1 before the first, and their number past the last."""
        rake, extent = self.rake, self.extent
        if not (self.entered and rake and rake.body):
            return -1
        return extent.index.get(rake.head.edge, len(extent.steps))

    @property
    def tail(self) -> int:
        rake = self.rake
        return self.extent.index.get(rake.body[0].edge, -1) if self.entered and rake and rake.body else -1

    def is_past_recall(self, now_ms: int, braking: float) -> bool:
        train = self.train
        if not (self.showing and train and train.moving):
            return False
        away_m = next((metres for post, metres in train.posts_ahead() if post.edge == self.origin), math.inf)
        return train.body.speed(now_ms) ** 2 / (2 * braking) > away_m

    def head_m(self, now_ms: int) -> float:
        """From the start of the extent. A holder who has yet to enter it counts as standing there."""
        rake, extent = self.rake, self.extent
        if rake and self.entered:
            for span in rake.body:
                if span.edge in extent.index:
                    return extent.starts_m[extent.index[span.edge]] + rake.head_m(now_ms) - span.start_m
        return 0

    def orders(self) -> list[Order]:
        """Those that bind its train over it."""
        train = self.train
        if train is None:
            return []
        held, signal = train.driver.orders, self.signal
        own = held.at(signal.id if signal else None, carried=self.entered)
        if self.entered or not (train.last_post or (signal and signal.kind is SignalKind.BLOCK)):
            return own
        # What it has been told of the line goes with it from signal to signal. Marcia a vista is ordered for each.
        return [o for o in held.at(signal.id if signal else None) if o.kind is not OrderKind.ON_SIGHT or o in own]


@dataclass(slots=True, eq=False, kw_only=True)
class ShuntAuthority(Authority):
    """A shunt's authorisation, over every move that is left of its request."""

    shunt: Shunt
    go_ahead: GoAhead
    stages: list[Stage] = field(default_factory=list)
    """Less what it has cleared. None are left once it has finished, or is known to be suspended."""
    lines: list[Line] = field(default_factory=list)
    """Those toward which it is past the protected point, or is running past it with nothing to stop it."""
    stands_at: Hashable = None
    """How far it had got when `stages` were worked out."""
    exposures: dict[Hashable, list[Exposure]] = field(default_factory=dict)
    """How each of the stages stands to a train's route, kept for as long as they do."""

    @property
    def about(self) -> Hashable:
        return self.shunt, self.go_ahead.task

    @property
    def request(self) -> Request:
        return self.go_ahead.task.request
