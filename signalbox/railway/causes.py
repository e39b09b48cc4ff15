"""Why a driver, a shunter, the staff, a post or the next station refuses, and why a scene cannot be set."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import PointsId, RouteId, TrackId


@dataclass(frozen=True, slots=True)
class NoSuchTrain:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("There is no train {train}.", train=self.train)


@dataclass(frozen=True, slots=True)
class TrainNumberTaken:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("There is already a train {train}.", train=self.train)


@dataclass(frozen=True, slots=True)
class LineForDeparturesOnly:
    line: str

    @property
    def message(self) -> Text:
        return text("Line {line} is signalled for departures only.", line=self.line)


@dataclass(frozen=True, slots=True)
class NoRoomForTrain:
    train: TrainId
    track: TrackId

    @property
    def message(self) -> Text:
        return text("There is no room for train {train} on track {track}.", train=self.train, track=self.track)


@dataclass(frozen=True, slots=True)
class RouteOfRunningTrain:
    route: RouteId
    running: str

    @property
    def message(self) -> Text:
        return text(
            "That track is in route {route}, which is locked for {name}, now running.",
            route=self.route,
            name=self.running,
        )


@dataclass(frozen=True, slots=True)
class TooLateToDelay:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} cannot be delayed now.", train=self.train)


@dataclass(frozen=True, slots=True)
class TrainOutOfReach:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} is not in this station's reach.", train=self.train)


@dataclass(frozen=True, slots=True)
class NothingReadBack:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("The driver of {train} has read nothing back.", train=self.train)


@dataclass(frozen=True, slots=True)
class TrainNotStanding:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} is not standing ready.", train=self.train)


@dataclass(frozen=True, slots=True)
class BufferBehindTrain:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} already faces away from the buffer.", train=self.train)


@dataclass(frozen=True, slots=True)
class NotWaitingForWord:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} is not waiting for your word. A signal at danger takes an M.40.", train=self.train)


@dataclass(frozen=True, slots=True)
class NoTrainToSend:
    station: str
    train: TrainId

    @property
    def message(self) -> Text:
        return text("{station} has no train {train} to send.", station=self.station, train=self.train)


@dataclass(frozen=True, slots=True)
class NoLineClearToCancel:
    train: TrainId

    @property
    def message(self) -> Text:
        return text("No via libera stands for train {train}.", train=self.train)


@dataclass(frozen=True, slots=True)
class TrainComesFromThere:
    station: str
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} is coming from {station}, not going there.", station=self.station, train=self.train)


@dataclass(frozen=True, slots=True)
class TrainGoesElsewhere:
    station: str
    train: TrainId

    @property
    def message(self) -> Text:
        return text("Train {train} is not going to {station}.", station=self.station, train=self.train)


@dataclass(frozen=True, slots=True)
class BlockStillOut:
    station: str

    @property
    def message(self) -> Text:
        return text("{station} finds the block still out of order.", station=self.station)


@dataclass(frozen=True, slots=True)
class ErrandUnderWay:
    @property
    def message(self) -> Text:
        return text("Someone is already on the way there.")


@dataclass(frozen=True, slots=True)
class NotHandPoints:
    points: PointsId

    @property
    def message(self) -> Text:
        return text("Points {name} are not worked by hand.", name=self.points)


@dataclass(frozen=True, slots=True)
class NoSuchPost:
    post: str

    @property
    def message(self) -> Text:
        return text("There is no post {post}.", post=self.post)


@dataclass(frozen=True, slots=True)
class SignalWorkedFromPost:
    post: str

    @property
    def message(self) -> Text:
        return text("That signal is worked from {post}. Order it by telephone.", post=self.post)


@dataclass(frozen=True, slots=True)
class PostHasNoPoints:
    post: str
    route: RouteId

    @property
    def message(self) -> Text:
        return text("{post} has no points in route {route}.", post=self.post, route=self.route)


@dataclass(frozen=True, slots=True)
class PostLacksSignal:
    post: str
    route: RouteId

    @property
    def message(self) -> Text:
        return text("{post} does not work the signal of route {route}.", post=self.post, route=self.route)


@dataclass(frozen=True, slots=True)
class NoSuchShunt:
    shunt: str

    @property
    def message(self) -> Text:
        return text("There is no shunt {shunt}.", shunt=self.shunt)


@dataclass(frozen=True, slots=True)
class ShuntNameTaken:
    shunt: str

    @property
    def message(self) -> Text:
        return text("There is already a shunt {shunt}.", shunt=self.shunt)


@dataclass(frozen=True, slots=True)
class NoRoomForVehicles:
    name: str
    track: TrackId

    @property
    def message(self) -> Text:
        return text("There is no room for {name} on track {track}.", name=self.name, track=self.track)


@dataclass(frozen=True, slots=True)
class ShuntNotHeld:
    shunt: str

    @property
    def message(self) -> Text:
        return text("No shunt signal is holding {shunt}.", shunt=self.shunt)


@dataclass(frozen=True, slots=True)
class NoRoomForWagon:
    circuit: str

    @property
    def message(self) -> Text:
        return text("There is no room for a wagon on circuit {circuit}.", circuit=self.circuit)


@dataclass(frozen=True, slots=True)
class ShuntWrecked:
    shunt: str

    @property
    def message(self) -> Text:
        return text("Manovra {shunt} has had an accident, and cannot move.", shunt=self.shunt)


@dataclass(frozen=True, slots=True)
class NoSuchGang:
    gang: str

    @property
    def message(self) -> Text:
        return text("There is no gang {gang}.", gang=self.gang)


@dataclass(frozen=True, slots=True)
class GangNameTaken:
    gang: str

    @property
    def message(self) -> Text:
        return text("There is already a gang {gang}.", gang=self.gang)


@dataclass(frozen=True, slots=True)
class NothingToStop:
    @property
    def message(self) -> Text:
        return text("No train is here, and no manovra is at work.")


@dataclass(frozen=True, slots=True)
class TrainNotHeld:
    train: str

    @property
    def message(self) -> Text:
        return text("Train {train} has not been told to stop.", train=self.train)


@dataclass(frozen=True, slots=True)
class ObstacleAlreadyThere:
    circuit: str

    @property
    def message(self) -> Text:
        return text("There is already an obstacle on circuit {circuit}.", circuit=self.circuit)


@dataclass(frozen=True, slots=True)
class SlowdownAlreadyThere:
    circuit: str

    @property
    def message(self) -> Text:
        return text("There is already a rallentamento on circuit {circuit}.", circuit=self.circuit)
