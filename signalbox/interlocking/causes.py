"""Why the plant refuses a button, a lever or a key. A `Hindrance` is a cause too."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.interlocking.keys import Key
from signalbox.layout.model.track import LeverId, LineId, PointsId, RouteId
from signalbox.layout.table.conflicts import Conflict


@dataclass(frozen=True, slots=True)
class NoLever:
    points: LeverId

    @property
    def message(self) -> Text:
        return text("Points {name} are worked by hand, and have no lever on the desk.", name=self.points)


@dataclass(frozen=True, slots=True)
class PointsLocked:
    points: LeverId
    by_route: RouteId

    @property
    def message(self) -> Text:
        return text("Points {name} are locked by route {route}.", name=self.points, route=self.by_route)


@dataclass(frozen=True, slots=True)
class PointsLockedByBlock:
    points: LeverId
    line_caption: str

    @property
    def message(self) -> Text:
        return text(
            "Points {name} are locked while line {line} is set for a train.", name=self.points, line=self.line_caption
        )


@dataclass(frozen=True, slots=True)
class RouteConflicts:
    route: RouteId
    other: RouteId
    conflict: Conflict

    @property
    def message(self) -> Text:
        return text(
            "Route {route} conflicts with route {other}: {why}.",
            route=self.route,
            other=self.other,
            why=self.conflict.reason,
        )


@dataclass(frozen=True, slots=True)
class RouteInUse:
    route: RouteId

    @property
    def message(self) -> Text:
        return text("Route {route} is still locked for the train that is using it.", route=self.route)


@dataclass(frozen=True, slots=True)
class KeyNotFitted:
    key: Key
    target: str

    @property
    def message(self) -> Text:
        return text("This desk has no key {key} for {target}.", key=self.key, target=self.target)


@dataclass(frozen=True, slots=True)
class KeyHasNoSeal:
    key: Key

    @property
    def message(self) -> Text:
        return text("Key {key} has no seal.", key=self.key)


@dataclass(frozen=True, slots=True)
class KeySealed:
    key: Key
    target: str

    @property
    def message(self) -> Text:
        return text("Key {key} {target} is sealed. Break its seal first.", key=self.key, target=self.target)


@dataclass(frozen=True, slots=True)
class NoRouteLocked:
    signal: str

    @property
    def message(self) -> Text:
        return text("No route from signal {signal} is locked.", signal=self.signal)


@dataclass(frozen=True, slots=True)
class TrainOnRoute:
    route: RouteId

    @property
    def message(self) -> Text:
        return text("A train is running over route {route}.", route=self.route)


@dataclass(frozen=True, slots=True)
class ButtonNotPulled:
    route: RouteId

    @property
    def message(self) -> Text:
        return text("Pull the button of route {route} first.", route=self.route)


@dataclass(frozen=True, slots=True)
class NothingLeftLocked:
    origin: str

    @property
    def message(self) -> Text:
        return text("No train has left a route from {origin} locked behind it.", origin=self.origin)


@dataclass(frozen=True, slots=True)
class NoRouteLies:
    signal: str

    @property
    def message(self) -> Text:
        return text("The points do not lie for any free route from signal {signal}.", signal=self.signal)


@dataclass(frozen=True, slots=True)
class PointsLieAgainst:
    points: PointsId
    route: RouteId

    @property
    def message(self) -> Text:
        return text("Points {name} do not lie for route {route}.", name=self.points, route=self.route)


@dataclass(frozen=True, slots=True)
class SignalAlreadyClear:
    signal: str

    @property
    def message(self) -> Text:
        return text("Signal {signal} is clear already.", signal=self.signal)


@dataclass(frozen=True, slots=True)
class NoFlankToWaive:
    points: str

    @property
    def message(self) -> Text:
        return text("Points {name} are the flank of no commanded route.", name=self.points)


@dataclass(frozen=True, slots=True)
class CrossingNotCalled:
    crossing: str

    @property
    def message(self) -> Text:
        return text("Nothing is calling level crossing {name} to shut.", name=self.crossing)


@dataclass(frozen=True, slots=True)
class NoInstrument:
    line: LineId

    @property
    def message(self) -> Text:
        return text("Line {line} has no block instrument.", line=self.line)


@dataclass(frozen=True, slots=True)
class TrainStillOnLine:
    line_caption: str

    @property
    def message(self) -> Text:
        return text("The train has not yet left line {line}.", line=self.line_caption)


@dataclass(frozen=True, slots=True)
class DepartureLocked:
    line_caption: str

    @property
    def message(self) -> Text:
        return text("A departure route is locked toward line {line}.", line=self.line_caption)


@dataclass(frozen=True, slots=True)
class InstrumentNotFree:
    @property
    def message(self) -> Text:
        return text("Consent can be asked only while the instrument is free.")


@dataclass(frozen=True, slots=True)
class ConsentNotAsked:
    @property
    def message(self) -> Text:
        return text("The next station has not asked for consent.")


@dataclass(frozen=True, slots=True)
class NoTrainCameIn:
    @property
    def message(self) -> Text:
        return text("No train has come in on this instrument.")


@dataclass(frozen=True, slots=True)
class NoRequestToCancel:
    @property
    def message(self) -> Text:
        return text("There is no request of ours to take back.")
