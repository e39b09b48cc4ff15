"""The line that tells a beginner what wants attention. It says where to look, never what is safe to do."""

from collections.abc import Iterator

from signalbox.gui.office.whereabouts import Stage, has_rung_from_a_stand, stage_of
from signalbox.i18n import Text, text
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.documents import line_name
from signalbox.layout.model import LineId, SignalKind
from signalbox.railway.clock import clock_face
from signalbox.railway.driver import Post
from signalbox.railway.events import Accident
from signalbox.railway.fleet import awaits_word
from signalbox.railway.railway import Railway
from signalbox.railway.train import Train, Wait
from signalbox.training.attempt import Attempt

# A departure is worth mentioning this long before its time.
NOTICE_MS = 60_000


def prompt(attempt: Attempt, started: bool, running: bool) -> Text:
    if not started:
        return text("Read the briefing on the right, then press Start.")
    if not running:
        return text("The clock is stopped, and nothing will move. Press Resume to go on.")
    return next(_matters(attempt))


def objectives_met(attempt: Attempt) -> bool:
    objectives = attempt.objectives()
    return bool(objectives) and all(objective.met for objective in objectives)


def stuck_routes(railway: Railway) -> list[RouteState]:
    """Those that will not clear by waiting, and for which no other authority has been given."""
    plant = railway.interlocking
    ordered = {signal for train in railway.trains.values() if train.present for signal in train.driver.may_pass}
    return [
        state
        for state in plant.routes.values()
        if state.phase not in (Phase.SIGNAL_CLEAR, Phase.ENTERED)
        and not (state.calling_on or state.route.signal in ordered)
        and (state.phase is Phase.HELD or not all(_passing(railway, found) for found in plant.hindrances(state)))
    ]


def _passing(railway: Railway, hindrance: Hindrance) -> bool:
    """Points that are running, or barriers that have not yet had their time to shut."""
    closing = (
        hindrance.lack is Lack.CROSSING and hindrance.item and hindrance.item.id not in railway.field.barriers_due()
    )
    return hindrance.lack is Lack.RUNNING or bool(closing)


def _matters(attempt: Attempt) -> Iterator[Text]:
    """The most pressing first."""
    railway = attempt.railway
    present = [train for train in railway.trains.values() if train.present]
    if railway.journal.entries_of(Accident):
        yield text("There has been an accident. Press Finish to see what went wrong.")
    if objectives_met(attempt):
        yield text(
            "The objectives are met. Any fault or broken seal goes in the register, and to maintenance. "
            "Then press Finish."
        )
    if railway.staff.errands:
        yield text("Staff are on their way, and will ring back. Skip ahead to wait for them.")
    yield from _from_neighbours(railway)
    for state in stuck_routes(railway):
        yield text("Route {route} has not cleared its signal. Ask why.", route=state.route.id)
    for train in present:
        yield from _about(railway, train)
    for train in present:
        about_to_go = not train.stop_booked and any(
            _provided_for(railway, train, post) for post, _ in train.posts_ahead()
        )
        if stage_of(railway, train) is not Stage.STANDING or about_to_go:
            yield text(
                "Follow train {train} on the quadro. You can speed up the clock, or skip ahead.", train=train.number
            )
    if any(train.rake is None or (train.present and train.service.to) for train in railway.trains.values()):
        yield text("Nothing to do until the next train is due. You can speed up the clock, or skip ahead.")
    if attempt.lesson:
        yield text("No more trains are due. Look at the objectives, and press Finish when you are done.")
    yield text("Right-click the end of a line on the quadro to send a train, or any item to give it a fault.")


def _from_neighbours(railway: Railway) -> Iterator[Text]:
    for line, neighbour in railway.neighbours.items():
        station, instrument = line_name(railway.layout, line), railway.interlocking.block.instruments.get(line)
        if neighbour.asked_for and not neighbour.received:
            yield text(
                "{station} asks to send train {train}. Check the line, and answer by dispatch on the telephone.",
                station=station,
                train=neighbour.asked_for,
            )
        elif instrument is Instrument.OFFERED:
            yield text(
                "{station} asks for consent. Check the line, and answer on the block instrument.", station=station
            )
        elif instrument is Instrument.OCCUPIED_IN and not neighbour.rakes_on_line():
            yield text("Once the train from {station} has arrived complete, release the block.", station=station)


def _about(railway: Railway, train: Train) -> Iterator[Text]:
    service, stage, number = train.service, stage_of(railway, train), train.number
    rung = has_rung_from_a_stand(railway, train)
    if rung and train.halt and (train.halt.why is not Wait.POST or stage is Stage.DEPARTED):
        yield text("The driver of {train} has stopped and rung. His words are in the telephone tab.", train=number)
    posts = (post for post, _ in train.posts_ahead() if not (post.signal and post.signal.kind is SignalKind.BLOCK))
    post = next((post for post in posts if not _provided_for(railway, train, post)), None)
    if post is None:
        if train.timetabled and awaits_word(train) and not train.stop_booked and not train.driver.started:
            yield text("No signal holds train {train}: it leaves on your word, by telephone.", train=number)
    elif post.signal and post.signal.kind is SignalKind.HOME:
        yield (
            text(
                "Train {train} needs an arrival route to track {track}: its button is on the banco.",
                train=number,
                track=service.track,
            )
            if service.track
            else text("Train {train} needs an arrival route: the buttons are on the banco.", train=number)
        )
    elif service.to and (service.depart is None or stage is Stage.STANDING):
        if service.depart is None or railway.clock.ms_at(service.depart) - railway.now_ms <= NOTICE_MS:
            yield _departure(railway, train, LineId(service.to))
    elif not train.timetabled and stage is Stage.STANDING:
        yield text("Train {train} is ready to leave. It needs a clear line and a departure route.", train=number)


def _departure(railway: Railway, train: Train, line_id: LineId) -> Text:
    number, depart = train.number, train.service.depart
    line, neighbour = line_name(railway.layout, line_id), railway.neighbours[line_id]
    # On a line worked by telephone the starter may clear all the same, so the route must not be the first advice.
    if neighbour.by_telephone and not neighbour.line_clear_for(number):
        return text(
            "The line to {line} is worked by telephone. Train {train} needs its via libera by dispatch first.",
            train=number,
            line=line,
        )
    if depart is None:
        return text("Train {train} goes on to {line}, and needs a departure route.", train=number, line=line)
    time = clock_face(depart)
    return text(
        "Train {train} leaves for {line} at {time}, and needs a departure route.", train=number, line=line, time=time
    )


def _provided_for(railway: Railway, train: Train, post: Post) -> bool:
    if post.signal and post.signal.id in train.driver.may_pass:
        return True
    return any(
        post.edge in state.route.path and (state.phase is not Phase.ENTERED or post.edge != state.route.path[0])
        for state in railway.interlocking.routes.values()
    )
