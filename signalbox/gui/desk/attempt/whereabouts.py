"""Where a train is, as far as the desk can tell from its lamps, its window and the telephone."""

from enum import Enum, auto

from signalbox.i18n import Text, text
from signalbox.layout.documents import line_name
from signalbox.layout.model.lines import Line
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import SignalId
from signalbox.railway.events import Call
from signalbox.railway.railway import Railway
from signalbox.railway.trains.train import Train


class TrainStage(Enum):
    EXPECTED = auto()
    APPROACHING = auto()
    IN_STATION = auto()
    STANDING = auto()
    """On a receiving track."""
    DEPARTED = auto()
    GONE = auto()


def stage_of(railway: Railway, train: Train) -> TrainStage:
    if not train.present:
        return TrainStage.GONE if train.rake else TrainStage.EXPECTED
    head = train.body.head.edge
    if line := railway.world.roads.line_of.get(head.track):
        return TrainStage.DEPARTED if head in line.edges else TrainStage.APPROACHING
    return TrainStage.STANDING if train.body.at_rest and _track_of(railway, train) else TrainStage.IN_STATION


def has_rung_from_a_stand(railway: Railway, train: Train) -> bool:
    """A circuit does not show whether a train on it is moving. The desk knows once the driver has said so."""
    since_ms = train.standing_since_ms
    if since_ms is None:
        return False
    for time_ms, event in reversed(railway.journal.entries):
        if time_ms < since_ms:
            break
        if isinstance(event, Call) and event.incoming and event.party == train.party:
            return True
    return False


def held_at(railway: Railway, train: Train) -> SignalId | None:
    signal = train.halt.post.signal if train.halt and train.halt.post else None
    return signal.id if signal and has_rung_from_a_stand(railway, train) else None


def state_of(railway: Railway, train: Train) -> Text:
    stage = stage_of(railway, train)
    if stage is TrainStage.EXPECTED:
        return text("expected")
    if stage is TrainStage.GONE:
        return text("gone")
    if train.body.wrecked:
        return text("accident")
    if train.held:
        return text("told to stop")
    if stage is TrainStage.STANDING:
        return text("standing on track {track}", track=_track_of(railway, train))
    if signal := held_at(railway, train):
        return text("held at signal {signal}", signal=signal)
    if has_rung_from_a_stand(railway, train):
        return text("stopped; the driver has rung")
    if stage is TrainStage.IN_STATION:
        return text("in the station")
    line = line_name(railway.layout, _line_of(railway, train).id)
    return text("announced") if stage is TrainStage.APPROACHING else text("on its way to {line}", line=line)


def _line_of(railway: Railway, train: Train) -> Line:
    return railway.world.roads.line_of[train.body.head.edge.track]


def _track_of(railway: Railway, train: Train) -> str | None:
    return next(filter(None, (railway.layout.plan.receiving(span.edge) for span in reversed(train.body.body))), None)


def trains_to_choose(railway: Railway) -> list[tuple[TrainId, object]]:
    """Every train in the list, for a form or a call: picking the right one is part of the job."""
    return [(number, number) for number in railway.trains]
